//! `Option<T>` needs.

mod by_name;
mod lints;
mod many;

use std::fmt::Display;
use std::sync::Arc;

use di_core::{inject, provider};

use crate::events::{Cloned, NO_EVENTS, events_of};

#[derive(Debug, PartialEq)]
struct Cache(u8);

#[provider]
fn cache() -> Cache {
    Cache(1)
}

#[provider]
struct Service {
    cache: Option<Cache>,
}

#[test]
fn it_is_some_if_provided_and_else_none() {
    inject! {
        fn with() -> Service { Service, cache }
        fn without() -> Service { Service }
    }
    assert_eq!((with().cache, without().cache), (Some(Cache(1)), None));
}

#[test]
fn a_provider_of_the_option_itself_wins() {
    #[provider]
    fn maybe(enabled: bool) -> Option<Cache> {
        enabled.then_some(Cache(2))
    }
    inject! { fn init(enabled: bool) -> (Service, Cache) { Service, cache, maybe } }
    assert_eq!(
        (init(true).0.cache, init(false).0.cache),
        (Some(Cache(2)), None)
    );
}

#[test]
fn every_form_may_be_optional() {
    #[provider]
    fn bump(cache: Option<&mut Cache>) {
        if let Some(cache) = cache {
            cache.0 += 1;
        }
    }
    #[provider]
    fn read(
        lent: Option<&Cache>,
        shared: Option<Arc<Cache>>,
        text: Option<&str>,
    ) -> [Option<usize>; 3] {
        [
            lent.map(|cache| cache.0.into()),
            shared.map(|cache| cache.0.into()),
            text.map(str::len),
        ]
    }
    inject! {
        fn with(text: String) -> [Option<usize>; 3] { bump, read, cache }
        fn without() -> [Option<usize>; 3] { bump, read }
    }
    assert_eq!(
        (with("abc".into()), without()),
        ([Some(2), Some(2), Some(3)], [None; 3])
    );
}

#[test]
fn a_trait_may_be_optional() {
    #[provider]
    fn show(lent: Option<&dyn Display>) -> String {
        lent.map_or("-".into(), ToString::to_string)
    }
    inject! {
        fn with(number: u8) -> (String, Option<Box<dyn Display>>) { show, bind Display = u8 }
        fn without(number: u8) -> (String, Option<Box<dyn Display>>) { show }
    }
    assert_eq!(
        (with(7).0, with(7).1.unwrap().to_string()),
        ("7".into(), "7".into())
    );
    assert_eq!((without(7).0.as_str(), without(7).1.is_none()), ("-", true));
}

#[test]
fn an_optional_static_need_gets_the_concrete_type() {
    #[provider]
    fn size(shown: Option<impl Display>) -> usize {
        shown.map_or(0, |shown| size_of_val(&shown))
    }
    inject! { fn init(number: u32) -> usize { size, bind Display = u32 } }
    assert_eq!(init(7), 4);
}

#[test]
fn a_provided_option_is_lent_and_cloned_like_any_value() {
    #[provider]
    fn present(token: &Option<Cloned>) -> bool {
        token.is_some()
    }
    inject! { fn init(token: Option<Cloned>) -> (Option<Cloned>, bool) { present } }
    let (result, events) = events_of(|| init(Some(Cloned("token"))));
    assert_eq!(result, (Some(Cloned("token")), true));
    assert_eq!(events, NO_EVENTS);
}

#[test]
fn a_failure_of_the_provider_is_not_none() {
    #[provider]
    fn broken() -> Result<Cache, &'static str> {
        Err("no cache")
    }
    inject! { fn init() -> Result<Service, &'static str> { Service, broken } }
    assert_eq!(init().err(), Some("no cache"));
}

#[test]
fn the_same_type_under_another_name_is_joined_or_refused_explicitly() {
    type Store = Cache;
    #[provider]
    fn store() -> Store {
        Cache(3)
    }
    inject! {
        fn joined() -> Service { Service, store, alias Cache = Store }
        fn refused() -> (Service, Store) { Service, store, value Option<Cache> = None }
    }
    assert_eq!((joined().cache, refused().0.cache), (Some(Cache(3)), None));
}

#[test]
fn the_check_for_other_names_builds_nothing_and_accepts_any_member() {
    #[provider]
    mod spare {
        use di_core::provider;

        pub struct Used;
        struct Private;
        pub struct Missing;

        #[provider]
        fn used() -> Used {
            Used
        }
        #[provider]
        fn private() -> Private {
            Private
        }
        #[provider]
        async fn unservable(_: &Missing) -> Result<(u8, di_core::Cleanup), String> {
            unreachable!()
        }
        #[provider]
        fn opaque(text: &str) -> impl std::fmt::Debug {
            text
        }
        #[provider]
        fn erased() -> Box<dyn std::error::Error> {
            unreachable!()
        }
        #[provider]
        fn generic<T>() -> Vec<T> {
            unreachable!()
        }
        #[provider]
        fn parts() -> (i8, std::rc::Rc<str>) {
            unreachable!()
        }
    }
    inject! { fn init() -> (Service, spare::Used) { Service, spare } }
    assert_eq!(init().0.cache, None);
}

#[test]
fn a_generic_provider_makes_it_some() {
    #[provider]
    fn empty<T>() -> Vec<T> {
        Vec::new()
    }
    inject! { fn init() -> Option<Vec<u8>> { empty } }
    assert_eq!(init(), Some(vec![]));
}

#[test]
fn a_provided_option_serves_other_forms_of_its_contents() {
    #[provider(fields)]
    struct Settings {
        proxy: Option<String>,
        cache: Option<Cache>,
    }
    #[provider]
    fn present(proxy: Option<&str>, cache: Option<&Cache>) -> [bool; 2] {
        [proxy.is_some(), cache.is_some()]
    }
    inject! { fn init(settings: &Settings) -> [bool; 2] { fields Settings, present } }
    assert_eq!(
        init(&Settings {
            proxy: Some("a".into()),
            cache: None
        }),
        [true, false]
    );
    assert_eq!(
        init(&Settings {
            proxy: None,
            cache: Some(cache())
        }),
        [false, true]
    );
}
