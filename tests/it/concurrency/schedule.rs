//! What waits for what: effects, failures and the order of cleanups.

use std::io;

use di_core::{AsyncCleanup, Cleanup, inject, provider};

use super::{on_the_clock, sleep};
use crate::journal::Journal;

struct Pool;
struct Users;
struct Mailer;

#[provider]
async fn pool(journal: &Journal) -> (Pool, Cleanup) {
    sleep(2).await;
    (Pool, journal.cleanup("close pool"))
}

#[provider]
async fn migrate(journal: &Journal, _pool: &Pool) {
    sleep(5).await;
    journal.note("migrate");
}

#[provider]
async fn announce(journal: &Journal) {
    sleep(1).await;
    journal.note("announce");
}

#[provider]
async fn users(journal: &Journal, _pool: &Pool) -> Users {
    journal.note("users");
    sleep(1).await;
    Users
}

#[provider]
async fn mailer(journal: &Journal) -> (Mailer, AsyncCleanup) {
    sleep(1).await;
    (Mailer, journal.async_cleanup("close mailer"))
}

#[tokio::test(start_paused = true)]
async fn effects_keep_their_listing_order() {
    inject! {
        #[concurrent]
        async fn start(journal: &Journal) -> Cleanup { pool, migrate, announce }
    }
    let journal = Journal::default();
    let (_cleanup, seconds) = on_the_clock(start(&journal)).await;
    assert_eq!(journal.take(), ["migrate", "announce"]);
    assert_eq!(seconds, 2 + 5 + 1);
}

#[tokio::test(start_paused = true)]
async fn a_migration_precedes_the_repositories_but_not_the_rest() {
    struct Templates;
    inject! {
        #[concurrent]
        async fn start(journal: &Journal) -> (Users, Templates, Cleanup) {
            users, pool, migrate, async || -> Templates { sleep(8).await; Templates },
        }
    }
    let journal = Journal::default();
    let (_started, seconds) = on_the_clock(start(&journal)).await;
    assert_eq!(journal.take(), ["migrate", "users"]);
    assert_eq!(seconds, 2 + 5 + 1);
}

#[tokio::test(start_paused = true)]
async fn an_effect_waits_for_the_takers_that_an_earlier_effect_needed() {
    inject! {
        #[concurrent]
        async fn start(journal: &Journal) -> Cleanup {
            pool, users, invoke |journal: &Journal, _users: &Users| { journal.note("seed") }, migrate,
        }
    }
    let journal = Journal::default();
    let _started = on_the_clock(start(&journal)).await;
    assert_eq!(journal.take(), ["users", "seed", "migrate"]);
}

#[tokio::test(start_paused = true)]
async fn cleanups_reverse_the_order_of_finishing_and_not_of_listing() {
    inject! {
        #[concurrent]
        async fn start(journal: &Journal) -> (Pool, Mailer, AsyncCleanup) { pool, mailer }
    }
    let journal = Journal::default();
    let ((_, _, cleanup), seconds) = on_the_clock(start(&journal)).await;
    cleanup.run().await.unwrap();
    assert_eq!(journal.take(), ["close pool", "close mailer"]);
    assert_eq!(seconds, 2);
}

#[tokio::test(start_paused = true)]
async fn the_first_failure_drops_what_is_in_flight_and_cleans_up_what_finished() {
    struct Slow;
    struct Broken;
    struct BrokenLater;
    inject! {
        #[concurrent]
        async fn start(journal: &Journal) -> io::Result<(Slow, BrokenLater, Broken, Pool, Mailer, AsyncCleanup)> {
            pool,
            mailer,
            async |journal: &Journal| -> Slow {
                let _on_drop = journal.cleanup("drop slow");
                sleep(60).await;
                journal.note("slow finished");
                Slow
            },
            async || -> io::Result<BrokenLater> { sleep(4).await; Err(io::Error::other("later")) },
            async || -> io::Result<Broken> { sleep(3).await; Err(io::Error::other("first")) },
        }
    }
    let journal = Journal::default();
    let (outcome, seconds) = on_the_clock(start(&journal)).await;
    assert_eq!(outcome.err().unwrap().to_string(), "first");
    assert_eq!(journal.take(), ["drop slow", "close pool", "close mailer"]);
    assert_eq!(seconds, 3);
}

#[tokio::test(start_paused = true)]
async fn nothing_starts_after_a_failure() {
    inject! {
        #[concurrent]
        async fn start(journal: &Journal) -> io::Result<(Pool, Users)> {
            || -> io::Result<Pool> { Err(io::Error::other("refused")) },
            |journal: &Journal| -> Users { journal.note("users"); Users },
        }
    }
    let journal = Journal::default();
    assert!(start(&journal).await.is_err());
    assert!(journal.take().is_empty());
}

#[tokio::test(start_paused = true)]
async fn graphs_with_nothing_to_wait_for_finish_at_once() {
    inject! {
        #[concurrent]
        async fn nothing() {}
        #[concurrent]
        async fn argument(port: u16) -> u16 {}
        #[concurrent]
        async fn only_sync(port: u16) -> String { |port: u16| -> String { port.to_string() } }
    }
    assert_eq!(on_the_clock(nothing()).await, ((), 0));
    assert_eq!(on_the_clock(argument(80)).await, (80, 0));
    assert_eq!(on_the_clock(only_sync(80)).await, ("80".to_owned(), 0));
}
