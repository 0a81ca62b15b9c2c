//! A `transient` value has one taker, and is built only if that taker is.

use std::fmt::Debug;
use std::sync::Arc;
use std::sync::atomic::{AtomicU8, Ordering};

use di_core::{Lazy, inject, provider};

use crate::events::{events_of, noted};

/// `Clone`, so that a value shared by mistake compiles and shows as a repeated number.
#[derive(Clone, Debug, PartialEq)]
struct Ticket(u8);

#[provider]
fn counter() -> Arc<AtomicU8> {
    Arc::new(AtomicU8::new(1))
}

#[provider(transient)]
fn ticket(counter: &AtomicU8) -> Ticket {
    noted("ticket", Ticket(counter.fetch_add(1, Ordering::Relaxed)))
}

#[test]
fn each_taker_of_an_alias_gets_its_own() {
    type Pass = Arc<dyn Debug>;
    type Entry = Ticket;
    inject! {
        fn plain() -> (Entry, Entry, Ticket) { counter, ticket, alias Entry = Ticket }
        fn pointer() -> (Pass, Pass) { counter, ticket, bind Debug = Ticket, alias Pass = Arc<dyn Debug> }
    }
    assert_eq!(plain(), (Ticket(1), Ticket(2), Ticket(3)));
    assert_eq!(format!("{:?}", pointer()), "(Ticket(1), Ticket(2))");
}

#[test]
fn each_taker_of_a_lazy_gets_its_own() {
    inject! { fn init() -> (Lazy<Ticket>, Lazy<Ticket>, Ticket) { counter, ticket } }
    let (first, second, eager) = init();
    assert_eq!([eager.0, second.get().0, first.get().0], [1, 2, 3]);
}

#[test]
fn each_taker_of_a_collection_gets_its_own() {
    inject! { fn init() -> (Vec<Ticket>, Vec<Ticket>) { counter, collect ticket } }
    assert_eq!(init(), (vec![Ticket(1)], vec![Ticket(2)]));
}

#[test]
fn each_taker_of_an_option_gets_its_own() {
    #[provider(transient)]
    fn offered(counter: &AtomicU8) -> Option<Ticket> {
        Some(ticket(counter))
    }
    inject! {
        fn wrapped() -> (Option<Ticket>, Option<Ticket>) { counter, ticket }
        fn shared() -> (Option<Arc<Ticket>>, Option<Arc<Ticket>>) { counter, offered }
    }
    assert_eq!(wrapped(), (Some(Ticket(1)), Some(Ticket(2))));
    let (first, second) = shared();
    assert_eq!([first.unwrap().0, second.unwrap().0], [1, 2]);
}

#[test]
fn one_takers_halves_of_a_tuple_share_a_call() {
    struct Stub(u8);
    #[provider(transient)]
    fn torn(counter: &AtomicU8) -> (Ticket, Stub) {
        let number = ticket(counter).0;
        (Ticket(number), Stub(number))
    }
    #[provider]
    struct Guest(Ticket, Stub);
    #[provider]
    struct Usher(Stub, Ticket);
    inject! { fn init() -> (Guest, Usher) { counter, torn, Guest, Usher } }
    let (guest, usher) = init();
    assert_eq!([guest.0.0, guest.1.0, usher.0.0, usher.1.0], [1, 1, 2, 2]);
}

#[test]
fn none_is_built_for_an_arm_that_is_not_chosen() {
    #[provider]
    #[derive(Debug)]
    struct Seated(#[allow(dead_code)] Ticket);
    inject! {
        fn init(row: u8) -> (Box<dyn Debug>, Ticket) {
            counter, ticket, Seated, value char = '-',
            bind Debug = match u8 { 0 => Ticket, 1 => Seated, _ => char },
        }
    }
    let built = |row| events_of(|| init(row)).1.len();
    assert_eq!([built(0), built(1), built(2)], [2, 2, 1]);
}

#[test]
fn the_halves_of_a_tuple_share_a_call_though_one_is_decorated_or_held() {
    struct Stub(u8);
    #[provider(transient)]
    fn torn(counter: &AtomicU8) -> (Ticket, Stub) {
        let ticket = ticket(counter);
        let stub = Stub(ticket.0);
        (ticket, stub)
    }
    #[provider(decorate)]
    fn stamped(ticket: Ticket) -> Ticket {
        Ticket(ticket.0 + 10)
    }
    inject! {
        fn decorated() -> (Ticket, Stub, Stub, Ticket) { counter, torn, stamped }
        fn held() -> (u8, u8) {
            counter, torn,
            |stub: &Option<Stub>, ticket: Ticket| -> (u8, u8) { (stub.as_ref().unwrap().0, ticket.0) }
        }
    }
    let (first, first_stub, second_stub, second) = decorated();
    assert_eq!(
        [first.0, first_stub.0, second_stub.0, second.0],
        [11, 1, 2, 12]
    );
    assert_eq!(held(), (1, 1));
}
