//! `transient`: a new value for each taker.

use std::cell::Cell;
use std::fmt::Debug;
use std::sync::Arc;

use di_core::{Cleanup, inject, provider};

use crate::events::{closing, events_of, noted};

#[derive(Debug, PartialEq)]
struct Ticket(u8);

#[provider]
fn counter() -> Cell<u8> {
    noted("counter", Cell::new(0))
}

#[provider(transient, bind = Debug)]
fn ticket(counter: &Cell<u8>) -> Ticket {
    counter.set(counter.get() + 1);
    Ticket(counter.get())
}

#[provider]
struct Guest(Ticket);

#[test]
fn each_taker_gets_its_own_while_the_needs_are_built_once() {
    inject! { fn init() -> (Guest, Ticket) { counter, ticket, Guest } }
    let ((guest, own), events) = events_of(init);
    assert_eq!((guest.0, own), (Ticket(1), Ticket(2)));
    assert_eq!(events, ["counter"]);
}

#[test]
fn each_parameter_is_a_taker_in_any_form() {
    #[provider]
    fn numbers(
        a: &Ticket,
        b: &mut Ticket,
        c: Arc<Ticket>,
        d: Arc<Ticket>,
        e: Option<Ticket>,
    ) -> [u8; 5] {
        [a.0, b.0, c.0, d.0, e.map_or(0, |ticket| ticket.0)]
    }
    inject! { fn init() -> [u8; 5] { counter, ticket, numbers } }
    assert_eq!(init(), [1, 2, 3, 4, 5]);
}

#[test]
fn it_fills_two_boxed_trait_objects() {
    inject! { fn init() -> (Box<dyn Debug>, Box<dyn Debug>) { counter, ticket } }
    assert_eq!(format!("{:?}", init()), "(Ticket(1), Ticket(2))");
}

#[test]
fn it_stays_transient_through_a_binding_an_alias_or_a_pin() {
    type Pass = Ticket;
    trait Numbered {
        fn number(&self) -> u8;
    }
    impl Numbered for Ticket {
        fn number(&self) -> u8 {
            self.0
        }
    }
    inject! {
        fn bound() -> (Box<dyn Numbered>, Box<dyn Numbered>) { counter, ticket, bind Numbered = Ticket }
        fn aliased() -> (Pass, Pass) { counter, ticket, alias Pass = Ticket }
        fn pinned() -> (Ticket, Couple) { counter, ticket, Couple(left = ticket, right = ticket) }
    }
    #[provider]
    struct Couple {
        left: Ticket,
        right: Ticket,
    }
    assert_eq!((bound().0.number(), bound().1.number()), (1, 2));
    assert_eq!(aliased(), (Ticket(1), Ticket(2)));
    assert_eq!((pinned().1.left, pinned().1.right), (Ticket(2), Ticket(3)));
}

#[test]
fn transients_nest_but_their_ordinary_taker_is_built_once() {
    #[provider(transient)]
    struct Seat(Ticket);
    inject! { fn init() -> (Seat, Arc<Guest>, Seat, Arc<Guest>) { counter, ticket, Seat, Guest } }
    let (first, guest, second, again) = init();
    assert_eq!([first.0.0, guest.0.0, second.0.0, again.0.0], [1, 2, 3, 2]);
}

#[test]
fn each_value_has_its_own_cleanup() {
    #[provider(transient)]
    fn leased() -> (Ticket, Cleanup) {
        (Ticket(0), closing("lease"))
    }
    inject! { fn init() -> (Guest, Ticket, Cleanup) { leased, Guest } }
    assert_eq!(events_of(|| drop(init())).1, ["close lease"; 2]);
}

#[test]
fn each_value_is_decorated() {
    #[provider(decorate)]
    fn upgraded(ticket: Ticket) -> Ticket {
        Ticket(ticket.0 * 10)
    }
    inject! { fn init() -> (Guest, Ticket) { counter, ticket, upgraded, Guest } }
    let (guest, own) = init();
    assert_eq!((guest.0, own), (Ticket(10), Ticket(20)));
}

#[test]
fn a_generic_provider_may_be_transient() {
    #[provider(transient)]
    fn buffer<T>() -> Vec<T> {
        noted("buffer", Vec::new())
    }
    inject! { fn init() -> (Vec<Ticket>, Vec<Ticket>, Vec<u8>) { buffer } }
    assert_eq!(events_of(init).1, ["buffer"; 3]);
}

#[test]
fn it_stays_transient_as_the_arm_of_a_choice() {
    inject! {
        fn init(issued: bool) -> (Arc<dyn Debug>, Arc<dyn Debug>) {
            counter,
            || -> char { '-' },
            numbered,
            bind Debug = match bool { true => Ticket, false => char },
        }
    }
    #[provider(transient)]
    fn numbered(counter: &Cell<u8>) -> Ticket {
        ticket(counter)
    }
    assert_eq!(
        format!("{:?} {:?}", init(true), init(false)),
        "(Ticket(1), Ticket(2)) ('-', '-')"
    );
}
