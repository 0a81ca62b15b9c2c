//! `Factory` and `AsyncFactory`: what is built for each call, and what is shared.

mod asynchronous;
mod captured_maps;
mod features;
mod forms;
mod nested;
mod scopes;

use std::sync::Arc;

use di_core::provider;

use crate::journal::Journal;

struct Pool;
#[derive(Clone, Copy, Debug, PartialEq)]
struct UserId(u32);
struct Session(UserId, Arc<Pool>);

#[provider]
fn pool(journal: &Journal) -> Pool {
    journal.note("pool");
    Pool
}

#[provider]
fn session(journal: &Journal, user: UserId, pool: Arc<Pool>) -> Session {
    journal.note("session");
    Session(user, pool)
}

/// Passes `value` on, where it would fit in a web framework's state.
fn require_state<T: Clone + Send + Sync + 'static>(value: T) -> T {
    value
}
