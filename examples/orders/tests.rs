//! The two ways to mock. Both take the production set and override part of it.

use std::cell::{Cell, RefCell};
use std::rc::Rc;
use std::time::{Duration, Instant};

use di_core::{inject, provider};

use crate::clock::Clock;
use crate::payments::{Cents, Declined, Gateway};
use crate::production;
use crate::service::{OrderError, OrderService, Policy};

/// Stands still until a test moves it.
#[provider]
struct MockClock {
    #[provider(default = Cell::new(Instant::now()))]
    now: Cell<Instant>,
}

impl MockClock {
    fn advance(&self, by: Duration) {
        self.now.set(self.now.get() + by);
    }
}

impl Clock for MockClock {
    fn now(&self) -> Instant {
        self.now.get()
    }
}

#[derive(Debug, PartialEq)]
enum Payment {
    Charge(Cents),
    Refund(Cents),
}

/// Accepts every payment, and remembers it.
#[provider]
struct MockGateway {
    #[provider(default)]
    payments: RefCell<Vec<Payment>>,
}

impl Gateway for MockGateway {
    fn charge(&self, amount: Cents) -> Result<(), Declined> {
        self.payments.borrow_mut().push(Payment::Charge(amount));
        Ok(())
    }

    fn refund(&self, amount: Cents) {
        self.payments.borrow_mut().push(Payment::Refund(amount));
    }
}

struct DecliningGateway;

impl Gateway for DecliningGateway {
    fn charge(&self, _: Cents) -> Result<(), Declined> {
        Err(Declined)
    }

    fn refund(&self, amount: Cents) {
        panic!("refunded {amount}, which was never charged");
    }
}

/// The service, beside the very mocks that it was given.
#[provider]
struct Fixture {
    orders: OrderService,
    clock: Rc<MockClock>,
    gateway: Rc<MockGateway>,
}

inject! {
    /// The first way: the test makes the mock and passes it in.
    fn orders_with(gateway: Rc<dyn Gateway>) -> OrderService {
        production, override gateway
    }

    /// The second way: the injector makes the mocks and returns them beside the service.
    fn fixture() -> Fixture {
        production, Fixture, MockClock, MockGateway,
        override bind Clock = MockClock,
        override bind Gateway = MockGateway,
    }
}

const TOTAL: Cents = Cents(999);

#[test]
fn a_declined_charge_places_no_order() {
    let mut orders = orders_with(Rc::new(DecliningGateway));
    assert_eq!(orders.place(TOTAL), Err(OrderError::Declined));
}

#[test]
fn cancelling_at_the_last_moment_refunds_once() {
    let mut test = fixture();
    let order = test.orders.place(TOTAL).unwrap();

    test.clock.advance(Policy::STANDARD.cancel_within);

    assert_eq!(test.orders.cancel(order), Ok(()));
    assert_eq!(test.orders.cancel(order), Err(OrderError::NotOpen));
    let payments = test.gateway.payments.take();
    assert_eq!(payments, [Payment::Charge(TOTAL), Payment::Refund(TOTAL)]);
}

#[test]
fn cancelling_a_second_later_refunds_nothing() {
    let mut test = fixture();
    let order = test.orders.place(TOTAL).unwrap();

    test.clock.advance(Policy::STANDARD.cancel_within);
    test.clock.advance(Duration::from_secs(1));

    assert_eq!(test.orders.cancel(order), Err(OrderError::TooLate));
    assert_eq!(test.gateway.payments.take(), [Payment::Charge(TOTAL)]);
}
