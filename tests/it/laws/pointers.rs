//! A borrowed pointer is one more form of the same value.
#![allow(clippy::borrowed_box)]

use std::sync::Arc;
use std::sync::atomic::{AtomicU8, Ordering};

use di_core::{inject, provider};
use futures::executor::block_on;

use crate::journal::yield_now;

trait Store: Send + Sync {
    fn migrate(&self);
    fn schema(&self) -> u8;
}

struct Pool(AtomicU8);

impl Store for Pool {
    fn migrate(&self) {
        self.0.fetch_add(1, Ordering::Relaxed);
    }

    fn schema(&self) -> u8 {
        self.0.load(Ordering::Relaxed)
    }
}

#[provider(bind = Store)]
fn pool() -> Pool {
    Pool(AtomicU8::new(1))
}

#[provider]
fn schema(pool: &Pool) -> u8 {
    pool.schema()
}

#[test]
fn a_change_through_a_borrowed_box_is_seen_by_later_takers() {
    #[derive(Clone)]
    struct Limit(u8);
    #[provider]
    fn raise(limit: &mut Box<Limit>) {
        **limit = Limit(limit.0 + 1);
    }
    inject! { fn init(limit: Limit) -> (u8, Limit) { raise, |limit: &Limit| -> u8 { limit.0 } } }
    let (seen, limit) = init(Limit(1));
    assert_eq!([seen, limit.0], [2, 2]);
}

#[test]
fn a_borrowed_box_needs_no_clone() {
    inject! { fn init() -> (u8, Pool) { pool, |pool: &Box<Pool>| -> u8 { pool.migrate(); pool.schema() } } }
    let (seen, pool) = init();
    assert_eq!([seen, pool.schema()], [2, 2]);
}

fn seen_by(reader: &dyn Store, writer: &dyn Store) -> u8 {
    writer.migrate();
    reader.schema()
}

#[test]
fn one_call_may_borrow_a_provided_box_and_its_trait_object_in_either_order() {
    #[provider]
    fn boxed() -> Box<dyn Store> {
        Box::new(pool())
    }
    inject! {
        fn box_last() -> u8 { boxed, |a: &dyn Store, b: &Box<dyn Store>| -> u8 { seen_by(a, &**b) } }
        fn box_first() -> u8 { boxed, |a: &Box<dyn Store>, b: &dyn Store| -> u8 { seen_by(&**a, b) } }
    }
    assert_eq!([box_last(), box_first()], [2, 2]);
}

#[test]
fn one_call_may_borrow_a_bound_value_as_a_box_and_then_as_a_trait_object() {
    inject! { fn init() -> u8 { pool, |a: &Box<dyn Store>, b: &dyn Store| -> u8 { seen_by(&**a, b) } } }
    assert_eq!(init(), 2);
}

type Shared = Arc<dyn Store>;

#[test]
fn an_effect_that_borrows_an_arc_runs_before_the_other_takers() {
    inject! { fn init() -> u8 { pool, schema, invoke |store: &Arc<dyn Store>| { store.migrate() } } }
    assert_eq!(init(), 2);
}

#[test]
fn an_effect_that_takes_an_aliased_arc_runs_before_the_other_takers() {
    inject! {
        fn borrowed() -> u8 { pool, schema, alias Shared = Arc<dyn Store>, invoke |store: &Shared| { store.migrate() } }
        fn owned() -> u8 { pool, schema, alias Shared = Arc<dyn Store>, invoke |store: Shared| { store.migrate() } }
    }
    assert_eq!([borrowed(), owned()], [2, 2]);
}

#[test]
fn an_effect_that_takes_an_aliased_arc_runs_before_a_borrower_of_the_alias() {
    inject! {
        fn init() -> u8 {
            pool, alias Shared = Arc<dyn Store>,
            |store: &Shared| -> u8 { store.schema() },
            invoke |store: Shared| { store.migrate() },
        }
    }
    assert_eq!(init(), 2);
}

/// Is pending first, so that a taker that does not wait for it sees the old schema.
async fn migrate_slowly(store: &dyn Store) {
    yield_now().await;
    store.migrate();
}

#[test]
fn a_concurrent_effect_that_borrows_an_arc_runs_before_the_other_takers() {
    inject! {
        #[concurrent]
        async fn init() -> u8 {
            pool, schema, invoke async |store: &Arc<dyn Store>| { migrate_slowly(&**store).await },
        }
    }
    assert_eq!(block_on(init()), 2);
}

#[test]
fn a_concurrent_effect_that_takes_an_aliased_arc_runs_before_the_other_takers() {
    inject! {
        #[concurrent]
        async fn borrowed() -> u8 {
            pool, schema, alias Shared = Arc<dyn Store>,
            invoke async |store: &Shared| { migrate_slowly(&**store).await },
        }
        #[concurrent]
        async fn owned() -> u8 {
            pool, schema, alias Shared = Arc<dyn Store>,
            invoke async |store: Shared| { migrate_slowly(&*store).await },
        }
    }
    assert_eq!([block_on(borrowed()), block_on(owned())], [2, 2]);
}

#[test]
fn a_trait_may_be_borrowed_before_its_box_in_one_call() {
    use std::fmt::Display;

    #[provider(bind = Display)]
    fn level() -> u8 {
        1
    }
    inject! {
        fn init() -> String {
            level,
            |plain: &dyn Display, boxed: &Box<dyn Display>| -> String { format!("{plain}{boxed}") },
        }
    }
    assert_eq!(init(), "11");
}
