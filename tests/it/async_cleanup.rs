//! `AsyncCleanup`, `LocalCleanup`, and the cleanup that the caller holds.

use std::cell::RefCell;
use std::future::pending;
use std::io;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::rc::Rc;
use std::time::Duration;

use di_core::{AsyncCleanup, Cleanup, LocalCleanup, inject, provider};
use futures::executor::block_on;

use crate::journal::{Journal, quiet_panic};

struct File;
struct Socket;
struct Server;

#[provider]
fn open(journal: &Journal) -> (File, Cleanup) {
    (File, journal.cleanup("close file"))
}

#[provider]
async fn connect(journal: &Journal, _file: &File) -> (Socket, AsyncCleanup) {
    (Socket, journal.async_cleanup("close socket"))
}

#[provider]
fn serve(journal: &Journal, _socket: Socket) -> (Server, Cleanup) {
    (Server, journal.cleanup("stop server"))
}

inject! {
    async fn start(journal: &Journal) -> (Server, AsyncCleanup) { open, connect, serve }
}

#[tokio::test]
async fn sync_and_async_members_run_in_reverse_on_another_task() {
    let journal = Journal::default();
    let (Server, cleanup) = start(&journal).await;
    assert!(journal.take().is_empty());
    tokio::spawn(cleanup.run()).await.unwrap().unwrap();
    assert_eq!(
        journal.take(),
        ["stop server", "close socket", "close file"]
    );
}

#[test]
fn a_drop_runs_the_sync_members_and_discards_the_async_ones() {
    let journal = Journal::default();
    drop(block_on(start(&journal)));
    assert_eq!(journal.take(), ["stop server", "close file"]);
}

#[test]
fn empty_cleanups_succeed() {
    assert!(block_on(AsyncCleanup::default().run()).is_ok());
    assert!(LocalCleanup::default().run().is_ok());
}

#[test]
fn an_async_cleanup_may_be_returned_where_all_members_are_sync() {
    inject! {
        fn file(journal: &Journal) -> (File, AsyncCleanup) { open }
    }
    let journal = Journal::default();
    block_on(file(&journal).1.run()).unwrap();
    assert_eq!(journal.take(), ["close file"]);
}

#[test]
fn a_sync_injector_that_cannot_fail_hands_back_async_cleanups() {
    inject! {
        fn flusher(journal: &Journal) -> AsyncCleanup {
            invoke |journal: &Journal| -> AsyncCleanup { journal.async_cleanup("flush") },
        }
    }
    let journal = Journal::default();
    block_on(flusher(&journal).run()).unwrap();
    assert_eq!(journal.take(), ["flush"]);
}

#[test]
fn an_injector_used_as_a_provider_keeps_its_cleanups_in_place() {
    inject! {
        async fn outer(journal: &Journal) -> (Server, AsyncCleanup) {
            invoke |journal: &Journal| -> Cleanup { journal.cleanup("first in") },
            async |journal: &Journal| -> (Server, AsyncCleanup) { start(journal).await },
        }
    }
    let journal = Journal::default();
    block_on(block_on(outer(&journal)).1.run()).unwrap();
    assert_eq!(
        journal.take(),
        ["stop server", "close socket", "close file", "first in"]
    );
    drop(block_on(outer(&journal)));
    assert_eq!(journal.take(), ["stop server", "close file", "first in"]);
}

#[test]
fn the_error_names_every_provider_whose_cleanup_failed() {
    #[provider]
    fn uploader() -> AsyncCleanup {
        AsyncCleanup::try_new(async { Err(io::Error::other("bucket is gone")) })
    }
    #[provider]
    fn spooler() -> Cleanup {
        Cleanup::try_new(|| Err(io::Error::other("disk is full")))
    }
    #[provider]
    fn mailer() -> AsyncCleanup {
        AsyncCleanup::new(async { quiet_panic("queue is corrupt") })
    }
    inject! {
        fn jobs() -> AsyncCleanup { uploader, spooler, mailer }
    }
    let message = block_on(jobs().run()).unwrap_err().to_string();
    for part in [
        "uploader",
        "bucket is gone",
        "spooler",
        "disk is full",
        "mailer",
        "queue is corrupt",
    ] {
        assert!(message.contains(part), "{message}");
    }
}

#[tokio::test(start_paused = true)]
async fn the_callers_cleanup_survives_a_time_out() {
    inject! {
        async fn hang(journal: &Journal, cleanup: &mut AsyncCleanup) -> Server {
            open, connect, async |_socket: Socket| -> Server { pending().await },
        }
    }
    let (journal, mut cleanup) = (Journal::default(), AsyncCleanup::default());
    cleanup.push(journal.async_cleanup("the caller's own"));
    let start = tokio::time::timeout(Duration::from_secs(5), hang(&journal, &mut cleanup));
    assert!(start.await.is_err());
    assert!(journal.take().is_empty());
    cleanup.run().await.unwrap();
    assert_eq!(
        journal.take(),
        ["close socket", "close file", "the caller's own"]
    );
}

#[test]
fn the_callers_sync_cleanup_is_left_to_the_caller_after_an_error_or_a_panic() {
    inject! {
        fn fail(journal: &Journal, panics: bool, cleanup: &mut Cleanup) -> io::Result<Server> {
            open,
            |_file: File, panics: bool| -> io::Result<Server> {
                if panics { quiet_panic("no port") } else { Err(io::Error::other("no port")) }
            },
        }
    }
    let (journal, mut cleanup) = (Journal::default(), Cleanup::default());
    assert!(fail(&journal, false, &mut cleanup).is_err());
    assert!(catch_unwind(AssertUnwindSafe(|| fail(&journal, true, &mut cleanup))).is_err());
    assert!(journal.take().is_empty());
    cleanup.run().unwrap();
    assert_eq!(journal.take(), ["close file", "close file"]);
}

#[test]
fn a_local_cleanup_holds_closures_that_are_not_send_beside_ones_that_are() {
    #[provider]
    fn window(
        journal: &Journal,
        title: Rc<RefCell<String>>,
        _file: &File,
    ) -> (Server, LocalCleanup) {
        let journal = journal.clone();
        (
            Server,
            LocalCleanup::new(move || journal.note(title.take())),
        )
    }
    inject! {
        fn show(journal: &Journal, title: Rc<RefCell<String>>) -> (Server, LocalCleanup) { open, window }
        fn show_into(journal: &Journal, title: Rc<RefCell<String>>, cleanup: &mut LocalCleanup) -> Server { open, window }
    }
    let (journal, title) = (Journal::default(), || {
        Rc::new(RefCell::new("hide".to_owned()))
    });
    show(&journal, title()).1.run().unwrap();
    assert_eq!(journal.take(), ["hide", "close file"]);

    let mut cleanup = LocalCleanup::default();
    show_into(&journal, title(), &mut cleanup);
    assert!(journal.take().is_empty());
    drop(cleanup);
    assert_eq!(journal.take(), ["hide", "close file"]);
}

#[test]
fn a_failing_local_cleanup_is_named_and_does_not_stop_the_rest() {
    #[provider]
    fn tray(_file: &File) -> LocalCleanup {
        let reason = Rc::new("no display");
        LocalCleanup::try_new(move || Err(io::Error::other(*reason)))
    }
    inject! {
        fn show(journal: &Journal) -> LocalCleanup { open, tray }
    }
    let journal = Journal::default();
    let message = show(&journal).run().unwrap_err().to_string();
    assert!(
        message.contains("tray") && message.contains("no display"),
        "{message}"
    );
    assert_eq!(journal.take(), ["close file"]);
}
