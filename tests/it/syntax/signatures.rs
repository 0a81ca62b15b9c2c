//! Each form of qualifier, parameter and receiver, and `#[cfg]` on fields and members.

use std::pin::Pin;
use std::rc::Rc;
use std::sync::Arc;

use di_core::{inject, provider};
use futures::executor::block_on;

#[test]
fn a_signature_may_be_const_or_async() {
    #[provider]
    const fn widen(level: u8) -> u16 {
        level as u16 + 1
    }
    #[provider]
    async fn shown(wide: u16) -> String {
        wide.to_string()
    }
    inject! {
        const fn constant(level: u8) -> u16 { widen }
        async fn later(level: u8) -> String { widen, shown }
    }
    assert_eq!(const { constant(1) }, 2);
    assert_eq!(block_on(later(2)), "3");
}

#[test]
fn a_signature_may_have_an_abi() {
    #[provider]
    extern "C" fn widen(level: u8) -> u16 {
        u16::from(level) + 1
    }
    inject! { extern "C" fn init(level: u8) -> u16 { widen } }
    let call: extern "C" fn(u8) -> u16 = init;
    assert_eq!(call(1), 2);
}

#[test]
fn an_injector_may_be_unsafe() {
    inject! {
        unsafe fn init(pointer: *const u8) -> u8 { |pointer: *const u8| -> u8 { unsafe { *pointer } } }
    }
    // SAFETY: the pointer comes from a live reference.
    assert_eq!(unsafe { init(&1) }, 1);
}

#[test]
#[allow(clippy::unused_unit)]
fn a_unit_result_may_be_written_out() {
    #[provider]
    fn raise(level: &mut u8) -> () {
        *level += 1;
    }
    inject! { fn init(level: &mut u8) -> () { raise } }
    let mut level = 1;
    init(&mut level);
    assert_eq!(level, 2);
}

#[test]
fn a_parameter_may_be_mutable() {
    #[provider]
    fn exclaimed(mut text: String) -> Vec<u8> {
        text.push('!');
        text.into_bytes()
    }
    inject! {
        fn by_provider(text: String) -> Vec<u8> { exclaimed }
        fn by_argument(mut text: String) -> String { invoke |text: &mut String| { text.push('?') } }
        fn by_closure(level: u8) -> u16 { |mut level: u8| -> u16 { level += 1; level.into() } }
    }
    assert_eq!(by_provider("a".into()), b"a!");
    assert_eq!(by_argument("a".into()), "a?");
    assert_eq!(by_closure(1), 2);
}

struct Point {
    x: u8,
    y: u8,
}

struct Level(u8);

#[test]
fn a_providers_parameter_may_be_any_pattern() {
    #[provider]
    fn digits(
        _: bool,
        (a, b): (u8, u8),
        Point { x, y }: Point,
        &Level(c): &Level,
        whole @ [d, ..]: [u8; 2],
        (Ok(e) | Err(e)): Result<u8, u8>,
    ) -> Vec<u8> {
        vec![a, b, x, y, c, d, whole[1], e]
    }
    inject! {
        fn init(a: bool, b: (u8, u8), c: Point, d: Level, e: [u8; 2], f: Result<u8, u8>) -> Vec<u8> { digits }
    }
    let digits = init(true, (1, 2), Point { x: 3, y: 4 }, Level(5), [6, 7], Err(8));
    assert_eq!(digits, [1, 2, 3, 4, 5, 6, 7, 8]);
}

#[test]
fn a_closures_parameter_may_be_any_pattern() {
    inject! {
        fn init(a: bool, b: (u8, u8), c: Point, d: Level) -> Vec<u8> {
            |_: bool, (a, b): (u8, u8), Point { x, y }: Point, &Level(c): &Level| -> Vec<u8> { vec![a, b, x, y, c] }
        }
    }
    assert_eq!(
        init(true, (1, 2), Point { x: 3, y: 4 }, Level(5)),
        [1, 2, 3, 4, 5]
    );
}

#[test]
fn an_injectors_argument_may_be_a_wildcard() {
    inject! { fn init(_: u8, _: char) -> (char, u8) {} }
    assert_eq!(init(1, 'a'), ('a', 1));
}

