//! What has been built is undone when a later provider fails or panics.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;

use di_core::{Cleanup, inject, provider, provider_set};

use crate::events::{Dropped, NO_EVENTS, closing, events_of};

struct Pool {
    _guard: Dropped,
}
struct Queue {
    _guard: Dropped,
}
#[derive(Debug)]
struct Server;

type Started = Result<(Server, Cleanup), &'static str>;

#[provider]
fn pool() -> (Pool, Cleanup) {
    (
        Pool {
            _guard: Dropped("pool"),
        },
        closing("pool"),
    )
}

#[provider]
fn queue(_: &Pool) -> Result<(Queue, Cleanup), &'static str> {
    Ok((
        Queue {
            _guard: Dropped("queue"),
        },
        closing("queue"),
    ))
}

#[provider]
fn failing(_: &Queue) -> Result<Server, &'static str> {
    Err("port in use")
}

#[provider]
fn panicking(_: &Queue) -> Server {
    panic!("bad certificate")
}

provider_set! { resources { pool, queue } }

const ROLLBACK: [&str; 4] = ["drop queue", "drop pool", "close queue", "close pool"];

/// Runs an injector that must fail, and returns its error with the events.
fn failure_of(init: impl FnOnce() -> Started) -> (&'static str, Vec<String>) {
    events_of(|| init().map(|(server, _)| server).unwrap_err())
}

// Wire: PartialCleanup
#[test]
fn an_error_drops_the_values_and_then_runs_their_cleanups() {
    inject! { fn init() -> Result<(Server, Cleanup), &'static str> { resources, failing } }
    let (error, events) = failure_of(init);
    assert_eq!(error, "port in use");
    assert_eq!(events, ROLLBACK);
}

#[test]
fn a_panic_does_the_same_while_unwinding() {
    inject! { fn init() -> Result<(Server, Cleanup), &'static str> { resources, panicking } }
    let (outcome, events) = events_of(|| catch_unwind(|| init().is_ok()));
    assert_eq!(
        outcome.unwrap_err().downcast_ref(),
        Some(&"bad certificate")
    );
    assert_eq!(events, ROLLBACK);
}

#[test]
fn nothing_after_the_failure_is_built_or_cleaned_up() {
    #[provider]
    fn refused() -> Result<Server, &'static str> {
        Err("refused")
    }
    inject! { fn init() -> Result<(Server, Queue, Cleanup), &'static str> { resources, refused } }
    assert_eq!(
        events_of(|| init().is_err()),
        (true, NO_EVENTS.map(String::from).to_vec())
    );
}

#[test]
fn a_shared_value_is_dropped_before_its_cleanup_runs() {
    #[provider]
    fn sharing(_: Arc<Pool>, _: Arc<Pool>, _: &Queue) -> Result<Server, &'static str> {
        Err("refused")
    }
    inject! { fn init() -> Result<(Server, Cleanup), &'static str> { resources, sharing } }
    let (_, mut events) = failure_of(init);
    events[..2].sort();
    assert_eq!(
        events,
        ["drop pool", "drop queue", "close queue", "close pool"]
    );
}

#[test]
fn a_value_entry_is_dropped_before_the_cleanups_run() {
    #[provider]
    fn guarded(_: &Dropped, _: &Pool) -> Result<Server, &'static str> {
        Err("refused")
    }
    inject! {
        fn init() -> Result<(Server, Cleanup), &'static str> { pool, guarded, value Dropped = Dropped("value") }
    }
    assert_eq!(
        failure_of(init).1,
        ["drop pool", "drop value", "close pool"]
    );
}

#[test]
fn the_providers_error_survives_a_cleanup_that_fails() {
    #[provider]
    fn leaky(_: &Queue) -> Cleanup {
        Cleanup::try_new(|| Err("still in use"))
    }
    inject! { fn init() -> Result<(Server, Cleanup), &'static str> { resources, leaky, failing } }
    let (error, events) = failure_of(init);
    assert_eq!(error, "port in use");
    assert_eq!(events, ROLLBACK);
}

#[test]
fn a_cleanup_that_panics_while_unwinding_neither_aborts_nor_stops_the_rest() {
    #[provider]
    fn fragile(_: &Queue) -> Cleanup {
        Cleanup::new(|| panic!("cannot close"))
    }
    inject! { fn init() -> Result<(Server, Cleanup), &'static str> { resources, fragile, panicking } }
    let (outcome, events) = events_of(|| catch_unwind(|| init().is_ok()));
    assert_eq!(
        outcome.unwrap_err().downcast_ref(),
        Some(&"bad certificate")
    );
    assert_eq!(events, ROLLBACK);
}

#[test]
fn a_panic_in_the_results_own_clone_rolls_back() {
    struct Brittle;
    impl Clone for Brittle {
        fn clone(&self) -> Self {
            panic!("cannot clone")
        }
    }
    inject! { fn init(brittle: &Brittle) -> (Pool, Brittle, Cleanup) { pool } }
    let (outcome, events) = events_of(|| catch_unwind(|| drop(init(&Brittle))));
    assert!(outcome.is_err());
    assert_eq!(events, ["drop pool", "close pool"]);
}

#[test]
fn cleanups_pushed_to_an_argument_are_left_to_the_caller() {
    inject! {
        fn with_error(cleanup: &mut Cleanup) -> Result<Server, &'static str> { resources, failing }
        fn with_panic(cleanup: &mut Cleanup) -> Result<Server, &'static str> { resources, panicking }
    }
    for init in [with_error, with_panic] {
        let mut cleanup = Cleanup::default();
        let (outcome, events) = events_of(|| catch_unwind(AssertUnwindSafe(|| init(&mut cleanup))));
        assert!(!matches!(outcome, Ok(Ok(_))));
        assert_eq!(events, ROLLBACK[..2]);
        assert_eq!(events_of(|| cleanup.run().unwrap()).1, ROLLBACK[2..]);
    }
}
