//! `flatten`, keys that are paths, lazy members, and `decorate` as an entry.

use di_core::{Lazy, inject, provider, provider_set};
use std::{
    collections::BTreeMap,
    fmt::Display,
    sync::{
        Arc,
        atomic::{AtomicU8, Ordering},
    },
};

#[derive(Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Suit {
    Hearts,
    Spades,
    Clubs,
}

#[provider]
mod cards {
    use super::Suit;

    pub const TRUMP: Suit = Suit::Clubs;

    #[provider(collect, key = Suit::Hearts, bind = std::fmt::Display)]
    pub fn ace() -> char {
        'A'
    }

    #[provider(collect, flatten, key = Suit::Spades, bind = std::fmt::Display)]
    pub fn joker(is_dealt: bool) -> Option<&'static str> {
        is_dealt.then_some("joker")
    }

    #[provider(collect, key = TRUMP, bind = std::fmt::Display)]
    fn seven() -> u8 {
        7
    }
}

#[provider(collect, flatten, bind = Display)]
fn pips() -> Vec<u16> {
    vec![2, 3]
}

provider_set! { deck { cards, pips } }

#[test]
fn a_flattened_contribution_adds_what_it_holds() {
    inject! { fn init(is_dealt: bool) -> Vec<Arc<dyn Display>> { deck } }
    let shown = |is_dealt| {
        init(is_dealt)
            .iter()
            .map(|card| format!("{card} "))
            .collect::<String>()
    };
    assert_eq!([shown(true), shown(false)], ["A joker 7 2 3 ", "A 7 2 3 "]);
}

#[test]
fn keys_are_read_where_they_are_written() {
    inject! { fn init(is_dealt: bool) -> BTreeMap<Suit, Box<dyn Display>> { cards } }
    assert_eq!(init(true)[&Suit::Spades].to_string(), "joker");
    assert_eq!(
        Vec::from_iter(init(false).into_keys()),
        [Suit::Hearts, Suit::Clubs]
    );
}

#[provider(collect, key = cards::TRUMP)]
fn first() -> u8 {
    1
}

#[provider(collect, key = Suit::Clubs)]
fn second() -> u8 {
    2
}

#[test]
#[should_panic = "`first` and `second` contribute to a map under equal keys"]
fn keys_that_turn_out_equal_name_both_providers() {
    inject! { fn init() -> BTreeMap<Suit, u8> { first, second } }
    init();
}

#[test]
fn only_the_lazy_members_that_are_used_are_built() {
    static BUILT: AtomicU8 = AtomicU8::new(0);
    type Shown = Box<dyn Display + Send + Sync>;
    #[provider(collect, bind = Display)]
    fn letter() -> char {
        BUILT.fetch_add(1, Ordering::Relaxed);
        'x'
    }
    #[provider(collect, bind = Display)]
    fn digit() -> u8 {
        BUILT.fetch_add(10, Ordering::Relaxed);
        9
    }
    inject! { fn init() -> Vec<Lazy<Shown>> { letter, digit, alias Shown = Box<dyn Display + Send + Sync> } }
    assert_eq!(init()[1].get().to_string(), "9");
    assert_eq!(BUILT.load(Ordering::Relaxed), 10);
}

#[provider]
fn exclaim(text: String) -> String {
    text + "!"
}

provider_set! { loud { decorate exclaim, decorate |text: String| -> String { text.to_uppercase() } } }

#[test]
fn a_plain_provider_or_a_closure_can_be_listed_as_a_decorator() {
    inject! { fn init(text: String) -> String { loud, decorate |text: String| -> String { text + "x" } } }
    assert_eq!(init("a".into()), "A!x");
}

mod routes {
    pub const HOME: &str = "/";

    pub mod more {
        pub const ABOUT: &str = "/about";
    }

    #[di_core::provider]
    pub mod pages {
        use super::more::ABOUT;
        use super::*;

        #[di_core::provider(collect, key = HOME)]
        pub fn home() -> u8 {
            1
        }

        #[di_core::provider(collect, key = ABOUT)]
        fn about() -> u8 {
            2
        }
    }
}

#[test]
fn a_key_may_be_a_constant_that_its_module_imports_privately() {
    inject! { fn init() -> BTreeMap<&'static str, u8> { routes::pages } }
    assert_eq!(init(), BTreeMap::from([("/", 1), ("/about", 2)]));
}

mod keyed {
    use di_core::{provider, provider_set};

    pub const FIRST: &str = "first";
    pub const SECOND: &str = "second";

    pub struct Tab(pub u8);

    #[provider(collect, key = FIRST)]
    impl Tab {
        pub fn new() -> Self {
            Self(1)
        }
    }

    #[provider(include(value u8 = 2))]
    pub mod more {
        use super::*;

        #[provider(collect, key = SECOND)]
        fn second(number: u8) -> Tab {
            Tab(number)
        }
    }

    provider_set! { pub tabs { Tab, more } }
}

#[test]
fn a_constant_is_a_key_for_a_method_and_in_a_module_that_includes_more() {
    use keyed::Tab;
    inject! {
        fn by_set() -> BTreeMap<&'static str, Tab> { keyed::tabs }
        fn directly() -> BTreeMap<&'static str, Tab> { keyed::Tab, keyed::more }
    }
    for tabs in [by_set(), directly()] {
        assert_eq!((tabs["first"].0, tabs["second"].0), (1, 2));
    }
}
