//! An effect precedes every other taker of what it takes, in whatever form they take it.

use std::sync::Arc;

use di_core::{inject, provider};

use super::{on_the_clock, require_send, sleep};
use crate::journal::Journal;

trait Store: Send + Sync {}

#[derive(Clone)]
struct Pool;
struct Users;

impl Store for Pool {}

#[provider(bind = Store)]
async fn pool() -> Pool {
    Pool
}

async fn migrated(journal: &Journal) {
    sleep(5).await;
    journal.note("migrate");
}

fn users(journal: &Journal) -> Users {
    journal.note("users");
    Users
}

/// A test in which the effect takes the pool as `$effect`, and the repository as `$repository`.
macro_rules! effect_comes_first {
    ($($name:ident: $effect:ty, $repository:ty;)*) => {$(
        #[tokio::test(start_paused = true)]
        async fn $name() {
            inject! {
                #[concurrent]
                async fn start(first: &Journal, second: Journal) -> Users {
                    pool,
                    |second: Journal, _pool: $repository| -> Users { users(&second) },
                    invoke async |first: &Journal, _pool: $effect| { migrated(first).await },
                }
            }
            let journal = Journal::default();
            on_the_clock(require_send(start(&journal, journal.clone()))).await;
            assert_eq!(journal.take(), ["migrate", "users"]);
        }
    )*};
}

effect_comes_first! {
    borrow_before_move: &Pool, Pool;
    borrow_before_share: &Pool, Arc<Pool>;
    borrow_before_binding: &Pool, Box<dyn Store>;
    borrow_before_option: &Pool, Option<&Pool>;
    binding_before_borrow: &dyn Store, &Pool;
    share_before_share: Arc<Pool>, Arc<dyn Store>;
    clone_before_move: Pool, Pool;
    clone_before_share: Pool, Arc<Pool>;
    change_before_share: &mut Pool, Arc<dyn Store>;
    changed_binding_before_move: &mut dyn Store, Pool;
}