#[test]
fn a_name_may_be_raw() {
    #[provider]
    fn r#match(r#type: u8) -> u16 {
        r#type.into()
    }
    inject! {
        fn r#fn(_other: u8, r#type: u8) -> u16 { r#match }
        fn pinned(r#in: u8, _type: u8) -> u16 { r#match(r#type = r#in) }
    }
    assert_eq!([r#fn(1, 2), pinned(1, 2)], [2, 1]);
}

#[test]
#[rustfmt::skip]
fn a_colon_may_touch_the_type() {
    #[provider]
    fn sum(a:&u8,b:&&u16,c:*const u8,d:<u32 as std::ops::Add>::Output)->u64 {
        u64::from(*a) + u64::from(**b) + c.addr() as u64 + u64::from(d)
    }
    inject! {
        fn init(a:&u8,b:&&u16,c:*const u8,d:<u32 as std::ops::Add>::Output)->u64 { sum }
        fn closure(a:u8)->&'static str { |a:&u8|->&'static str { ["a", "b"][usize::from(*a)] } }
        fn value()->&'static str { value&'static str=&"abc"[1..] }
    }
    assert_eq!(init(&1, &&2, std::ptr::without_provenance(4), 8), 15);
    assert_eq!([closure(1), value()], ["b", "bc"]);
}

/// Tests of a method that has the receiver in brackets, and makes `$expected` of a gauge at 1.
macro_rules! receivers {
    ($($name:ident: [$($receiver:tt)*] $body:block => $expected:expr;)*) => {$(
        #[test]
        #[allow(clippy::needless_arbitrary_self_type, clippy::boxed_local)]
        fn $name() {
            struct Gauge(u8);
            #[provider]
            impl Gauge {
                #[provider]
                fn read($($receiver)*) -> Level $body
            }
            inject! {
                fn by_type(gauge: Gauge) -> Level { Gauge }
                fn by_method(gauge: Gauge) -> Level { Gauge::read }
            }
            assert_eq!([by_type(Gauge(1)).0, by_method(Gauge(1)).0], [$expected; 2]);
        }
    )*};
}

