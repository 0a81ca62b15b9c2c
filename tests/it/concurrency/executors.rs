//! The same injector on three executors, and when its future is `Send`.

use std::cell::Cell;
use std::rc::Rc;
use std::sync::Arc;
use std::thread;

use di_core::{AsyncCleanup, inject, provider};
use futures::channel::oneshot;
use futures::executor::block_on;

use super::require_send;
use crate::journal::{Journal, yield_now};

/// One end of an exchange, which finishes only while the other end runs too.
struct End(oneshot::Sender<u32>, oneshot::Receiver<u32>);

impl End {
    /// Sends from another thread, so that wakes race with polls.
    async fn swap(self, number: u32) -> u32 {
        let Self(sender, receiver) = self;
        thread::spawn(move || sender.send(number));
        receiver.await.unwrap()
    }
}

struct Near(End);
struct Far(End);
struct Client(u32);
struct Server(u32);
struct Link(u32, u32);

#[provider]
mod exchange {
    use super::*;

    #[provider]
    pub fn ends() -> (Near, Far) {
        let (there, back) = (oneshot::channel(), oneshot::channel());
        (Near(End(there.0, back.1)), Far(End(back.0, there.1)))
    }

    #[provider]
    pub async fn client(near: Near, journal: &Journal) -> (Client, AsyncCleanup) {
        (Client(near.0.swap(1).await), journal.async_cleanup("end"))
    }

    #[provider]
    pub async fn server(far: Far, journal: &Journal) -> (Server, AsyncCleanup) {
        (Server(far.0.swap(2).await), journal.async_cleanup("end"))
    }

    #[provider]
    pub fn link(client: &Client, server: Arc<Server>, journal: &Journal) -> (Link, AsyncCleanup) {
        (Link(client.0, server.0), journal.async_cleanup("link"))
    }
}

inject! {
    #[concurrent]
    async fn connect(journal: Journal) -> (Link, AsyncCleanup) { exchange }
}

async fn connect_and_close() {
    let journal = Journal::default();
    let (link, cleanup) = connect(journal.clone()).await;
    assert_eq!((link.0, link.1), (2, 1));
    cleanup.run().await.unwrap();
    assert_eq!(journal.take(), ["link", "end", "end"]);
}

#[tokio::test]
async fn on_tokio_with_one_thread() {
    connect_and_close().await;
}

#[tokio::test(flavor = "multi_thread", worker_threads = 4)]
async fn on_tokio_with_many_threads() {
    let tasks: tokio::task::JoinSet<()> = (0..200).map(|_| connect_and_close()).collect();
    tasks.join_all().await;
}

#[test]
fn on_the_futures_executor() {
    for _ in 0..200 {
        block_on(connect_and_close());
    }
}

#[test]
fn values_need_not_be_send_and_nothing_is_spawned() {
    struct Counter(Cell<u32>);
    struct Home(thread::ThreadId);
    struct Reading(u32);
    inject! {
        #[concurrent]
        async fn local() -> (Home, Reading, Rc<Counter>) {
            || -> Counter { Counter(Cell::new(1)) },
            async |counter: Rc<Counter>| -> Home {
                yield_now().await;
                counter.0.set(2);
                Home(thread::current().id())
            },
            async |counter: &Counter| -> Reading { Reading(counter.0.get()) },
        }
    }
    let (home, reading, counter) = block_on(local());
    assert_eq!(
        (home.0, reading.0, counter.0.get()),
        (thread::current().id(), 1, 2)
    );
}

#[test]
fn a_value_that_is_moved_or_changed_but_never_shared_need_not_be_sync() {
    struct Counter(Cell<u32>);
    struct Total(u32);
    #[provider]
    async fn counter(start: Cell<u32>) -> Counter {
        Counter(start)
    }
    #[provider]
    async fn bump(counter: &mut Counter) {
        *counter.0.get_mut() += 1;
    }
    #[provider]
    async fn total(counter: Counter) -> Total {
        Total(counter.0.get())
    }
    inject! {
        #[concurrent]
        async fn concurrent(start: Cell<u32>) -> Total { counter, bump, total }
        async fn sequential(start: Cell<u32>) -> Total { counter, bump, total }
    }
    assert_eq!(block_on(require_send(concurrent(Cell::new(1)))).0, 2);
    assert_eq!(block_on(require_send(sequential(Cell::new(1)))).0, 2);
}

#[test]
fn an_error_need_not_be_sync_for_the_future_to_be_send() {
    #[provider]
    async fn refuse() -> Result<(Link, AsyncCleanup), Cell<u32>> {
        Err(Cell::new(7))
    }
    inject! {
        #[concurrent]
        async fn concurrent() -> Result<(Link, AsyncCleanup), Cell<u32>> { refuse }
        async fn sequential() -> Result<(Link, AsyncCleanup), Cell<u32>> { refuse }
    }
    assert_eq!(
        block_on(require_send(concurrent())).err(),
        Some(Cell::new(7))
    );
    assert_eq!(
        block_on(require_send(sequential())).err(),
        Some(Cell::new(7))
    );
}
