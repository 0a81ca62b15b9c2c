//! Injectors in a module where the standard names mean something else.

use std::collections::HashMap;
use std::sync::Arc;

use di_core::{AsyncCleanup, Cleanup, Factory, Lazy, provider};

trait Shape: Send + Sync {
    fn sides(&self) -> u8;
}

#[derive(Clone)]
struct Square;

impl Shape for Square {
    fn sides(&self) -> u8 {
        4
    }
}

impl Square {
    /// Method syntax in the expansion would reach this in place of `Clone::clone`.
    #[expect(dead_code)]
    fn clone(&self) {}
}

#[provider]
mod shapes {
    use super::*;

    #[provider(bind = Shape)]
    pub(super) fn square() -> Result<(Square, Cleanup), String> {
        Ok((Square, Cleanup::default()))
    }

    #[provider(collect, key = "corner")]
    pub(super) fn corner() -> i8 {
        1
    }

    #[provider]
    pub(super) async fn sum(
        shared: Arc<dyn Shape>,
        owned: Square,
        boxed: Box<Square>,
        present: Option<&Square>,
        absent: Option<char>,
        collections: Collections,
    ) -> (u8, AsyncCleanup) {
        assert!(absent.is_none() && collections.list == [1] && collections.map["corner"] == 1);
        let sides = [
            shared.sides(),
            owned.sides(),
            boxed.sides(),
            present.unwrap().sides(),
        ];
        (sides.iter().sum(), AsyncCleanup::default())
    }

    #[provider]
    pub(super) struct Collections {
        list: Vec<i8>,
        map: HashMap<String, i8>,
    }

    #[provider]
    pub(super) struct Later(pub Lazy<u16>, pub Factory<u32, u16>);
}

#[allow(dead_code, unused_macros, non_camel_case_types)]
mod hostile {
    mod core {}
    mod std {}
    mod alloc {}
    mod di_core {}
    struct Ok;
    struct Err;
    struct Some;
    struct None;
    struct Arc;
    struct Box;
    struct Vec;
    struct Option;
    struct Result;
    struct Default;
    struct Clone;
    struct From;
    struct Into;
    struct Send;
    struct Future;
    struct str;
    struct usize;
    fn drop() {}
    macro_rules! vec {
        () => {};
    }
    macro_rules! panic {
        () => {};
    }
    macro_rules! unreachable {
        () => {};
    }
    macro_rules! stringify {
        () => {};
    }
    macro_rules! concat {
        () => {};
    }

    #[::di_core::provider]
    pub(super) struct Total {
        pub sides: u8,
        #[provider(default)]
        pub spare: u64,
    }

    ::di_core::provider_set! {
        all {
            super::shapes,
            Total,
            value u16 = 2,
            |small: u16| -> u32 { small as u32 },
        }
    }

    ::di_core::inject! {
        pub(super) async fn sequential() -> ::std::result::Result<(Total, super::shapes::Later, ::di_core::AsyncCleanup), ::di_core::Error> { all }

        #[concurrent]
        pub(super) async fn concurrent() -> ::std::result::Result<(Total, ::di_core::AsyncCleanup), ::std::string::String> { all }
    }
}

#[tokio::test]
async fn the_expansion_relies_on_no_name_in_scope() {
    let (total, later, _cleanup) = hostile::sequential().await.unwrap();
    assert_eq!(
        (total.sides, total.spare, *later.0.get(), later.1.create(3)),
        (16, 0, 2, 3)
    );
    assert_eq!(hostile::concurrent().await.unwrap().0.sides, 16);
}
