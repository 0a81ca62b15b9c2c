//! Which providers run at each `create`.

use std::io;
use std::sync::Arc;

use di_core::{Cleanup, Factory, inject, provider};

use super::{Pool, Session, UserId, pool, require_state, session};
use crate::journal::Journal;

struct Transaction;
struct Orders(Arc<Transaction>);
struct Stock(Arc<Transaction>);

#[provider]
struct Checkout {
    orders: Orders,
    stock: Stock,
}

#[provider(scoped)]
fn transaction(journal: &Journal, _pool: &Pool) -> (Transaction, Cleanup) {
    journal.note("begin");
    (Transaction, journal.cleanup("roll back"))
}

#[provider]
fn orders(transaction: Arc<Transaction>) -> Orders {
    Orders(transaction)
}

#[provider]
fn stock(transaction: Arc<Transaction>) -> Stock {
    Stock(transaction)
}

#[test]
fn what_needs_the_argument_is_built_for_each_call_and_the_rest_once() {
    inject! {
        fn sessions(journal: Journal) -> Factory<Session, UserId> { pool, session }
    }
    let journal = Journal::default();
    let sessions = require_state(sessions(journal.clone()));
    assert_eq!(journal.take(), ["pool"]);
    let (first, second) = (
        sessions.create(UserId(1)),
        sessions.clone().create(UserId(2)),
    );
    assert_eq!(journal.take(), ["session", "session"]);
    assert_eq!((first.0, second.0), (UserId(1), UserId(2)));
    assert!(Arc::ptr_eq(&first.1, &second.1));
}

#[test]
fn the_results_own_provider_runs_at_each_call_even_beside_an_eager_taker() {
    inject! {
        fn pools(journal: Journal) -> (Factory<Pool>, Pool) { pool }
    }
    let journal = Journal::default();
    let (pools, Pool) = pools(journal.clone());
    assert_eq!(journal.take(), ["pool"]);
    let [Pool, Pool] = [pools.create(()), pools.create(())];
    assert_eq!(journal.take(), ["pool", "pool"]);
}

#[test]
fn a_scoped_value_is_shared_within_a_call_and_cleaned_up_with_it() {
    inject! {
        fn checkouts(journal: Journal) -> Factory<(Checkout, Cleanup)> { pool, transaction, orders, stock, Checkout }
    }
    let journal = Journal::default();
    let checkouts = checkouts(journal.clone());
    let ((first, end_first), (second, _end_second)) = (checkouts.create(()), checkouts.create(()));
    assert!(Arc::ptr_eq(&first.orders.0, &first.stock.0));
    assert!(!Arc::ptr_eq(&first.orders.0, &second.orders.0));
    end_first.run().unwrap();
    assert_eq!(journal.take(), ["pool", "begin", "begin", "roll back"]);
}

#[test]
fn with_no_factory_the_injectors_call_is_the_scope() {
    inject! {
        fn checkout(journal: &Journal) -> (Checkout, Cleanup) { pool, transaction, orders, stock, Checkout }
    }
    let (checkout, _cleanup) = checkout(&Journal::default());
    assert!(Arc::ptr_eq(&checkout.orders.0, &checkout.stock.0));
}

#[test]
fn a_call_that_fails_cleans_up_its_own_values_and_leaves_the_shared_ones() {
    inject! {
        fn payments(journal: Journal) -> (Factory<io::Result<(u32, Cleanup)>, UserId>, Cleanup) {
            transaction,
            |journal: &Journal| -> (Pool, Cleanup) { (Pool, journal.cleanup("close pool")) },
            |user: UserId, _transaction: &Transaction| -> io::Result<u32> {
                user.0.checked_sub(1).ok_or(io::Error::other("no such user"))
            },
        }
    }
    let journal = Journal::default();
    let (payments, cleanup) = payments(journal.clone());
    assert!(payments.create(UserId(0)).is_err());
    assert_eq!(journal.take(), ["begin", "roll back"]);
    assert_eq!(payments.create(UserId(8)).unwrap().0, 7);
    cleanup.run().unwrap();
    assert_eq!(journal.take(), ["begin", "roll back", "close pool"]);
}

