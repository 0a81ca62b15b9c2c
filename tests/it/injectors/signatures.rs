//! Where an injector may stand, and what it may return.

use std::fmt::Display;

use di_core::{inject, provider};

use crate::events::{events_of, noted};

#[derive(Clone, Debug, PartialEq)]
struct Name(&'static str);
#[derive(Debug, PartialEq)]
struct Greeting(String);

#[provider]
fn name() -> Name {
    noted("name", Name("world"))
}

#[provider]
fn greeting(name: &Name) -> Greeting {
    noted("greeting", greet(name.0))
}

inject! { fn init_greeting() -> Greeting { name, greeting } }

fn greet(whom: &str) -> Greeting {
    Greeting(format!("hello {whom}"))
}

// Wire: CopyOtherDecls
#[test]
fn neighbouring_items_stay_usable() {
    assert_eq!(init_greeting(), greet("world"));
}

/// Exported from the crate, so that `missing_docs` applies to it.
#[deny(missing_docs)]
pub mod documented {
    /// Built by the first injector.
    #[di_core::provider]
    #[derive(Debug, PartialEq)]
    pub struct Line;

    /// Built by the second injector.
    #[di_core::provider]
    #[derive(Debug, PartialEq)]
    pub struct Block;

    di_core::inject! {
        /// A line comment.
        pub fn line() -> Line { Line }

        /** A block comment. */
        pub fn block() -> Block { Block }
    }
}

// Wire: DocComment
#[test]
fn doc_comments_are_kept() {
    assert_eq!(
        (documented::line(), documented::block()),
        (documented::Line, documented::Block)
    );
}

#[test]
fn attributes_are_kept() {
    inject! {
        #[cfg(not(test))]
        fn init() -> Name { missing }

        #[cfg(test)]
        #[deprecated]
        #[inline]
        fn init() -> Name { name }
    }
    #[expect(deprecated)]
    let name = init();
    assert_eq!(name, Name("world"));
}

#[test]
fn each_thing_is_built_once_per_call() {
    inject! { fn init() -> (Greeting, Name) { name, greeting } }
    let (_, events) = events_of(|| (init(), init()));
    assert_eq!(events, ["name", "greeting", "name", "greeting"]);
}

#[test]
fn a_tuple_result_holds_needs_in_any_form() {
    inject! { fn init() -> (Box<Name>, std::rc::Rc<Greeting>, Option<u8>) { name, greeting } }
    assert_eq!(
        init(),
        (Box::new(Name("world")), greet("world").into(), None)
    );
}

#[test]
fn a_tuple_of_one_is_a_tuple() {
    inject! { fn init() -> (Name,) { name } }
    assert_eq!(init(), (Name("world"),));
}

#[test]
fn the_result_may_be_impl_trait() {
    inject! { fn init(number: u8) -> impl Display { bind Display = u8 } }
    assert_eq!(init(7).to_string(), "7");
}

#[test]
fn an_injector_may_be_an_associated_function() {
    #[provider]
    struct App {
        greeting: Greeting,
    }
    impl App {
        inject! { fn new(name: Name) -> App { App, greeting } }
    }
    assert_eq!(App::new(Name("a")).greeting, greet("a"));
}

impl Default for Greeting {
    inject! { fn default() -> Greeting { name, greeting } }
}

#[test]
fn an_injector_may_implement_a_traits_function() {
    assert_eq!(Greeting::default(), greet("world"));
}

#[test]
fn the_result_may_borrow_from_an_argument() {
    struct Excerpt<'a>(&'a str);
    #[provider]
    struct Quote<'a> {
        excerpt: Excerpt<'a>,
    }
    #[provider]
    fn excerpt(greeting: &Greeting) -> Excerpt<'_> {
        Excerpt(&greeting.0[..5])
    }
    inject! {
        fn elided(greeting: &Greeting) -> Quote<'_> { excerpt, Quote }
        fn named<'a>(greeting: &'a Greeting, unused: &str) -> Excerpt<'a> { excerpt }
    }
    let greeting = greet("you");
    assert_eq!(
        (elided(&greeting).excerpt.0, named(&greeting, "").0),
        ("hello", "hello")
    );
}

#[test]
fn allow_unused_excuses_an_entry_or_a_whole_injector() {
    inject! {
        fn on_the_entry() -> Name { name, #[allow(unused)] greeting }

        #[allow(unused)]
        fn on_the_injector() -> Name { name, greeting, value u8 = noted("value", 1) }
    }
    assert_eq!(events_of(on_the_entry).1, ["name"]);
    assert_eq!(events_of(on_the_injector).1, ["name"]);
}

#[cfg(target_arch = "x86_64")]
#[test]
fn its_target_features_reach_every_provider() {
    #[provider]
    #[target_feature(enable = "avx2")]
    pub fn lanes(wanted: Option<u8>, width: u16) -> u32 {
        wanted.map_or(u32::from(width), u32::from)
    }

    #[provider]
    fn width() -> u16 {
        256
    }

    inject! {
        #[target_feature(enable = "avx2")]
        #[graph(PICTURE)]
        #[allow(dead_code)] // Only `unsafe` code could call it.
        fn vectorised() -> u32 { lanes, width }
    }
    assert!(PICTURE.dot().to_string().contains("lanes"));
}
