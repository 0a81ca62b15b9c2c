//! Running the cleanup that an injector hands back.

use std::cell::Cell;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::rc::Rc;

use di_core::{Cleanup, LocalCleanup, inject, provider};

use crate::events::{NO_EVENTS, closing, events_of, note};

struct Pool;
struct Queue;
struct Server;

#[provider]
fn pool() -> (Pool, Cleanup) {
    (Pool, closing("pool"))
}

#[provider]
fn queue(_: &Pool) -> (Queue, Cleanup) {
    (Queue, closing("queue"))
}

#[provider]
fn server(_: Queue) -> (Server, Cleanup) {
    (Server, closing("server"))
}

inject! { fn init_queue() -> (Queue, Cleanup) { pool, queue } }

// Wire: Cleanup
#[test]
fn cleanups_wait_for_the_caller_and_run_in_reverse() {
    let ((_, cleanup), events) = events_of(init_queue);
    assert_eq!(events, NO_EVENTS);
    assert_eq!(
        events_of(|| cleanup.run().unwrap()).1,
        ["close queue", "close pool"]
    );
}

#[test]
fn a_dropped_cleanup_runs() {
    assert_eq!(
        events_of(|| drop(init_queue())).1,
        ["close queue", "close pool"]
    );
}

#[test]
fn a_cleanup_may_run_on_another_thread() {
    let (_, cleanup) = init_queue();
    let thread = std::thread::spawn(|| events_of(|| cleanup.run().unwrap()).1);
    assert_eq!(thread.join().unwrap(), ["close queue", "close pool"]);
}

#[test]
fn the_order_is_that_of_finishing_not_of_the_result() {
    #[provider]
    fn owner(_: Pool) -> (Server, Cleanup) {
        (Server, closing("owner"))
    }
    inject! { fn init() -> (Server, Queue, Cleanup) { pool, owner, queue } }
    assert_eq!(
        events_of(|| drop(init())).1,
        ["close owner", "close queue", "close pool"]
    );
}

#[test]
fn an_injector_may_return_only_a_cleanup_or_an_empty_one() {
    inject! {
        fn only() -> Cleanup { pool, invoke queue }
        fn empty(pool: Pool) -> (Pool, Cleanup) {}
    }
    assert_eq!(
        events_of(|| only().run().unwrap()).1,
        ["close queue", "close pool"]
    );
    assert!(empty(Pool).1.run().is_ok());
    assert!(Cleanup::default().run().is_ok());
}

#[test]
fn failures_stop_nothing_and_are_all_named() {
    #[provider]
    fn leaky() -> (Pool, Cleanup) {
        (Pool, Cleanup::try_new(|| Err("still in use")))
    }
    #[provider]
    fn stuck(_: Queue) -> (Server, Cleanup) {
        (
            Server,
            Cleanup::try_new(|| Err(std::io::Error::other("timed out"))),
        )
    }
    inject! { fn init() -> (Server, Cleanup) { leaky, queue, stuck } }
    let (result, events) = events_of(|| init().1.run());
    assert_eq!(events, ["close queue"]);
    let message = result.unwrap_err().to_string();
    assert!(
        message.contains("leaky") && message.contains("stuck") && !message.contains("queue"),
        "{message}"
    );
}

#[test]
fn a_cleanup_that_panics_does_not_stop_the_rest() {
    #[provider]
    fn fragile(_: &Pool) -> (Queue, Cleanup) {
        (Queue, Cleanup::new(|| panic!("cannot close")))
    }
    inject! { fn init() -> (Server, Cleanup) { pool, fragile, server } }
    let (outcome, events) = events_of(|| catch_unwind(AssertUnwindSafe(|| init().1.run())));
    assert!(!matches!(outcome, Ok(Ok(()))), "the panic was swallowed");
    assert_eq!(events, ["close server", "close pool"]);
}

#[test]
fn an_injector_may_serve_as_another_injectors_provider() {
    inject! {
        fn init() -> (Server, Cleanup) { || -> (Queue, Cleanup) { init_queue() }, server }
    }
    assert_eq!(
        events_of(|| drop(init())).1,
        ["close server", "close queue", "close pool"]
    );
}

#[test]
fn a_local_cleanup_holds_what_is_not_send_beside_what_is() {
    #[provider]
    fn local(_: &Pool, closed: Rc<Cell<bool>>) -> (Queue, LocalCleanup) {
        (
            Queue,
            LocalCleanup::new(move || {
                note("close local");
                closed.set(true)
            }),
        )
    }
    inject! { fn init(closed: Rc<Cell<bool>>) -> (Server, LocalCleanup) { pool, local, server } }
    let closed = Rc::new(Cell::new(false));
    let (_, events) = events_of(|| init(closed.clone()).1.run().unwrap());
    assert_eq!(events, ["close server", "close local", "close pool"]);
    assert!(closed.get());
}

#[test]
fn cleanups_may_be_pushed_to_an_argument() {
    inject! { fn init(cleanup: &mut Cleanup) -> Queue { pool, queue } }
    let mut cleanup = closing("earlier");
    assert_eq!(events_of(|| init(&mut cleanup)).1, NO_EVENTS);
    assert_eq!(
        events_of(|| cleanup.run().unwrap()).1,
        ["close queue", "close pool", "close earlier"]
    );
}

#[test]
fn a_cleanup_keeps_its_order_as_it_outgrows_its_room() {
    inject! { fn init() -> (Queue, Cleanup) { pool, queue } }
    let (_, mut cleanup) = init();
    cleanup.push(closing("third"));
    cleanup.push(Cleanup::default());
    cleanup.push(closing("fourth"));
    assert_eq!(
        events_of(|| cleanup.run().unwrap()).1,
        ["close fourth", "close third", "close queue", "close pool"]
    );
}
