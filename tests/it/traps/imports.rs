//! Providers and sets that meet through glob imports, and private ones in public sets.

use di_core::{inject, provider, provider_set};

#[provider]
fn origin() -> &'static str {
    "parent"
}

mod child {
    use super::*;

    #[provider]
    fn origin() -> &'static str {
        "child"
    }

    provider_set! { pub providers { origin } }

    #[test]
    fn self_settles_a_name_that_a_glob_imports_too() {
        inject! {
            fn own() -> &'static str { self::origin }
            fn parent() -> &'static str { super::origin }
            fn set() -> &'static str { self::providers }
        }
        assert_eq!([own(), parent(), set()], ["child", "parent", "child"]);
    }
}

provider_set! { providers { origin } }

#[provider]
mod marked_child {
    use super::*;

    #[provider]
    fn origin() -> &'static str {
        assert_eq!(super::origin(), "parent");
        "marked child"
    }
}

#[test]
fn sets_and_members_of_one_name_stay_apart() {
    inject! {
        fn own() -> &'static str { providers }
        fn from_child() -> &'static str { child::providers }
        fn from_marked() -> &'static str { marked_child }
    }
    assert_eq!(
        [own(), from_child(), from_marked()],
        ["parent", "child", "marked child"]
    );
}

mod facade {
    pub use self::left::*;
    pub use self::right::*;

    pub mod left {
        #[di_core::provider]
        pub fn new() -> u8 {
            1
        }

        #[di_core::provider]
        pub fn widen(narrow: u8) -> u16 {
            narrow.into()
        }

        di_core::provider_set! { pub lefts { new, widen, value bool = true } }
    }

    pub mod right {
        #[di_core::provider]
        pub fn new() -> char {
            'r'
        }

        di_core::provider_set! { pub rights { new, value i8 = -1 } }
    }
}

#[test]
fn globs_that_bring_two_namesakes_still_serve_the_other_names() {
    inject! {
        fn all() -> (u16, char, bool, i8) { facade::lefts, facade::rights, facade::widen }
    }
    assert_eq!(all(), (1, 'r', true, -1));
}

mod prelude {
    pub use super::db::*;
    pub use super::web::*;
    pub use di_core::{provider, provider_set};
}

mod db {
    use super::prelude::*;

    #[provider]
    pub struct Db {
        size: u8,
    }

    #[provider]
    fn size() -> u8 {
        4
    }

    #[provider]
    pub(super) fn capacity(db: &Db) -> u16 {
        db.size.into()
    }

    // A set may have the name of a module, its own or one beside it.
    provider_set! { pub db { Db, size, capacity } }
}

mod web {
    use super::prelude::*;

    #[provider]
    pub struct Web(pub Db, pub u16);

    mod routes {
        #[di_core::provider]
        pub fn count() -> usize {
            2
        }
    }

    provider_set! { pub routes { routes::count } }
    provider_set! { pub web { Web, db, routes } }
}

#[test]
#[cfg(not(oldest_rust))]
fn modules_that_glob_import_each_other_share_sets_with_private_members() {
    use prelude::*;
    inject! {
        fn site() -> (Web, usize) { web }
    }
    let (Web(Db { .. }, capacity), routes) = site();
    assert_eq!((capacity, routes), (4, 2));
}