#[test]
fn a_shared_provider_fails_the_injector_and_not_the_call() {
    inject! {
        fn sessions(journal: Journal, up: bool) -> io::Result<Factory<Session, UserId>> {
            session, |up: bool| -> io::Result<Pool> { up.then_some(Pool).ok_or(io::Error::other("down")) },
        }
    }
    assert!(sessions(Journal::default(), false).is_err());
    assert_eq!(
        sessions(Journal::default(), true)
            .unwrap()
            .create(UserId(1))
            .0,
        UserId(1)
    );
}

#[test]
fn a_transient_is_new_for_each_call_unless_a_shared_value_took_it() {
    struct Stamp;
    #[provider(transient)]
    fn stamp(journal: &Journal) -> Stamp {
        journal.note("stamp");
        Stamp
    }
    inject! {
        fn letters(journal: Journal) -> Factory<UserId> {
            stamp,
            |_stamp: Stamp| -> Pool { Pool },
            |_pool: &Pool, _stamp: Stamp| -> UserId { UserId(1) },
        }
    }
    let journal = Journal::default();
    let letters = letters(journal.clone());
    assert_eq!(journal.take(), ["stamp"]);
    assert_eq!([letters.create(()), letters.create(())], [UserId(1); 2]);
    assert_eq!(journal.take(), ["stamp", "stamp"]);
}

#[test]
fn the_argument_shadows_an_outer_provider_only_inside_the_call() {
    inject! {
        fn sessions(journal: Journal) -> (Session, Factory<Session, UserId>) { pool, session, value UserId = UserId(0) }
        fn from_argument(journal: Journal, user: UserId) -> (Session, Factory<Session, UserId>) { pool, session }
    }
    for (root, sessions) in [
        sessions(Journal::default()),
        from_argument(Journal::default(), UserId(0)),
    ] {
        let user = sessions.create(UserId(5));
        assert_eq!((root.0, user.0), (UserId(0), UserId(5)));
        assert!(Arc::ptr_eq(&root.1, &user.1));
    }
}

#[test]
fn arguments_and_results_may_be_tuples_and_an_argument_may_go_unused() {
    inject! {
        fn sessions(journal: Journal) -> Factory<(Session, String), (String, UserId, bool)> { pool, session }
    }
    let (session, path) = sessions(Journal::default()).create(("/".into(), UserId(3), true));
    assert_eq!((session.0, &*path), (UserId(3), "/"));
}

#[test]
fn an_effect_runs_once_with_the_injector() {
    inject! {
        fn sessions(journal: Journal) -> Factory<Session, UserId> {
            pool, session, invoke |journal: &Journal, _pool: &mut Pool| { journal.note("migrate") },
        }
    }
    let journal = Journal::default();
    sessions(journal.clone()).create(UserId(1));
    assert_eq!(journal.take(), ["pool", "migrate", "session"]);
}

#[test]
fn many_threads_create_at_once() {
    inject! {
        fn sessions(journal: Journal) -> Factory<Session, UserId> { pool, session }
    }
    let sessions = &sessions(Journal::default());
    std::thread::scope(|scope| {
        for user in (0..8).map(UserId) {
            scope.spawn(move || assert_eq!(sessions.create(user).0, user));
        }
    });
}

#[test]
fn shared_values_are_dropped_with_the_last_clone() {
    inject! {
        fn sessions(journal: Journal, pool: Arc<Pool>) -> Factory<Session, UserId> { session }
    }
    let pool = Arc::new(Pool);
    let sessions = sessions(Journal::default(), pool.clone());
    let clone = sessions.clone();
    drop(sessions);
    assert_eq!(Arc::strong_count(&pool), 2);
    drop(clone);
    assert_eq!(Arc::strong_count(&pool), 1);
}
