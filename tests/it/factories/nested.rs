//! Factories inside factories, and lazies beside them.

use std::sync::Arc;

use di_core::{AsyncFactory, Factory, Lazy, inject, provider};

use super::{Pool, Session, UserId, pool, session};
use crate::journal::Journal;

struct Message(&'static str);
struct Reply(String, Arc<Session>);

#[provider]
fn reply(message: Message, session: Arc<Session>, _pool: &Pool) -> Reply {
    Reply(format!("{} {}", message.0, session.0.0), session)
}

#[provider]
struct Connection {
    replies: Factory<Reply, Message>,
}

#[test]
fn an_inner_factory_shares_the_values_of_the_call_that_made_it() {
    inject! {
        fn server(journal: Journal) -> Factory<Connection, UserId> { pool, session, reply, Connection }
    }
    let journal = Journal::default();
    let server = server(journal.clone());
    let [one, two] = [1, 2].map(|id| server.create(UserId(id)).replies);
    assert_eq!(journal.take(), ["pool", "session", "session"]);
    drop(server);
    let [a, b, c] = [
        one.create(Message("a")),
        one.create(Message("b")),
        two.create(Message("c")),
    ];
    assert_eq!([a.0, b.0, c.0], ["a 1", "b 1", "c 2"]);
    assert!(Arc::ptr_eq(&a.1, &b.1) && Arc::ptr_eq(&a.1.1, &c.1.1));
    assert!(journal.take().is_empty());
}

#[tokio::test]
async fn a_factory_may_return_a_factory_of_either_kind() {
    inject! {
        fn sync_outside(journal: Journal) -> Factory<AsyncFactory<Reply, Message>, UserId> { pool, session, reply }
        fn sync_inside(journal: Journal) -> AsyncFactory<Factory<Reply, Message>, UserId> { pool, session, reply }
    }
    let replies = sync_outside(Journal::default()).create(UserId(1));
    assert_eq!(replies.create(Message("a")).await.0, "a 1");
    let replies = sync_inside(Journal::default()).create(UserId(2)).await;
    assert_eq!(replies.create(Message("b")).0, "b 2");
}

#[test]
fn an_inner_argument_shadows_the_outer_one() {
    inject! {
        fn impersonate(journal: Journal) -> Factory<(Session, Factory<Session, UserId>), UserId> { pool, session }
    }
    let (own, others) = impersonate(Journal::default()).create(UserId(1));
    assert_eq!((own.0, others.create(UserId(2)).0), (UserId(1), UserId(2)));
}

#[test]
fn a_lazy_that_needs_the_argument_belongs_to_its_call() {
    #[provider]
    struct Handler(Lazy<Session>);
    inject! {
        fn handlers(journal: Journal) -> Factory<Handler, UserId> { pool, session, Handler }
    }
    let journal = Journal::default();
    let handlers = handlers(journal.clone());
    let [one, two, _never_used] = [1, 2, 3].map(|id| handlers.create(UserId(id)).0);
    assert_eq!(
        [two.get().0, one.get().0, one.get().0],
        [2, 1, 1].map(UserId)
    );
    assert_eq!(journal.take(), ["pool", "session", "session"]);
}

#[test]
fn a_lazy_that_needs_nothing_of_the_call_is_shared_by_all_calls() {
    #[provider]
    struct Handler(Lazy<Pool>);
    inject! {
        fn handlers(journal: Journal) -> Factory<Handler> { pool, Handler }
    }
    let journal = Journal::default();
    let handlers = handlers(journal.clone());
    let [one, two] = [handlers.create(()).0, handlers.create(()).0];
    assert!(journal.take().is_empty());
    assert!(std::ptr::eq(one.get(), two.get()));
    assert_eq!(journal.take(), ["pool"]);
}

#[test]
fn a_lazy_factory_builds_its_shared_values_on_first_use() {
    inject! {
        fn sessions(journal: Journal) -> Lazy<Factory<Session, UserId>> { pool, session }
    }
    let journal = Journal::default();
    let sessions = sessions(journal.clone());
    assert!(journal.take().is_empty());
    assert_eq!(sessions.get().create(UserId(1)).0, UserId(1));
    assert_eq!(journal.take(), ["pool", "session"]);
}
