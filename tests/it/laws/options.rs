//! A provided `Option<T>` serves every form that a `T` could.

use di_core::{Lazy, inject, provider};
use std::sync::Arc;

use crate::events::{events_of, note, noted};

trait Cache: Send + Sync {
    fn address(&self) -> usize {
        std::ptr::from_ref(self).addr()
    }
}

/// Not `Clone`, so no taker can get a copy.
struct Redis {
    _port: u16,
}

impl Cache for Redis {}

#[provider(bind = Cache)]
fn redis(is_on: bool) -> Option<Redis> {
    is_on.then_some(Redis { _port: 6379 })
}

#[provider]
struct Sessions {
    cache: Option<Arc<dyn Cache>>,
}

impl Sessions {
    fn address(&self) -> Option<usize> {
        self.cache.as_deref().map(Cache::address)
    }
}

struct Seen(Option<usize>);

#[test]
fn a_borrower_borrows_from_the_pointer_that_others_share() {
    #[provider]
    fn before(cache: Option<&Redis>) -> Seen {
        Seen(cache.map(Cache::address))
    }
    #[provider]
    fn after(cache: Option<&dyn Cache>, _: &Sessions) -> Seen {
        Seen(cache.map(Cache::address))
    }
    inject! {
        fn first(is_on: bool) -> (Seen, Sessions) { redis, before, Sessions }
        fn last(is_on: bool) -> (Seen, Sessions) { redis, after, Sessions }
    }
    for (seen, sessions) in [first(true), last(true)] {
        assert_eq!(seen.0.unwrap(), sessions.address().unwrap());
    }
    assert_eq!(last(false).0.0, None);
}

#[test]
fn the_pointer_itself_can_be_borrowed() {
    #[provider]
    fn look(cache: Option<&Arc<dyn Cache>>, same: Option<&Arc<Redis>>) -> Seen {
        let address = cache.map(|cache| cache.address());
        assert_eq!(address, same.map(|same| same.address()));
        Seen(address)
    }
    inject! { fn init(is_on: bool) -> (Seen, Sessions) { redis, look, Sessions } }
    let (seen, sessions) = init(true);
    assert_eq!(seen.0.unwrap(), sessions.address().unwrap());
    assert_eq!(init(false).0.0, None);
}

#[test]
fn a_lazy_member_of_a_collection_is_no_second_name_for_its_trait() {
    #[provider(collect, bind = Cache)]
    fn replica() -> Redis {
        Redis { _port: 6380 }
    }
    type Caches = Vec<Lazy<Arc<dyn Cache>>>;
    inject! { fn init() -> (Vec<Lazy<Arc<dyn Cache>>>, Sessions) { replica, Sessions } }
    let (caches, sessions): (Caches, _) = init();
    assert_eq!((caches.len(), sessions.address()), (1, None));
}

#[test]
#[deny(deprecated)]
fn an_effect_that_shares_it_runs_before_its_borrowers() {
    #[provider]
    fn warm(_cache: Option<Arc<dyn Cache>>) {
        note("warm");
    }
    #[provider]
    fn look(cache: Option<&dyn Cache>) -> Seen {
        noted("look", Seen(cache.map(Cache::address)))
    }
    inject! { fn init(is_on: bool) -> Seen { redis, warm, look } }
    assert_eq!(events_of(|| init(true)).1, ["warm", "look"]);
}

#[test]
fn a_box_serves_every_form() {
    #[provider]
    fn boxed() -> Option<Box<Redis>> {
        Some(Box::new(Redis { _port: 6381 }))
    }
    #[provider]
    fn look(cache: Option<&Redis>, _: &Sessions) -> Seen {
        Seen(cache.map(Cache::address))
    }
    inject! {
        fn unboxed() -> Option<Redis> { boxed }
        fn shared() -> (Seen, Sessions) { boxed, bind Cache = Redis, look, Sessions }
    }
    assert!(unboxed().is_some());
    let (seen, sessions) = shared();
    assert_eq!(seen.0.unwrap(), sessions.address().unwrap());
}
