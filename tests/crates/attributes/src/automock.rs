use di_core::{inject, provider};
use mockall::automock;

struct Clock(u64);

#[provider]
#[automock]
impl Clock {
    fn new(now: u64) -> Self {
        Self(now)
    }

    fn now(&self) -> u64 {
        self.0
    }
}

struct Timer(u64);

#[automock]
#[provider]
impl Timer {
    fn new(now: u64) -> Self {
        Self(now)
    }

    fn now(&self) -> u64 {
        self.0
    }
}

#[test]
fn one_mark_provides_the_real_type_and_keeps_the_mock() {
    inject! { fn init(now: u64) -> (Clock, Timer) { Clock, Timer } }
    let (clock, timer) = init(5);
    assert_eq!((clock.now(), timer.now()), (5, 5));
    let (mut clock, mut timer) = (MockClock::default(), MockTimer::default());
    clock.expect_now().return_const(7_u64);
    timer.expect_now().return_const(8_u64);
    assert_eq!((clock.now(), timer.now()), (7, 8));
}

struct Alarm(u64);

#[provider]
#[automock]
impl Alarm {
    #[provider]
    fn set_for(now: u64) -> Self {
        Self(now)
    }
}

#[test]
fn a_marked_method_provides_the_real_type() {
    inject! { fn init(now: u64) -> Alarm { Alarm } }
    assert_eq!(init(5).0, 5);
}

#[automock]
trait Mailer {
    fn send(&self) -> bool;
}

#[provider(bind = Mailer)]
struct Smtp;

impl Mailer for Smtp {
    fn send(&self) -> bool {
        true
    }
}

#[test]
fn a_mock_of_a_trait_overrides_its_binding() {
    inject! {
        fn real() -> Box<dyn Mailer> { Smtp }
        fn mocked(mock: MockMailer) -> Box<dyn Mailer> { Smtp, override bind Mailer = MockMailer }
    }
    let mut mock = MockMailer::new();
    mock.expect_send().once().return_const(false);
    assert!(real().send());
    assert!(!mocked(mock).send());
}
