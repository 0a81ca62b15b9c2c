//! `value T = expr` entries.

use std::io::{Cursor, Read, read_to_string};
use std::sync::atomic::{AtomicU32, Ordering};

use di_core::{inject, provider, provider_set};

use crate::events::{Cloned, events_of, noted};

#[derive(Debug, PartialEq)]
pub struct Limit(u32);
#[derive(Debug, PartialEq)]
struct Budget(u32);

impl From<u8> for Limit {
    fn from(limit: u8) -> Self {
        Self(limit.into())
    }
}

#[provider]
fn budget(limit: Limit) -> Budget {
    noted("budget", Budget(limit.0 * 2))
}

// Wire: NiladicValue
#[test]
fn a_lone_value_is_the_result() {
    inject! { fn init() -> &'static str { value &'static str = "hello" } }
    assert_eq!(init(), "hello");
}

provider_set! { budgets { value Limit = Limit(21), budget } }

// Wire: ValueChain
#[test]
fn a_value_in_a_set_feeds_a_provider() {
    inject! { fn init() -> Budget { budgets } }
    assert_eq!(init(), Budget(42));
}

// Wire: ValueConversion
#[test]
fn the_expression_may_convert() {
    inject! {
        fn by_constructor() -> Limit { value Limit = Limit(1) }
        fn by_into() -> Limit { value Limit = 2_u8.into() }
    }
    assert_eq!((by_constructor(), by_into()), (Limit(1), Limit(2)));
}

// Wire: ValueIsStruct
#[test]
fn the_expression_may_be_a_struct_literal() {
    struct Point {
        x: i8,
        y: i8,
    }
    inject! { fn init() -> Point { value Point = Point { x: 1, y: -1 } } }
    assert_eq!((init().x, init().y), (1, -1));
}

// Wire: ValueFromFunctionScope
#[test]
fn the_expression_sees_the_arguments() {
    struct Plan {
        seats: u32,
    }
    inject! { fn init(plan: Plan) -> Budget { value Limit = Limit(plan.seats), budget } }
    assert_eq!(
        (init(Plan { seats: 1 }), init(Plan { seats: 5 })),
        (Budget(2), Budget(10))
    );
}

#[test]
fn the_expression_borrows_arguments_that_are_moved_later() {
    inject! {
        fn init(token: Cloned, extra: u32) -> (Cloned, Limit) {
            value Limit = Limit(token.0.len() as u32 + *extra)
        }
    }
    let (result, events) = events_of(|| init(Cloned("abc"), 1));
    assert_eq!(result, (Cloned("abc"), Limit(4)));
    assert_eq!(events, crate::events::NO_EVENTS);
}

#[test]
fn a_format_string_captures_arguments() {
    inject! { fn init(port: u16) -> String { value String = format!("localhost:{port}") } }
    assert_eq!(init(80), "localhost:80");
}

// Wire: InterfaceValue
#[test]
fn a_value_may_be_a_trait_object() {
    inject! { fn init() -> Box<dyn Read> { value Box<dyn Read> = Box::new(Cursor::new("contents")) } }
    assert_eq!(read_to_string(init()).unwrap(), "contents");
}

// Wire: ValueIsInterfaceValue
#[test]
fn a_trait_object_may_wrap_an_arguments_clone() {
    inject! {
        fn init(reader: Cursor<String>) -> Box<dyn Read> { value Box<dyn Read> = Box::new(reader.clone()) }
    }
    assert_eq!(
        read_to_string(init(Cursor::new("mine".into()))).unwrap(),
        "mine"
    );
}

static SETTING: AtomicU32 = AtomicU32::new(1);

provider_set! { settings { value Limit = Limit(SETTING.load(Ordering::Relaxed)) } }

// Wire: VarValue
#[test]
fn the_expression_is_evaluated_at_each_call() {
    inject! { fn init() -> Limit { settings } }
    assert_eq!(init(), Limit(1));
    SETTING.store(2, Ordering::Relaxed);
    assert_eq!(init(), Limit(2));
}

mod exporter {
    use std::io::{ErrorKind, ErrorKind::TimedOut};

    use di_core::provider_set;

    pub const PUBLIC: u8 = 1;
    const PRIVATE: u16 = 2;

    provider_set! { pub public { value u8 = PUBLIC } }
    provider_set! { pub private { value u16 = PRIVATE } }
    provider_set! { pub imported { value ErrorKind = TimedOut } }
    provider_set! { pub relative { value super::Limit = super::Limit(self::PRIVATE.into()) } }
}

// Wire: ExportedValue
#[test]
fn a_sets_value_reads_its_modules_public_constant() {
    inject! { fn init() -> u8 { exporter::public } }
    assert_eq!(init(), exporter::PUBLIC);
}

// Wire: UnexportedValue
#[test]
fn a_sets_value_reads_its_modules_private_constant() {
    inject! { fn init() -> u16 { exporter::private } }
    assert_eq!(init(), 2);
}

// Wire: ExportedValueDifferentPackage
#[test]
fn a_sets_value_uses_its_modules_imports() {
    inject! { fn init() -> std::io::ErrorKind { exporter::imported } }
    assert_eq!(init(), std::io::ErrorKind::TimedOut);
}

#[test]
fn self_and_super_in_a_sets_value_start_at_the_sets_module() {
    inject! { fn init() -> Limit { exporter::relative } }
    assert_eq!(init(), Limit(2));
}

provider_set! { spare { value Limit = noted("limit", Limit(1)), value bool = noted("flag", true) } }

#[test]
fn needed_values_are_evaluated_before_any_provider() {
    #[provider]
    fn early() -> u8 {
        noted("early", 0)
    }
    inject! { fn init() -> (u8, Budget) { early, budget, spare } }
    assert_eq!(events_of(init).1, ["limit", "early", "budget"]);
}

#[test]
fn commas_inside_the_type_or_the_expression_end_no_entry() {
    use std::collections::BTreeMap;
    inject! {
        fn init() -> (BTreeMap<u8, u8>, u8) {
            value BTreeMap<u8, u8> = [(1, 2)].into_iter().collect::<BTreeMap<u8, u8>>(),
            value u8 = [1, 2, 3].into_iter().fold(1, |product, factor| product * factor),
        }
    }
    assert_eq!(init(), (BTreeMap::from([(1, 2)]), 6));
}
