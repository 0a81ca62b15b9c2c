//! A pin's source is decorated, and serves each form of need, as it does without the pin.

use std::fmt::Display;
use std::sync::Arc;

use di_core::{Factory, Lazy, inject, provider};

use crate::events::{events_of, noted};

#[derive(Clone, Debug, PartialEq)]
struct Pool(String);

#[provider]
fn primary() -> Pool {
    Pool("primary".into())
}

#[provider]
fn replica() -> Pool {
    noted("replica", Pool("replica".into()))
}

#[test]
fn a_pin_to_a_listed_decorator_gets_the_chain_up_to_there() {
    #[provider(decorate)]
    fn cached(pool: Pool) -> Pool {
        noted("cached", Pool(format!("cached {}", pool.0)))
    }
    #[provider(decorate)]
    fn logged(pool: Pool) -> Pool {
        noted("logged", Pool(format!("logged {}", pool.0)))
    }
    #[provider(decorate)]
    fn timed(pool: Pool) -> Pool {
        noted("timed", Pool(format!("timed {}", pool.0)))
    }
    #[provider]
    struct Reader(Pool);
    inject! { fn init() -> (Reader, Pool) { primary, cached, logged, timed, Reader(0 = logged) } }
    let ((reader, pool), events) = events_of(init);
    assert_eq!(reader.0.0, "logged cached primary");
    assert_eq!(pool.0, "timed logged cached primary");
    assert_eq!(events, ["cached", "logged", "timed"]);
}

#[test]
fn a_pin_serves_a_lazy() {
    #[provider]
    struct Reader(Lazy<Pool>);
    inject! { fn init() -> (Reader, Pool) { primary, Reader(0 = replica) } }
    let ((reader, pool), events) = events_of(init);
    assert!(events.is_empty());
    assert_eq!([&reader.0.get().0, &pool.0], ["replica", "primary"]);
}

#[test]
fn a_pin_serves_an_option() {
    #[provider]
    struct Reader(Option<Pool>);
    inject! { fn init() -> (Reader, Pool) { primary, Reader(0 = replica) } }
    let (reader, pool) = init();
    assert_eq!([reader.0.unwrap().0, pool.0], ["replica", "primary"]);
}

#[test]
fn a_pin_to_an_option_serves_it_in_another_form() {
    #[provider]
    fn standby() -> Option<Pool> {
        Some(replica())
    }
    #[provider]
    struct Reader(Option<Arc<Pool>>);
    inject! { fn init() -> Reader { Reader(0 = standby) } }
    assert_eq!(init().0.unwrap().0, "replica");
}

#[test]
fn a_pin_serves_a_factory() {
    #[provider]
    struct Reader(Factory<Pool>);
    inject! { fn init() -> (Reader, Pool) { primary, Reader(0 = replica) } }
    let (reader, pool) = init();
    let (made, events) = events_of(|| [reader.0.create(()).0, reader.0.create(()).0]);
    assert_eq!(made, ["replica"; 2]);
    assert_eq!(events, ["replica"; 2]);
    assert_eq!(pool.0, "primary");
}

#[test]
fn a_pin_to_a_bound_provider_gets_the_traits_decorators() {
    #[provider(bind = Display)]
    fn level() -> u8 {
        1
    }
    #[provider(decorate = Display)]
    fn bracketed(inner: &dyn Display) -> String {
        format!("[{inner}]")
    }
    #[provider]
    struct Banner(Box<dyn Display>);
    inject! { fn init() -> Banner { level, bracketed, Banner(0 = level) } }
    assert_eq!(init().0.to_string(), "[1]");
}

#[test]
fn a_second_call_of_a_listed_provider_is_decorated() {
    struct Link(String);
    #[provider]
    fn connect(url: &str) -> Link {
        Link(url.into())
    }
    #[provider(decorate)]
    fn secured(link: Link) -> Link {
        Link(format!("tls {}", link.0))
    }
    #[provider]
    struct Store {
        writes: Link,
        reads: Link,
    }
    inject! {
        fn init() -> Store { connect(url = "primary"), secured, Store(reads = connect(url = "replica")) }
    }
    let Store { writes, reads } = init();
    assert_eq!([writes.0, reads.0], ["tls primary", "tls replica"]);
}

#[test]
fn a_position_counts_the_fields_that_have_a_default() {
    #[provider]
    struct Range(#[provider(default = 1)] u8, u8, u8);
    inject! { fn init() -> Range { Range(1 = 2, 2 = 3) } }
    let Range(step, start, end) = init();
    assert_eq!([step, start, end], [1, 2, 3]);
}

#[test]
fn a_second_call_has_the_decorators_of_its_trait_however_it_is_bound() {
    use std::fmt::Display;
    #[provider]
    fn plain(number: u8) -> u16 {
        number.into()
    }
    #[provider(bind = Display)]
    fn bound(number: u8) -> u16 {
        number.into()
    }
    #[provider(decorate)]
    fn doubled(number: u16) -> u16 {
        number * 2
    }
    #[provider(decorate = Display)]
    fn bracketed(inner: Box<dyn Display>) -> String {
        format!("[{inner}]")
    }
    #[provider]
    struct Pair(Box<dyn Display>, Box<dyn Display>);
    inject! {
        fn by_entry() -> Pair {
            plain(number = 1), bind Display = u16, doubled, bracketed, Pair(1 = plain(number = 2))
        }
        fn by_option() -> Pair { bound(number = 1), doubled, bracketed, Pair(1 = bound(number = 2)) }
    }
    for Pair(first, second) in [by_entry(), by_option()] {
        assert_eq!(format!("{first} {second}"), "[2] [4]");
    }
}

#[test]
fn a_source_fills_a_lazy_pointer_to_its_trait() {
    use std::{fmt::Debug, sync::Arc};
    #[provider]
    #[derive(Debug)]
    struct Tape;
    #[provider]
    fn slot() -> u8 {
        7
    }
    #[provider]
    struct Archive(di_core::Lazy<Arc<dyn Debug + Send + Sync>>);
    inject! {
        fn unbound() -> Archive { Archive(0 = Tape) }
        fn bound() -> Archive { bind Debug = u8, Archive(0 = slot) }
    }
    assert_eq!(
        format!("{:?} {:?}", unbound().0.get(), bound().0.get()),
        "Tape 7"
    );
}
