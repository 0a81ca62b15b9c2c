//! Modules that share a name, or a type's name with their parent.

use di_core::{inject, provider};

#[provider]
mod v1 {
    use di_core::provider;

    #[provider]
    pub mod api {
        use di_core::provider;

        #[provider]
        pub struct Handler(#[provider(default = 1)] pub u8);
    }
}

#[provider]
mod v2 {
    use di_core::provider;

    #[provider]
    pub mod api {
        use di_core::provider;

        #[provider]
        pub struct Handler(#[provider(default = 2)] pub u8);
    }
}

#[test]
fn a_longer_qualifier_tells_modules_of_one_name_apart() {
    inject! {
        fn by_sets() -> (v2::api::Handler, v1::api::Handler) { v1, v2 }
        fn by_members() -> (v2::api::Handler, v1::api::Handler) { v1::api::Handler, v2::api::Handler }
    }
    for (new, old) in [by_sets(), by_members()] {
        assert_eq!((old.0, new.0), (1, 2));
    }
}

#[provider]
mod net {
    use di_core::provider;

    #[provider]
    pub struct Client(pub http::Client);

    #[provider]
    pub mod http {
        use di_core::provider;

        #[provider]
        pub struct Client(#[provider(default = 7)] pub u8);
    }
}

#[test]
fn a_module_is_told_from_its_own_child() {
    inject! {
        fn parent() -> net::Client { net }
        fn child() -> net::http::Client { net }
    }
    assert_eq!((parent().0.0, child().0), (7, 7));
}

#[provider]
mod api {
    #[provider]
    pub struct Handler(#[provider(default = 3)] pub u8);
}

#[test]
fn a_module_is_told_from_a_deeper_one_of_its_name() {
    inject! {
        fn relative() -> (api::Handler, v1::api::Handler) { v1, api }
        fn absolute() -> (crate::matching::nesting::api::Handler, v1::api::Handler) { v1, api }
    }
    for (outer, deeper) in [relative(), absolute()] {
        assert_eq!((outer.0, deeper.0), (3, 1));
    }
}
