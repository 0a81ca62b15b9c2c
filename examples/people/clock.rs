//! The time, behind a trait so that tests can fix it.

use std::time::{SystemTime, UNIX_EPOCH};

use di_core::provider;

/// Tells the time.
pub trait Clock: Send + Sync {
    /// Seconds since the Unix epoch.
    fn unix_time(&self) -> i64;
}

/// The operating system's wall clock.
#[provider(bind = Clock)]
pub struct SystemClock;

impl Clock for SystemClock {
    fn unix_time(&self) -> i64 {
        let since_epoch = SystemTime::now().duration_since(UNIX_EPOCH);
        since_epoch.map_or(0, |time| time.as_secs().cast_signed())
    }
}