receivers! {
    a_receiver_by_value: [self] { Level(self.0) } => 1;
    a_mutable_receiver_by_value: [mut self] { self.0 += 1; Level(self.0) } => 2;
    a_borrowed_receiver: [&self] { Level(self.0) } => 1;
    a_mutably_borrowed_receiver: [&mut self] { self.0 += 1; Level(self.0) } => 2;
    a_receiver_with_a_lifetime: [&'_ self] { Level(self.0) } => 1;
    a_mutable_receiver_with_a_lifetime: [&'_ mut self] { self.0 += 1; Level(self.0) } => 2;
    a_receiver_with_an_attribute: [#[cfg(test)] &self] { Level(self.0) } => 1;
    a_typed_receiver: [self: Self] { Level(self.0) } => 1;
    a_typed_borrowed_receiver: [self: &Self] { Level(self.0) } => 1;
    a_receiver_typed_by_name: [self: &mut Gauge] { self.0 += 1; Level(self.0) } => 2;
    a_boxed_receiver: [mut self: Box<Self>] { self.0 += 1; Level(self.0) } => 2;
    an_rc_receiver: [self: Rc<Self>] { Level(self.0) } => 1;
    an_arc_receiver: [self: Arc<Self>] { Level(self.0) } => 1;
    a_borrowed_arc_receiver: [self: &Arc<Self>] { Level(self.0) } => 1;
}

#[test]
fn a_pinned_receiver_is_a_need_for_the_pin() {
    struct Gauge(u8);
    #[provider]
    impl Gauge {
        #[provider]
        fn read(self: Pin<&mut Self>) -> Level {
            Level(self.0)
        }
    }
    inject! { fn init(gauge: Pin<&mut Gauge>) -> Level { Gauge } }
    assert_eq!(init(Pin::new(&mut Gauge(1))).0, 1);
}

/// Tuple structs whose fields have the visibility given. Each `not(test)` field is of no real type.
macro_rules! conditional_fields {
    ($name:ident $(, $visibility:tt)?) => {
        mod $name {
            use di_core::inject;

            mod built {
                use di_core::provider;

                #[provider]
                pub struct First(#[cfg(not(test))] $($visibility)? Absent, $($visibility)? u8, #[cfg(test)] $($visibility)? char);
                #[provider]
                pub struct Middle(#[cfg(test)] $($visibility)? u8, #[cfg(not(test))] $($visibility)? Absent, $($visibility)? char);
                #[provider]
                pub struct Last($($visibility)? u8, #[cfg(test)] $($visibility)? char, #[cfg(not(test))] $($visibility)? Absent);

                #[provider]
                pub struct Defaulted(
                    #[cfg(not(test))] #[provider(default)] $($visibility)? Absent,
                    #[cfg(test)] #[provider(default = 7)] $($visibility)? u8,
                    #[provider(default = absent())] #[cfg(not(test))] $($visibility)? Absent,
                    $($visibility)? char,
                    #[provider(default)] $($visibility)? bool,
                    #[cfg(not(test))] #[provider(default)] $($visibility)? Absent,
                );

                #[provider(fields)]
                pub struct Parts(
                    #[cfg(not(test))] $($visibility)? Absent,
                    $($visibility)? [u8; 1],
                    #[cfg(not(test))] $($visibility)? Absent,
                    #[cfg(test)] $($visibility)? [u8; 2],
                    #[cfg(not(test))] $($visibility)? Absent,
                );

                pub fn parts() -> Parts {
                    Parts([1], [2, 3])
                }

                pub fn contents(a: First, b: Middle, c: Last) -> [(u8, char); 3] {
                    [(a.0, a.1), (b.0, b.1), (c.0, c.1)]
                }

                pub fn defaults(built: Defaulted) -> (u8, char, bool) {
                    (built.0, built.1, built.2)
                }
            }
            use built::*;

            #[test]
            fn the_first_a_middle_or_the_last_may_be_absent() {
                inject! { fn init(level: u8, letter: char) -> (First, Middle, Last) { built::First, built::Middle, built::Last } }
                let (first, middle, last) = init(1, 'a');
                assert_eq!(contents(first, middle, last), [(1, 'a'); 3]);
            }

            #[test]
            fn a_pin_counts_only_those_present() {
                inject! {
                    fn init(a: u8, b: char, c: char) -> (First, Middle, Last) {
                        built::First(0 = a, 1 = b), built::Middle(1 = c), built::Last(1 = b),
                    }
                }
                let (first, middle, last) = init(1, 'b', 'c');
                assert_eq!(contents(first, middle, last), [(1, 'b'), (1, 'c'), (1, 'b')]);
            }

            #[test]
            fn defaults_keep_their_places() {
                inject! { fn init(letter: char) -> Defaulted { built::Defaulted } }
                assert_eq!(defaults(init('a')), (7, 'a', false));
            }

            #[test]
            fn those_present_are_provided() {
                inject! {
                    fn moved(parts: Parts) -> ([u8; 2], [u8; 1]) { fields built::Parts }
                    fn borrowed(parts: &Parts) -> (&[u8; 2], &[u8; 1]) { fields built::Parts }
                }
                assert_eq!(moved(parts()), ([2, 3], [1]));
                assert_eq!(borrowed(&parts()), (&[2, 3], &[1]));
            }
        }
    };
}

conditional_fields!(public_conditional_fields, pub);
conditional_fields!(private_conditional_fields);

mod conditional_members {
    #![deny(unused_imports)]

    use di_core::{inject, provider};

    #[provider]
    mod members {
        use di_core::provider;

        #[cfg(test)]
        #[provider]
        fn level() -> u8 {
            1
        }

        #[cfg(not(test))]
        #[provider]
        fn level() -> Absent {}

        #[provider]
        #[cfg(test)]
        pub struct Gauge(pub u8);

        #[provider]
        #[cfg(not(test))]
        pub struct Missing(Absent);

        #[cfg(test)]
        #[provider]
        impl Gauge {
            #[cfg(test)]
            #[provider]
            fn wide(&self) -> u16 {
                u16::from(self.0) + 1
            }

            #[cfg(not(test))]
            #[provider]
            fn absent(&self) -> Absent {}
        }

        #[cfg(test)]
        #[provider]
        mod present {
            #[di_core::provider]
            fn letter() -> char {
                'a'
            }
        }

        #[provider]
        mod emptied {
            #[cfg(not(test))]
            #[di_core::provider]
            fn letter() -> char {}
        }

        #[cfg(not(test))]
        #[provider]
        mod absent {}
    }

    #[test]
    fn they_leave_no_unused_import() {
        inject! { fn init() -> (u16, char) { members } }
        assert_eq!(init(), (2, 'a'));
    }
}
