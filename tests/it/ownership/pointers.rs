//! `Arc`, `Rc` and `Box`: one allocation, and no more than the signatures ask for.

use std::cell::Cell;
use std::fmt::Debug;
use std::rc::Rc;
use std::sync::Arc;

use di_core::{inject, provider};

#[derive(Debug)]
struct Pool(u8);

struct Address(*const Pool);

#[provider]
fn pool() -> Pool {
    Pool(1)
}

#[provider]
fn address(pool: &Pool) -> Address {
    Address(pool)
}

#[test]
fn takers_of_an_arc_share_one_allocation_and_borrowers_borrow_from_it() {
    #[provider]
    struct Reader(Arc<Pool>);
    inject! { fn init() -> (Address, Reader, Arc<Pool>) { pool, address, Reader } }
    let (address, reader, pool) = init();
    assert!(Arc::ptr_eq(&reader.0, &pool));
    assert_eq!(address.0, Arc::as_ptr(&pool));
    assert_eq!(Arc::strong_count(&pool), 2);
}

#[test]
fn takers_of_an_rc_share_a_value_that_is_not_sync() {
    inject! { fn init(cell: Cell<u8>) -> (Rc<Cell<u8>>, Rc<Cell<u8>>) {} }
    let (writer, reader) = init(Cell::new(0));
    writer.set(5);
    assert_eq!(reader.get(), 5);
}

#[test]
fn the_last_taker_gets_the_handle_itself() {
    #[provider]
    fn handles(pool: Arc<Pool>) -> usize {
        Arc::strong_count(&pool)
    }
    inject! { fn init() -> usize { pool, handles } }
    assert_eq!(init(), 1);
}

#[test]
fn a_provided_arc_is_passed_on_as_it_is() {
    inject! { fn init(pool: Arc<Pool>) -> (Arc<Pool>, Address) { address } }
    let given = Arc::new(pool());
    let (returned, address) = init(given.clone());
    assert!(Arc::ptr_eq(&given, &returned));
    assert_eq!(address.0, Arc::as_ptr(&given));
}

#[test]
fn a_provided_box_keeps_its_allocation() {
    inject! {
        fn concrete(pool: Box<Pool>) -> Box<Pool> {}
        fn bound(pool: Box<Pool>) -> Box<dyn Debug> { bind Debug = Pool }
    }
    let given = Box::new(pool());
    let address: *const Pool = &*given;
    assert!(std::ptr::addr_eq(&*bound(concrete(given)), address));
}

#[test]
fn a_value_is_lent_mutably_before_it_is_shared() {
    struct Resized;
    #[provider]
    fn resize(pool: &mut Pool) -> Resized {
        pool.0 = 8;
        Resized
    }
    inject! { fn init() -> (Arc<Pool>, Resized, Arc<Pool>) { pool, resize } }
    assert_eq!(init().0.0, 8);
}

#[test]
fn an_owned_trait_object_may_be_shared() {
    #[provider]
    fn erased() -> Box<dyn Debug> {
        Box::new(Pool(2))
    }
    #[provider]
    fn describe(value: &dyn Debug) -> String {
        format!("{value:?}")
    }
    inject! { fn init() -> (Rc<dyn Debug>, String, Rc<dyn Debug>) { erased, describe } }
    let (left, text, right) = init();
    assert!(Rc::ptr_eq(&left, &right));
    assert_eq!(text, "Pool(2)");
}

#[test]
fn an_owned_trait_object_may_be_lent_mutably() {
    #[provider]
    fn numbers() -> Box<dyn Iterator<Item = u8>> {
        Box::new(1..)
    }
    #[provider]
    fn skip(numbers: &mut dyn Iterator<Item = u8>) {
        numbers.next();
    }
    inject! { fn init() -> Box<dyn Iterator<Item = u8>> { numbers, skip } }
    assert_eq!(init().next(), Some(2));
}

#[test]
fn unsized_types_behind_pointers_are_shared_and_lent() {
    #[provider]
    fn size(text: &str, bytes: &[u8]) -> usize {
        text.len() + bytes.len()
    }
    inject! { fn init(text: Arc<str>, bytes: Box<[u8]>) -> (Arc<str>, Rc<[u8]>, usize) { size } }
    let (text, bytes, size) = init("ab".into(), [1].into());
    assert_eq!((&*text, &*bytes, size), ("ab", &[1][..], 3));
}

#[test]
fn a_provided_reference_is_copied_to_each_taker() {
    static POOL: Pool = Pool(3);
    #[provider]
    fn global() -> &'static Pool {
        &POOL
    }
    #[provider]
    struct Keeper(&'static Pool);
    inject! { fn init() -> (Keeper, &'static Pool) { global, Keeper } }
    let (keeper, pool) = init();
    assert!(std::ptr::eq(keeper.0, &POOL) && std::ptr::eq(pool, &POOL));
}
