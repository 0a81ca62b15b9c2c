//! One application wired to a real clock and to mocks.

use std::cell::Cell;
use std::rc::Rc;

use di_core::{inject, provider, provider_set};

trait Clock {
    fn hour(&self) -> u8;
}

struct Noon;

impl Clock for Noon {
    fn hour(&self) -> u8 {
        12
    }
}

#[provider]
struct MockClock(#[provider(default)] Cell<u8>);

impl Clock for MockClock {
    fn hour(&self) -> u8 {
        self.0.get()
    }
}

#[provider]
struct Greeter {
    clock: Rc<dyn Clock>,
}

#[provider]
struct App {
    greeter: Greeter,
}

impl App {
    fn greet(&self) -> String {
        format!("it is {}", self.greeter.clock.hour())
    }
}

#[provider]
struct Harness {
    app: App,
    clock: Rc<MockClock>,
}

provider_set! { application { App, Greeter } }

inject! {
    fn real() -> App { application, value Rc<dyn Clock> = Rc::new(Noon) }
    fn given(clock: Rc<dyn Clock>) -> App { application }
    fn harness() -> Harness { application, Harness, MockClock, bind Clock = MockClock }
}

// Wire: ExampleWithMocks
#[test]
fn a_mock_is_shared_with_the_caller() {
    assert_eq!(real().greet(), "it is 12");

    let clock = Rc::new(MockClock(Cell::new(1)));
    let app = given(clock.clone());
    clock.0.set(2);
    assert_eq!(app.greet(), "it is 2");

    let harness = harness();
    harness.clock.0.set(3);
    assert_eq!(harness.app.greet(), "it is 3");
}
