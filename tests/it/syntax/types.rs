//! Each form of type: provided, needed, passed to an injector and written in an entry.

use std::ffi::{c_char, c_int};
use std::fmt::{Debug, Display};
use std::sync::Arc;

use di_core::{inject, provider};

/// Tests that carry `$value` as the type in brackets, and expect `$read` to make `$expected` of it.
///
/// Each type reaches the macros once as plain tokens, and once as a `ty` fragment.
macro_rules! carried {
    ($($name:ident: [$($type:tt)*] = $value:expr, $read:expr => $expected:expr;)*) => {$(
        mod $name {
            use super::*;

            carried!(@test as_tokens, $value, $read, $expected, $($type)*);
            carried!(@fragment $value, $read, $expected, $($type)*);
        }
    )*};
    (@fragment $value:expr, $read:expr, $expected:expr, $type:ty) => {
        carried!(@test as_a_fragment, $value, $read, $expected, $type);
    };
    (@test $name:ident, $value:expr, $read:expr, $expected:expr, $($type:tt)*) => {
        #[test]
        fn $name() {
            #[provider]
            fn make() -> $($type)* {
                $value
            }
            #[provider]
            struct Holder($($type)*);
            #[provider]
            fn hold(held: $($type)*) -> Holder {
                Holder(held)
            }
            inject! {
                fn returned() -> $($type)* { make }
                fn by_provider() -> Holder { make, Holder }
                fn by_argument(given: $($type)*) -> Holder { hold }
                fn by_value() -> Holder { value $($type)* = $value, hold }
                fn by_closure() -> Holder {
                    || -> $($type)* { $value },
                    |held: $($type)*| -> Holder { Holder(held) },
                }
            }
            let read: fn($($type)*) -> _ = $read;
            assert_eq!(read(returned()), $expected);
            for holder in [by_provider(), by_argument($value), by_value(), by_closure()] {
                assert_eq!(read(holder.0), $expected);
            }
        }
    };
}

macro_rules! pair_of {
    ($element:ty) => {
        [$element; 2]
    };
}

const WIDTH: usize = 2;

extern "C" fn doubled(number: c_int) -> c_int {
    number * 2
}

fn stop() -> ! {
    crate::journal::quiet_panic("stopped")
}

