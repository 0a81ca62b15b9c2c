//! Less common results, arguments and captures of factories.

use std::fmt::Display;
use std::io;
use std::rc::Rc;
use std::sync::Arc;

use di_core::{AsyncFactory, Cleanup, Factory, LocalCleanup, inject, provider};

use super::{Pool, Session, UserId, pool, session};
use crate::journal::Journal;

#[test]
fn the_result_takes_any_form() {
    #[provider]
    struct All(
        Factory<Arc<Session>, UserId>,
        Factory<Option<Box<Session>>, UserId>,
        Factory<io::Result<(Session, Cleanup)>, UserId>,
        Factory<UserId, UserId>,
    );
    inject! {
        fn all(journal: Journal) -> All { pool, session, All }
    }
    let (All(shared, optional, fallible, identity), user) = (all(Journal::default()), UserId(1));
    assert_eq!(
        [shared.create(user).0, optional.create(user).unwrap().0],
        [user; 2]
    );
    assert_eq!(
        [fallible.create(user).unwrap().0.0, identity.create(user)],
        [user; 2]
    );
}

#[test]
fn a_collection_as_the_result_shares_its_contributions() {
    inject! {
        fn pools(journal: Journal) -> Factory<Vec<Arc<Pool>>> { collect pool }
    }
    let journal = Journal::default();
    let pools = pools(journal.clone());
    assert_eq!([pools.create(()).len(), pools.create(()).len()], [1, 1]);
    assert_eq!(journal.take(), ["pool"]);
}

#[test]
fn a_decorated_result_is_built_and_decorated_at_each_call() {
    #[provider(decorate)]
    fn checked(journal: &Journal, pool: Pool) -> Pool {
        journal.note("check");
        pool
    }
    inject! {
        fn pools(journal: Journal) -> Factory<Pool> { pool, checked }
    }
    let journal = Journal::default();
    let pools = pools(journal.clone());
    let [Pool, Pool] = [pools.create(()), pools.create(())];
    assert_eq!(journal.take(), ["pool", "check", "pool", "check"]);
}

#[test]
fn a_call_may_return_a_local_cleanup() {
    inject! {
        fn windows() -> Factory<(Pool, LocalCleanup), Rc<Journal>> {
            |journal: Rc<Journal>| -> (Pool, LocalCleanup) { (Pool, LocalCleanup::new(move || journal.note("hide"))) },
        }
    }
    let journal = Journal::default();
    drop(windows().create(Rc::new(journal.clone())));
    assert_eq!(journal.take(), ["hide"]);
}

#[tokio::test]
async fn traits_and_static_references_are_captured_or_passed() {
    #[provider]
    fn label(shown: &dyn Display, unit: &'static str) -> String {
        format!("{shown}{unit}")
    }
    inject! {
        fn boxed(shown: Box<dyn Display + Send + Sync>, unit: &'static str) -> AsyncFactory<String> { label }
        fn opaque(shown: impl Display + Send + Sync + 'static, unit: &'static str) -> Factory<String> { label }
        fn passed(unit: &'static str) -> Factory<String, Box<dyn Display>> { label }
    }
    assert_eq!(boxed(Box::new(1), "m").create(()).await, "1m");
    assert_eq!(opaque(2, "s").create(()), "2s");
    assert_eq!(passed("g").create(Box::new(3)), "3g");
}

#[test]
fn pins_values_and_overrides_reach_into_a_call() {
    inject! {
        fn pinned(journal: Journal, root: UserId) -> Factory<Session, UserId> { pool, session(user = root) }
        fn valued(journal: Journal, id: u32) -> Factory<Session> { pool, session, value UserId = UserId(*id) }
        fn faked(journal: Journal) -> Factory<Session, UserId> { pool, session, override value Pool = Pool }
    }
    let journal = Journal::default();
    assert_eq!(faked(journal.clone()).create(UserId(1)).0, UserId(1));
    assert_eq!(journal.take(), ["session"]);
    assert_eq!(
        pinned(journal.clone(), UserId(0)).create(UserId(2)).0,
        UserId(0)
    );
    assert_eq!(valued(journal, 3).create(()).0, UserId(3));
}

#[test]
fn one_arm_of_a_match_may_hold_a_factory() {
    trait Login {
        fn user(&self) -> Option<UserId>;
    }
    #[provider]
    struct Open(Factory<Session, UserId>);
    #[provider]
    struct Closed;
    impl Login for Open {
        fn user(&self) -> Option<UserId> {
            Some(self.0.create(UserId(1)).0)
        }
    }
    impl Login for Closed {
        fn user(&self) -> Option<UserId> {
            None
        }
    }
    inject! {
        fn login(journal: Journal, open: bool) -> Box<dyn Login> {
            pool, session, Open, Closed, bind Login = match bool { true => Open, false => Closed },
        }
    }
    let journal = Journal::default();
    assert_eq!(login(journal.clone(), false).user(), None);
    assert!(journal.take().is_empty());
    assert_eq!(login(journal, true).user(), Some(UserId(1)));
}
