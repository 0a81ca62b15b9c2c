//! `AsyncFactory`.

use std::io;
use std::sync::Arc;
use std::time::Duration;

use di_core::{AsyncCleanup, AsyncFactory, Factory, inject, provider};
use tokio::time::{Instant, sleep, timeout};

use super::{Pool, Session, UserId, pool, require_state, session};
use crate::journal::Journal;

struct Transaction;
struct Profile(UserId);

#[provider(scoped)]
async fn transaction(journal: &Journal, _pool: &Pool) -> (Transaction, AsyncCleanup) {
    let mut cleanup = journal.async_cleanup("roll back");
    cleanup.push(journal.cleanup("release"));
    (Transaction, cleanup)
}

#[provider]
async fn profile(user: UserId, _transaction: &Transaction) -> io::Result<Profile> {
    sleep(Duration::from_secs(10)).await;
    (user.0 > 0)
        .then_some(Profile(user))
        .ok_or(io::Error::other("no such user"))
}

inject! {
    fn profiles(journal: Journal) -> AsyncFactory<io::Result<(Profile, AsyncCleanup)>, UserId> {
        pool, transaction, profile,
    }
}

#[tokio::test(start_paused = true)]
async fn calls_on_many_tasks_overlap() {
    let (profiles, start) = (require_state(profiles(Journal::default())), Instant::now());
    let tasks = [1, 2, 3].map(|id| {
        let profiles = profiles.clone();
        tokio::spawn(async move { profiles.create(UserId(id)).await.unwrap().0.0.0 })
    });
    assert_eq!(
        futures::future::try_join_all(tasks).await.unwrap(),
        [1, 2, 3]
    );
    assert_eq!(start.elapsed().as_secs(), 10);
}

#[tokio::test(start_paused = true)]
async fn a_failed_call_awaits_its_cleanups() {
    let journal = Journal::default();
    assert!(profiles(journal.clone()).create(UserId(0)).await.is_err());
    assert_eq!(journal.take(), ["pool", "release", "roll back"]);
}

#[tokio::test(start_paused = true)]
async fn a_cancelled_call_runs_its_sync_cleanups_and_leaves_the_factory_usable() {
    let journal = Journal::default();
    let profiles = profiles(journal.clone());
    assert!(
        timeout(Duration::from_secs(1), profiles.create(UserId(1)))
            .await
            .is_err()
    );
    assert_eq!(journal.take(), ["pool", "release"]);
    assert!(profiles.create(UserId(1)).await.is_ok());
}

#[tokio::test]
async fn an_async_injector_awaits_the_shared_values_of_either_kind_of_factory() {
    inject! {
        async fn both(journal: Journal) -> (Factory<Session, UserId>, AsyncFactory<Session, UserId>) {
            session, async |journal: &Journal| -> Pool { pool(journal) },
        }
    }
    let journal = Journal::default();
    let (now, later) = tokio::spawn(both(journal.clone())).await.unwrap();
    assert!(Arc::ptr_eq(
        &now.create(UserId(1)).1,
        &later.create(UserId(2)).await.1
    ));
    assert_eq!(journal.take(), ["pool", "session", "session"]);
}

#[tokio::test]
async fn a_call_clones_borrows_and_changes_across_awaits() {
    struct Draft(String);
    struct Signed;
    #[provider]
    struct Mailer(AsyncFactory<String, (Draft, UserId)>);
    inject! {
        fn mailer(signature: Vec<char>, mark: char) -> Mailer {
            Mailer,
            async |draft: &mut Draft, signature: &[char]| -> Signed {
                tokio::task::yield_now().await;
                draft.0.extend(signature);
                Signed
            },
            async |draft: Draft, _signed: Signed, user: &UserId, mark: char| -> String {
                format!("{}{mark}{}", draft.0, user.0)
            },
        }
    }
    let mailer = mailer(vec!['b'], '@').0;
    assert_eq!(mailer.create((Draft("a".into()), UserId(1))).await, "ab@1");
    assert_eq!(mailer.create((Draft("c".into()), UserId(2))).await, "cb@2");
}

#[tokio::test]
async fn one_made_by_hand_stands_in_for_a_generated_one() {
    let profiles = AsyncFactory::new(|user| async move { Profile(user) });
    assert_eq!(profiles.create(UserId(4)).await.0, UserId(4));
}
