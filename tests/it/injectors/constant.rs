//! `const` injectors, evaluated by the compiler.

use di_core::{inject, provider};

#[derive(Clone, Copy, Debug, PartialEq)]
struct Clock(u32);
#[derive(Debug, PartialEq)]
struct Divider(u32);

#[provider]
#[derive(Debug, PartialEq)]
struct Board {
    clock: Clock,
    divider: Divider,
}

#[provider]
const fn divider(clock: Clock) -> Divider {
    Divider(clock.0 / 100)
}

#[test]
fn a_value_with_two_owners_is_copied() {
    inject! { const fn init(clock: Clock) -> Board { Board, divider } }
    const BOARD: Board = init(Clock(800));
    assert_eq!(
        BOARD,
        Board {
            clock: Clock(800),
            divider: Divider(8)
        }
    );
}

#[test]
fn values_fields_and_options_work() {
    #[provider(fields)]
    struct Settings {
        clock: Clock,
    }
    #[provider]
    const fn scaled(clock: &Clock, scale: Option<u32>, offset: Option<i8>) -> Divider {
        match (scale, offset) {
            (Some(scale), None) => Divider(clock.0 / scale),
            _ => Divider(0),
        }
    }
    inject! { const fn init(settings: &Settings) -> Divider { fields Settings, scaled, value u32 = 4 } }
    const DIVIDER: Divider = init(&Settings { clock: Clock(100) });
    assert_eq!(DIVIDER, Divider(25));
}

#[test]
fn an_error_is_returned_unconverted() {
    #[provider]
    const fn checked(hertz: u32) -> Result<Clock, &'static str> {
        if hertz == 0 {
            Err("stopped")
        } else {
            Ok(Clock(hertz))
        }
    }
    inject! { const fn init(hertz: u32) -> Result<Divider, &'static str> { checked, divider } }
    const RESULTS: [Result<Divider, &str>; 2] = [init(0), init(300)];
    assert_eq!(RESULTS, [Err("stopped"), Ok(Divider(3))]);
}

#[test]
fn a_binding_serves_a_static_need() {
    trait Source {
        const SCALE: u32;
    }
    impl Source for Clock {
        const SCALE: u32 = 16;
    }
    #[provider]
    const fn scale<S: Source>(_: &S) -> Divider {
        Divider(S::SCALE)
    }
    inject! { const fn init(clock: Clock) -> Divider { scale, bind Source = Clock } }
    const DIVIDER: Divider = init(Clock(1));
    assert_eq!(DIVIDER, Divider(16));
}

#[test]
fn a_value_with_a_destructor_is_moved() {
    #[provider]
    struct Holder<T>(T);
    inject! {
        const fn same<T>(item: T) -> T {}
        const fn wrap(text: String) -> Holder<String> { Holder }
    }
    const HOLDER: Holder<String> = wrap(same(String::new()));
    assert_eq!(HOLDER.0, "");
}

#[test]
fn a_constant_default_works() {
    #[provider]
    struct Frame {
        #[provider(default = 8)]
        bits: u8,
    }
    inject! { const fn init() -> Frame { Frame } }
    const FRAME: Frame = init();
    assert_eq!(FRAME.bits, 8);
}
