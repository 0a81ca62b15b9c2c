//! `#[concurrent]` injectors.

mod effects;
mod executors;
mod features;
mod forms;
mod longest_chain;
mod matches;
mod ownership;
mod schedule;
mod wakes;

use std::time::Duration;

use tokio::time::Instant;

/// Sleeps for whole seconds, which the paused clock skips exactly.
async fn sleep(seconds: u64) {
    tokio::time::sleep(Duration::from_secs(seconds)).await;
}

/// The output of `future`, and the seconds that it took on the paused clock.
///
/// A schedule that deadlocks fails here instead of hanging.
async fn on_the_clock<T>(future: impl Future<Output = T>) -> (T, u64) {
    let start = Instant::now();
    let output = tokio::time::timeout(Duration::from_secs(1_000_000), future).await;
    (
        output.expect("the injector is stuck"),
        start.elapsed().as_secs(),
    )
}

/// Passes `value` on, where it is `Send`.
fn require_send<T: Send>(value: T) -> T {
    value
}
