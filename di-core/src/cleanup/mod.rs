//! Cleanups: stacks of steps that run once each, last pushed first.

mod asynchronous;
mod error;
mod stack;
mod synchronous;

pub use asynchronous::AsyncCleanup;
pub use error::CleanupError;
pub use synchronous::{Cleanup, LocalCleanup};
