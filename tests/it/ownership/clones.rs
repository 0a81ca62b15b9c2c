//! A value is cloned only for each owner beyond the first.

use std::rc::Rc;
use std::sync::Arc;

use di_core::{inject, provider};

use crate::events::{Cloned, NO_EVENTS, events_of, noted};

#[provider]
fn token() -> Cloned {
    Cloned("token")
}

struct First;
struct Second;
struct Lent;

#[provider]
fn first(_: Cloned) -> First {
    noted("first", First)
}

#[provider]
fn second(_: Box<Cloned>) -> Second {
    noted("second", Second)
}

#[provider]
fn lent(_: &Cloned) -> Lent {
    noted("lent", Lent)
}

#[test]
fn a_single_owner_gets_the_value() {
    inject! { fn init() -> First { token, first } }
    assert_eq!(events_of(init).1, ["first"]);
}

#[test]
fn the_last_owner_gets_the_value_and_the_others_clones() {
    inject! { fn init() -> (First, Second, Cloned) { token, first, second } }
    assert_eq!(
        events_of(init).1,
        ["clone token", "first", "clone token", "second"]
    );
}

#[test]
fn a_borrower_goes_first_to_save_a_clone() {
    inject! { fn init() -> (First, Lent) { token, first, lent } }
    assert_eq!(events_of(init).1, ["lent", "first"]);
}

#[test]
fn a_borrower_that_needs_the_owner_costs_a_clone() {
    #[provider]
    fn after(_: First, _: &Cloned) -> Lent {
        noted("after", Lent)
    }
    inject! { fn init() -> Lent { token, first, after } }
    assert_eq!(events_of(init).1, ["clone token", "first", "after"]);
}

#[test]
fn one_provider_may_take_a_value_twice() {
    #[provider]
    fn owned_twice(_: Cloned, _: Cloned) -> First {
        First
    }
    #[provider]
    fn owned_then_lent(_: Cloned, _: &Cloned) -> First {
        First
    }
    #[provider]
    fn lent_then_owned(_: &Cloned, _: Cloned) -> First {
        First
    }
    inject! {
        fn a() -> First { token, owned_twice }
        fn b() -> First { token, owned_then_lent }
        fn c() -> First { token, lent_then_owned }
    }
    for init in [a, b, c] {
        assert_eq!(events_of(init).1, ["clone token"]);
    }
}

#[test]
fn sharing_costs_no_clone() {
    inject! { fn init() -> (Arc<Cloned>, Lent, Arc<Cloned>) { token, lent } }
    assert_eq!(events_of(init).1, ["lent"]);
}

#[test]
fn an_owner_beside_sharers_costs_one_clone() {
    inject! { fn init() -> (Arc<Cloned>, Cloned, Arc<Cloned>) { token } }
    let ((left, _, right), events) = events_of(init);
    assert!(Arc::ptr_eq(&left, &right));
    assert_eq!(events, ["clone token"]);
}

#[test]
fn a_provided_pointer_serves_an_owner_by_a_clone() {
    inject! {
        fn from_arc(token: Arc<Cloned>) -> Cloned {}
        fn from_rc(token: Rc<Cloned>) -> Cloned {}
        fn from_reference(token: &Cloned) -> Cloned {}
    }
    assert_eq!(events_of(|| from_arc(token().into())).1, ["clone token"]);
    assert_eq!(events_of(|| from_rc(token().into())).1, ["clone token"]);
    assert_eq!(events_of(|| from_reference(&token())).1, ["clone token"]);
}

#[test]
fn a_provided_box_is_unpacked_without_a_clone() {
    inject! {
        fn owned(token: Box<Cloned>) -> Cloned {}
        fn shared(token: Box<Cloned>) -> Arc<Cloned> {}
    }
    assert_eq!(
        events_of(|| (owned(token().into()), shared(token().into()))).1,
        NO_EVENTS
    );
}

#[test]
fn an_inherent_method_named_clone_is_not_called() {
    #[derive(Clone)]
    struct Repository(&'static str);
    impl Repository {
        fn clone(&self) -> Self {
            Self("checked out")
        }
    }
    inject! { fn init(repository: Repository) -> (Repository, Box<Repository>) {} }
    let (left, right) = init(Repository("origin"));
    assert_eq!(
        [left.0, right.0, left.clone().0],
        ["origin", "origin", "checked out"]
    );
}

#[test]
fn crossed_borrowers_and_owners_cost_one_clone() {
    #[derive(Clone)]
    struct Other {
        _token: Cloned,
    }
    #[provider]
    fn left(_: Cloned, _: &Other) -> First {
        First
    }
    #[provider]
    fn right(_: Other, _: &Cloned) -> Second {
        Second
    }
    inject! { fn init(other: Other) -> (First, Second) { token, left, right } }
    assert_eq!(
        events_of(|| init(Other {
            _token: Cloned("other")
        }))
        .1
        .len(),
        1
    );
}

#[test]
fn of_crossed_takers_the_one_that_could_not_clone_goes_last() {
    struct Unique;
    #[provider]
    fn left(_: Cloned, _: &Unique) -> First {
        noted("left", First)
    }
    #[provider]
    fn right(_: Unique, _: First, _: &Cloned) -> Second {
        noted("right", Second)
    }
    inject! { fn init(unique: Unique) -> Second { token, left, right } }
    assert_eq!(
        events_of(|| init(Unique)).1,
        ["clone token", "left", "right"]
    );
}
