//! The order in which providers run.

use di_core::{inject, provider};

use crate::events::{events_of, note, noted};

#[provider]
mod meal {
    use super::*;

    pub struct Water;
    pub struct Flour;
    pub struct Bread;
    pub struct Soup;
    pub struct Meal;

    #[provider]
    pub fn meal(_: Soup, _: Bread) -> Meal {
        noted("meal", Meal)
    }

    #[provider]
    pub fn bread(_: &Flour, _: &Water) -> Bread {
        noted("bread", Bread)
    }

    #[provider]
    pub fn flour() -> Flour {
        noted("flour", Flour)
    }

    #[provider]
    pub fn soup(_: &Water) -> Soup {
        noted("soup", Soup)
    }

    #[provider]
    pub fn water() -> Water {
        noted("water", Water)
    }
}

#[test]
#[cfg(not(oldest_rust))]
fn needs_run_first_and_left_to_right_however_they_are_listed() {
    inject! {
        fn as_a_set() -> meal::Meal { meal }
        fn one_by_one() -> meal::Meal { meal::water, meal::flour, meal::bread, meal::soup, meal::meal }
    }
    for init in [as_a_set, one_by_one] {
        assert_eq!(
            events_of(init).1,
            ["water", "soup", "flour", "bread", "meal"]
        );
    }
}

#[test]
fn a_tuple_result_is_built_left_to_right() {
    inject! { fn init() -> (meal::Bread, meal::Soup) { meal } }
    assert_eq!(events_of(init).1, ["flour", "water", "bread", "soup"]);
}

#[test]
fn effects_run_in_listing_order_before_the_result() {
    #[provider]
    fn sift(_: &meal::Flour) {
        note("sift");
    }
    #[provider]
    fn wash() {
        note("wash");
    }
    inject! { fn init() -> meal::Soup { meal, wash, sift } }
    assert_eq!(
        events_of(init).1,
        ["wash", "flour", "sift", "water", "soup"]
    );
}

#[test]
fn a_mutable_borrower_runs_before_an_effect_that_reads() {
    struct Salted;
    #[provider]
    fn salt(_: &mut meal::Water) -> Salted {
        noted("salt", Salted)
    }
    #[provider]
    fn taste(_: &meal::Water) {
        note("taste");
    }
    inject! { fn init() -> Salted { meal, taste, salt } }
    assert_eq!(events_of(init).1, ["water", "salt", "taste"]);
}

#[test]
fn a_borrower_runs_before_an_effect_that_consumes() {
    #[provider]
    fn drain(_: meal::Water) {
        note("drain");
    }
    inject! { fn init() -> meal::Soup { meal, drain } }
    assert_eq!(events_of(init).1, ["water", "soup", "drain"]);
}

#[test]
fn effects_keep_their_order_even_at_the_cost_of_a_clone() {
    use crate::events::Cloned;
    #[provider]
    fn consume(_: Cloned) {
        note("consume");
    }
    #[provider]
    fn read(_: &Cloned) {
        note("read");
    }
    inject! { fn init(token: Cloned) { consume, read } }
    assert_eq!(
        events_of(|| init(Cloned("token"))).1,
        ["clone token", "consume", "read"]
    );
}

#[test]
fn values_enter_their_pointers_in_the_order_of_the_parameters() {
    use crate::events::Dropped;
    use std::sync::Arc;
    struct Left(#[expect(dead_code, reason = "only its drop matters")] Dropped);
    struct Right(#[expect(dead_code, reason = "only its drop matters")] Dropped);
    #[provider]
    fn both() -> (Left, Right) {
        (Left(Dropped("left")), Right(Dropped("right")))
    }
    inject! {
        fn left_first() -> u8 { both, |_: &Arc<Left>, _: &Arc<Right>| -> u8 { 0 } }
        fn right_first() -> u8 { both, |_: &Arc<Right>, _: &Arc<Left>| -> u8 { 0 } }
    }
    assert_eq!(events_of(left_first).1, ["drop right", "drop left"]);
    assert_eq!(events_of(right_first).1, ["drop left", "drop right"]);
}

#[test]
fn what_a_factory_takes_is_built_before_what_it_matches_on() {
    trait Oven {}
    struct Gas;
    struct Wood;
    impl Oven for Gas {}
    impl Oven for Wood {}
    inject! {
        fn init() -> di_core::Factory<u8, u16> {
            meal,
            || -> bool { noted("choice", true) },
            |_: &u16| -> Gas { Gas },
            |_: &u16| -> Wood { Wood },
            bind Oven = match bool { true => Gas, false => Wood },
            |_: &dyn Oven, _: &meal::Flour, _: &u16| -> u8 { 0 },
        }
    }
    assert_eq!(events_of(init).1, ["flour", "choice"]);
}
