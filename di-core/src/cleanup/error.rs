use crate::{
    error::BoxError,
    macro_support::{trace, unwind},
};
use alloc::vec::Vec;
use core::fmt;

/// The cleanups that failed or panicked, in the order in which they ran.
#[derive(Debug)]
pub struct CleanupError {
    failures: Vec<Failure>,
}

#[derive(Debug)]
struct Failure {
    provider: Option<&'static str>,
    cause: BoxError,
}

impl CleanupError {
    /// Each failure, with its provider's name if an injector collected the cleanup.
    pub fn failures(
        &self,
    ) -> impl Iterator<
        Item = (
            Option<&'static str>,
            &(dyn core::error::Error + Send + Sync + 'static),
        ),
    > {
        self.failures
            .iter()
            .map(|failure| (failure.provider, &*failure.cause))
    }
}

impl fmt::Display for CleanupError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut separator = "";
        for Failure { provider, cause } in &self.failures {
            match provider {
                Some(provider) => write!(f, "{separator}cleanup of `{provider}` failed: {cause}")?,
                None => write!(f, "{separator}cleanup failed: {cause}")?,
            }
            separator = "; ";
        }
        Ok(())
    }
}

impl core::error::Error for CleanupError {
    fn source(&self) -> Option<&(dyn core::error::Error + 'static)> {
        self.failures.first().map(|failure| &*failure.cause as _)
    }
}

/// Collects how each step ended, so that no failure stops the steps after it.
#[derive(Default)]
pub(super) struct Report(Vec<Failure>);

impl Report {
    #[inline]
    pub fn run(
        &mut self,
        provider: Option<&'static str>,
        action: impl FnOnce() -> Result<(), BoxError>,
    ) {
        let _span = trace::enter_cleanup(provider);
        self.record(provider, unwind::catch(action));
    }

    #[inline]
    pub fn record(
        &mut self,
        provider: Option<&'static str>,
        outcome: Result<Result<(), BoxError>, unwind::Panic>,
    ) {
        match outcome {
            Ok(Ok(())) => {}
            Ok(Err(cause)) => self.failed(provider, cause),
            Err(panic) => self.panicked(provider, panic),
        }
    }

    #[cold]
    fn failed(&mut self, provider: Option<&'static str>, cause: BoxError) {
        self.0.push(Failure { provider, cause });
    }

    #[cold]
    fn panicked(&mut self, provider: Option<&'static str>, panic: unwind::Panic) {
        self.failed(provider, panic.describe().into());
    }

    #[inline]
    pub fn finish(self) -> Result<(), CleanupError> {
        if self.0.is_empty() {
            Ok(())
        } else {
            Err(CleanupError { failures: self.0 })
        }
    }
}
