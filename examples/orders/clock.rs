//! The time, as a need.

use std::time::Instant;

use di_core::provider;

/// Tells how time passes.
pub trait Clock {
    /// The present moment.
    fn now(&self) -> Instant;
}

/// The operating system's monotonic clock.
#[provider(bind = Clock)]
pub struct SystemClock;

impl Clock for SystemClock {
    fn now(&self) -> Instant {
        Instant::now()
    }
}