carried! {
    array: [[u8; 2]] = [1, 2], |array| array => [1, 2];
    array_of_a_computed_length: [[u8; WIDTH + 1]] = [1, 2, 3], |array| array => [1, 2, 3];
    array_with_a_block_for_a_length: [[u8; { let half = 1; half * 2 }]] = [1, 2], |array| array => [1, 2];
    function_pointer: [fn(u8) -> u8] = |n| n + 1, |call| call(1) => 2;
    function_pointer_with_names: [fn(left: u8, _: u8,) -> u8] = u8::max, |call| call(1, 2) => 2;
    higher_ranked_function_pointer: [for<'a> fn(&'a str) -> &'a str] = str::trim, |call| call(" a") => "a";
    function_pointer_with_an_elided_lifetime: [fn(&str) -> &str] = str::trim, |call| call(" a") => "a";
    foreign_function_pointer: [extern "C" fn(c_int) -> c_int] = doubled, |call| call(2) => 4;
    variadic_function_pointer: [Vec<unsafe extern "C" fn(*mut c_char, usize, *const c_char, ...) -> c_int>] =
        Vec::new(), |calls| calls.len() => 0;
    named_variadic_function_pointer: [Vec<unsafe extern "C" fn(*mut c_char, usize, *const c_char, rest: ...) -> c_int>] =
        Vec::new(), |calls| calls.len() => 0;
    never: [fn() -> !] = stop, |call| std::panic::catch_unwind(call).is_err() => true;
    type_macro: [pair_of!(u8)] = [1, 2], |array| array => [1, 2];
    type_macro_as_an_argument: [Vec<pair_of![u8]>] = vec![[1, 2]], |list| list => [[1, 2]];
    path_from_the_root: [::std::string::String] = "a".into(), |text| text => "a";
    path_with_a_turbofish: [Vec::<u8>] = vec![1], |list| list => [1];
    qualified_path: [<u8 as std::ops::Add>::Output] = 3, |sum| sum => 3;
    nested_qualified_path: [<<Vec<u8> as IntoIterator>::IntoIter as Iterator>::Item] = 3, |item| item => 3;
    const_pointer: [*const u8] = std::ptr::without_provenance(8), |pointer| pointer.addr() => 8;
    mut_pointer: [*mut u8] = std::ptr::without_provenance_mut(8), |pointer| pointer.addr() => 8;
    reference: [&'static str] = "a", |text| text => "a";
    reference_to_a_reference: [&'static &'static str] = &"a", |text| *text => "a";
    mutable_reference: [&'static mut [u8]] = vec![1].leak(), |slice| slice.to_vec() => [1];
    slice: [&'static [u8]] = &[1, 2], |slice| slice => [1, 2];
    boxed_slice: [Box<[u8]>] = Box::new([1, 2]), |slice| slice.to_vec() => [1, 2];
    trait_object: [Box<dyn Display + Send + 'static>] = Box::new(1), |shown| shown.to_string() => "1";
    trait_object_with_its_trait_last: [Arc<dyn 'static + Send + Sync + Display>] =
        Arc::new(1), |shown| shown.to_string() => "1";
    parenthesized_trait_object: [&'static (dyn Display + Sync)] = &1, |shown| shown.to_string() => "1";
    closure_object: [Box<dyn Fn(u8) -> u8 + Send>] = Box::new(|n| n + 1), |call| call(1) => 2;
    higher_ranked_closure_object: [Box<dyn for<'a> Fn(&'a str) -> &'a str>] =
        Box::new(str::trim), |call| call(" a") => "a";
    trait_object_with_an_associated_type: [Box<dyn Iterator<Item = u8>>] =
        Box::new(1..4), |numbers| numbers.sum::<u8>() => 6;
    tuple: [(u8, char)] = (1, 'a'), |tuple| tuple => (1, 'a');
    tuple_of_one: [(u8,)] = (1,), |tuple| tuple => (1,);
    unit_as_an_argument: [Vec<()>] = vec![(), ()], |list| list.len() => 2;
}

#[test]
#[allow(unused_parens)]
fn parentheses_do_not_change_a_type() {
    #[provider]
    fn level() -> (u8) {
        1
    }
    #[provider]
    fn sum(level: &(u8), step: u16) -> u32 {
        u32::from(*level) + u32::from(step)
    }
    inject! { fn init(step: (u16)) -> (u32) { level, sum } }
    assert_eq!(init(2), 3);
}

#[test]
fn types_that_differ_in_one_part_are_told_apart() {
    #[provider]
    struct Parts([u8; 1], [u8; 2], *const u8, *mut u8);
    #[provider]
    struct Calls(fn(u8) -> u8, fn(u8) -> char);
    inject! {
        fn parts(a: *mut u8, b: *const u8, c: [u8; 2], d: [u8; 1]) -> Parts { Parts }
        fn calls(a: fn(u8) -> char, b: fn(u8) -> u8) -> Calls { Calls }
    }
    let Parts(one, two, shared, unique) = parts(std::ptr::null_mut(), &1, [2, 3], [4]);
    assert_eq!((one, two), ([4], [2, 3]));
    assert!(!shared.is_null() && unique.is_null());
    let Calls(number, letter) = calls(char::from, |n| n + 1);
    assert_eq!((number(1), letter(97)), (2, 'a'));
}

#[test]
#[allow(missing_abi)]
#[rustfmt::skip] // It would spell out the ABI.
fn a_function_pointers_abi_counts_and_its_safety_does_not() {
    #[provider]
    fn sum(foreign: extern fn(c_int) -> c_int, own: extern "Rust" fn(c_int) -> c_int) -> c_int {
        foreign(10) + own(1)
    }
    #[provider]
    fn address(call: unsafe fn(c_int) -> c_int) -> usize {
        call as usize
    }
    inject! {
        fn init(a: fn(c_int) -> c_int, b: extern "C" fn(c_int) -> c_int) -> (c_int, usize) { sum, address }
    }
    let negated: fn(c_int) -> c_int = |number| -number;
    assert_eq!(init(negated, doubled), (19, negated as usize));
}

#[test]
fn a_function_pointers_parameter_names_do_not_count() {
    #[provider]
    fn applied(call: fn(number: u8) -> u8) -> u8 {
        call(1)
    }
    inject! { fn init(call: fn(u8) -> u8) -> u8 { applied } }
    assert_eq!(init(|n| n + 1), 2);
}

#[test]
fn impl_trait_is_provided_needed_passed_and_returned() {
    #[provider]
    fn numbers(last: impl Display) -> impl Iterator<Item = u8> {
        1..=last.to_string().parse().unwrap()
    }
    inject! { fn init(last: impl Display) -> impl Iterator<Item = u8> { numbers } }
    assert_eq!(init("3").collect::<Vec<_>>(), [1, 2, 3]);
}

#[test]
fn an_inferred_type_may_stand_in_an_expression() {
    #[provider]
    struct Digits(
        #[provider(default = (1..3).collect::<Vec<_>>())] Vec<u8>,
        String,
    );
    inject! { fn init() -> Digits { value String = Vec::<_>::from(["a", "b"]).concat(), Digits } }
    let Digits(digits, text) = init();
    assert_eq!((digits, text), (vec![1, 2], "ab".into()));
}

#[test]
fn a_value_entry_may_start_at_the_root() {
    inject! { fn init() -> String { value ::std::string::String = "a".into() } }
    assert_eq!(init(), "a");
}

#[test]
fn a_binding_may_start_at_the_root() {
    #[provider(bind = ::std::fmt::Debug)]
    fn text() -> ::std::string::String {
        "a".into()
    }
    inject! {
        fn by_entry(text: String) -> Box<dyn Debug> { bind ::std::fmt::Debug = ::std::string::String }
        fn by_option() -> Box<dyn ::std::fmt::Debug> { text }
    }
    assert_eq!(
        format!("{:?}", [by_entry("b".into()), by_option()]),
        r#"["b", "a"]"#
    );
}

#[test]
fn a_choice_may_start_at_the_root() {
    inject! {
        fn init(order: std::cmp::Ordering, text: String, number: u8) -> Box<dyn Display> {
            bind ::std::fmt::Display = match ::std::cmp::Ordering {
                ::std::cmp::Ordering::Less => ::std::string::String,
                _ => ::std::primitive::u8,
            }
        }
    }
    assert_eq!(init(1.cmp(&2), "a".into(), 1).to_string(), "a");
    assert_eq!(init(2.cmp(&1), "a".into(), 1).to_string(), "1");
}

#[test]
fn an_alias_may_start_at_the_root() {
    type Text = String;
    inject! {
        fn source(text: String) -> Text { alias Text = ::std::string::String }
        fn target(text: Text) -> String { alias ::std::string::String = Text }
    }
    assert_eq!([source("a".into()), target("b".into())], ["a", "b"]);
}

#[test]
fn a_fields_entry_may_start_at_the_root() {
    inject! {
        fn init(range: std::ops::Range<char>) -> u32 {
            fields ::std::ops::Range<char> { end: ::std::primitive::char },
            |end: char| -> u32 { end.into() },
        }
    }
    assert_eq!(init('a'..'b'), 98);
}

#[test]
fn a_closure_entry_may_start_at_the_root() {
    inject! {
        fn init(text: String) -> Vec<u8> {
            |text: ::std::string::String| -> ::std::vec::Vec<u8> { text.into_bytes() }
        }
    }
    assert_eq!(init("a".into()), b"a");
}

#[test]
fn a_pin_may_start_at_the_root() {
    #[provider]
    fn shown(limit: &u8) -> String {
        limit.to_string()
    }
    inject! { fn init(range: std::ops::Range<u8>) -> String { shown(limit = ::std::ops::Range<u8>.end) } }
    assert_eq!(init(1..5), "5");
}

#[test]
fn an_entry_after_a_modifier_may_start_at_the_root() {
    inject! {
        fn collected() -> Vec<String> { collect value ::std::string::String = "a".into() }
        fn replaced(_text: String) -> String { override value ::std::string::String = "b".into() }
    }
    assert_eq!(collected(), ["a"]);
    assert_eq!(replaced("a".into()), "b");
}

#[test]
fn a_fragment_is_seen_through_for_its_form() {
    macro_rules! wire {
        ($result:ty, $borrowed:ty, $shared:ty, $optional:ty, $object:ty) => {
            #[provider(bind = Display)]
            fn parse(text: &str) -> $result {
                text.parse()
            }
            #[provider]
            fn describe(a: $borrowed, b: $shared, c: $optional, d: &$object) -> Vec<String> {
                vec![
                    a.to_string(),
                    b.to_string(),
                    format!("{c:?}"),
                    d.to_string(),
                ]
            }
        };
    }
    wire!(Result<u8, std::num::ParseIntError>, &u8, Arc<u8>, Option<u8>, dyn Display);
    inject! { fn init(text: &str) -> Result<Vec<String>, std::num::ParseIntError> { parse, describe } }
    assert_eq!(init("1").unwrap(), ["1", "1", "Some(1)", "1"]);
    assert!(init("a").is_err());
}

#[test]
fn a_fragment_may_stand_in_each_kind_of_entry() {
    struct Config {
        level: u8,
    }
    type Level = u8;
    macro_rules! wire {
        ($config:ty, $number:ty, $alias:ty, $flag:ty, $trait:path) => {
            inject! {
                fn field(config: Config) -> Level { fields $config { level: $number }, alias $alias = $number }
                fn bound(number: u8) -> Box<dyn Display> { bind $trait = $number }
                fn chosen(flag: bool, number: u8, letter: char) -> Box<dyn Display> {
                    bind $trait = match $flag { true => $number, false => char }
                }
                fn pinned(config: Config) -> Wrapped { Wrapped(0 = $config.level) }
            }
        };
    }
    #[provider]
    struct Wrapped(u8);
    wire!(Config, u8, Level, bool, Display);
    assert_eq!(field(Config { level: 1 }), 1);
    assert_eq!(bound(2).to_string(), "2");
    assert_eq!(chosen(true, 3, 'a').to_string(), "3");
    assert_eq!(pinned(Config { level: 4 }).0, 4);
}

#[test]
fn a_fragment_may_be_the_type_of_an_impl_block() {
    struct Gauge(u8);
    macro_rules! construct {
        ($type:ty) => {
            #[provider]
            impl $type {
                #[provider]
                fn new(level: u8) -> Self {
                    Self(level)
                }
            }
            inject! { fn init(level: u8) -> $type { $type } }
        };
    }
    construct!(Gauge);
    assert_eq!(init(1).0, 1);
}
