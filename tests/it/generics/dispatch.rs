//! `impl Trait` and `T: Trait` needs get the concrete type.

use std::any::type_name;
use std::fmt::Debug;
use std::sync::Arc;

use di_core::{inject, provider};

trait Clock {
    fn now(&self) -> u32;
}

#[provider(bind = Clock)]
#[derive(Clone, Debug)]
struct Fixed(#[provider(default = 12)] u32);

impl Clock for Fixed {
    fn now(&self) -> u32 {
        self.0
    }
}

#[provider]
struct Timer<C: Clock> {
    clock: C,
}

#[test]
fn each_way_to_write_the_need_gets_the_concrete_type() {
    #[provider]
    fn names<A: Clock, B>(_: &A, _: Arc<B>, third: &impl Clock) -> [&'static str; 3]
    where
        B: Clock,
    {
        [
            type_name::<A>(),
            type_name::<B>(),
            std::any::type_name_of_val(third),
        ]
    }
    inject! { fn init() -> [&'static str; 3] { Fixed, names } }
    assert_eq!(init(), [type_name::<Fixed>(); 3]);
}

#[test]
fn a_parameter_stands_for_the_one_of_its_bounds_that_is_served() {
    #[provider]
    fn describe<C: Debug + Clock + Clone + Send + 'static>(
        clock: C,
        again: impl Clone + Clock,
    ) -> String {
        format!("{clock:?} {}", again.now())
    }
    inject! { fn init() -> String { Fixed, describe } }
    assert_eq!(init(), "Fixed(12) 12");
}

#[test]
fn a_generic_struct_may_be_asked_for_by_type_or_by_trait() {
    inject! {
        fn by_type() -> Timer<Fixed> { Fixed, Timer }
        fn by_trait() -> Timer<impl Clock> { Fixed, Timer }
    }
    assert_eq!((by_type().clock.0, by_trait().clock.now()), (12, 12));
}

#[test]
fn an_open_parameter_is_settled_inside_another_need() {
    #[provider]
    fn read<C: Clock>(timer: &Timer<C>) -> u32 {
        timer.clock.now()
    }
    #[provider]
    fn read_opaque(timer: Timer<impl Clock>) -> u64 {
        timer.clock.now().into()
    }
    inject! { fn init() -> (u32, u64) { Fixed, Timer, read, read_opaque } }
    assert_eq!(init(), (12, 12));
}

#[test]
fn layers_of_generic_services_are_bound_to_traits() {
    trait Alarm {
        fn due(&self) -> u32;
    }
    #[provider(bind = Alarm)]
    struct Snooze<C: Clock>(C);
    impl<C: Clock> Alarm for Snooze<C> {
        fn due(&self) -> u32 {
            self.0.now() + 1
        }
    }
    inject! {
        fn opaque() -> impl Alarm { Fixed, Snooze }
        fn erased() -> Box<dyn Alarm> { Fixed, Snooze }
    }
    assert_eq!((opaque().due(), erased().due()), (13, 13));
    assert_eq!(size_of_val(&opaque()), size_of::<Fixed>());
}

#[test]
fn an_injectors_type_parameter_serves_its_bound() {
    #[provider]
    fn read(exact: &impl Clock, erased: &dyn Clock) -> u32 {
        exact.now() + erased.now()
    }
    inject! {
        fn timer<K: Clock>(clock: K) -> Timer<K> { Timer }
        fn sum<K: Clock>(clock: K) -> u32 { read }
        fn bound<K: Clock + 'static>(clock: K) -> Box<dyn Clock> { bind Clock = K }
    }
    assert_eq!(
        (
            timer(Fixed(1)).clock.0,
            sum(Fixed(2)),
            bound(Fixed(3)).now()
        ),
        (1, 4, 3)
    );
}

#[test]
fn an_override_changes_the_concrete_type() {
    struct Stopped;
    impl Clock for Stopped {
        fn now(&self) -> u32 {
            0
        }
    }
    inject! { fn init(stopped: Stopped) -> Timer<impl Clock> { Fixed, Timer, override bind Clock = Stopped } }
    let timer = init(Stopped);
    assert_eq!((timer.clock.now(), size_of_val(&timer)), (0, 0));
}

#[test]
fn a_parameter_that_may_be_unsized_accepts_the_concrete_type() {
    #[provider]
    fn read<C: Clock + ?Sized>(clock: &C) -> u32 {
        clock.now()
    }
    inject! { fn init() -> u32 { Fixed, read } }
    assert_eq!(init(), 12);
}
