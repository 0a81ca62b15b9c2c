//! What counts as a type's name.

use std::borrow::Cow;
use std::sync::{Arc, Mutex};

use di_core::{inject, provider};

struct Count(u8);

#[provider]
fn count() -> Count {
    Count(1)
}

#[test]
fn only_the_last_segment_counts_at_every_depth() {
    #[provider]
    fn counts(count: self::Count) -> std::vec::Vec<crate::matching::spellings::Count> {
        vec![count]
    }
    #[provider]
    fn first(counts: ::std::sync::Arc<Vec<Count>>) -> core::primitive::u8 {
        counts[0].0
    }
    inject! { fn init() -> u8 { count, counts, first } }
    assert_eq!(init(), 1);
}

#[test]
fn lifetimes_do_not_count() {
    #[provider]
    fn text() -> Cow<'static, str> {
        "four".into()
    }
    #[provider]
    fn length(text: Cow<str>) -> usize {
        text.len()
    }
    inject! { fn init() -> usize { text, length } }
    assert_eq!(init(), 4);
}

#[test]
fn a_wrapper_is_not_what_it_wraps() {
    #[provider]
    fn locked(count: &Count) -> Mutex<Count> {
        Mutex::new(Count(count.0 + 1))
    }
    inject! { fn init() -> (Arc<Mutex<Count>>, Count) { count, locked } }
    let (locked, plain) = init();
    assert_eq!((locked.lock().unwrap().0, plain.0), (2, 1));
}

#[test]
fn only_the_outer_pointer_is_dropped() {
    #[provider]
    fn plain() -> Vec<Count> {
        vec![Count(1)]
    }
    #[provider]
    fn shared() -> Vec<Arc<Count>> {
        vec![Arc::new(Count(2))]
    }
    inject! { fn init() -> (Vec<Arc<Count>>, Vec<Count>) { plain, shared } }
    let (shared, plain) = init();
    assert_eq!((plain[0].0, shared[0].0), (1, 2));
}

#[test]
fn a_borrowed_pointer_is_a_need_for_what_it_holds() {
    #[provider]
    fn keep(count: &Arc<Count>) -> std::sync::Weak<Count> {
        Arc::downgrade(count)
    }
    inject! { fn init() -> (std::sync::Weak<Count>, Arc<Count>) { count, keep } }
    let (weak, strong) = init();
    assert!(Arc::ptr_eq(&weak.upgrade().unwrap(), &strong));
}

#[test]
fn const_arguments_count() {
    struct Buffer<const N: usize>(u8);
    #[provider]
    fn small() -> Buffer<1> {
        Buffer(1)
    }
    #[provider]
    fn large() -> Buffer<64> {
        Buffer(2)
    }
    inject! { fn init() -> (Buffer<64>, Buffer<1>) { small, large } }
    let (large, small) = init();
    assert_eq!((small.0, large.0), (1, 2));
}

#[test]
fn a_type_passed_through_a_macro_keeps_its_name() {
    macro_rules! forward {
        ($name:ident, $from:ty, $to:ty, $body:expr) => {
            #[provider]
            fn $name(need: $from) -> $to {
                $body(need)
            }
        };
    }
    forward!(widen, &Count, Result<Arc<u16>, String>, |count: &Count| Ok(
        Arc::new(count.0.into())
    ));
    inject! { fn init() -> Result<u16, String> { count, widen } }
    assert_eq!(init(), Ok(1));
}

#[test]
fn parentheses_do_not_count() {
    #[provider]
    #[allow(unused_parens)]
    fn read(count: &(Count)) -> (u8) {
        count.0
    }
    inject! { fn init() -> u8 { count, read } }
    assert_eq!(init(), 1);
}
