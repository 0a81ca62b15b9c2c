use super::{
    error::{CleanupError, Report},
    stack::Stack,
    synchronous::{self, Cleanup},
};
use crate::{
    error::BoxError,
    macro_support::{trace, unwind},
};
use alloc::boxed::Box;
use core::{fmt, mem, pin::Pin};

enum Action {
    Sync(synchronous::Action),
    Async(Pin<Box<dyn Future<Output = Result<(), BoxError>> + Send>>),
}

/// A [`Cleanup`] whose steps may be futures. It can hold `Cleanup`s too.
///
/// `Drop` cannot await, so a dropped `AsyncCleanup` runs its synchronous steps and **discards** the
/// others: always [`run`](Self::run) it. An injector that may be cancelled should take
/// `&mut AsyncCleanup` in place of returning one, so that the steps outlive its future.
#[must_use = "call `.run().await`: dropping this discards its async steps"]
#[derive(Default)]
pub struct AsyncCleanup(Stack<Action>);

impl AsyncCleanup {
    /// A cleanup that cannot fail.
    pub fn new(action: impl Future<Output = ()> + Send + 'static) -> Self {
        Self::try_new(async {
            action.await;
            Ok::<(), BoxError>(())
        })
    }

    /// A cleanup that can fail.
    pub fn try_new<E>(action: impl Future<Output = Result<(), E>> + Send + 'static) -> Self
    where
        E: Into<Box<dyn core::error::Error + Send + Sync>>,
    {
        let action = async { action.await.map_err(Into::into) };
        Self(Stack::One(Action::Async(Box::pin(action))))
    }

    /// Adds `other`, to run before the steps that are already here.
    pub fn push(&mut self, other: impl Into<Self>) {
        self.0
            .append(mem::take(&mut other.into().0), None, |action| action);
    }

    /// Runs every step, one after another.
    ///
    /// # Errors
    ///
    /// Names each provider whose cleanup failed or panicked.
    pub async fn run(mut self) -> Result<(), CleanupError> {
        let mut report = Report::default();
        while let Some(step) = self.0.pop() {
            match step.action {
                Action::Sync(action) => report.run(step.provider, action),
                Action::Async(action) => {
                    let action = trace::instrument_cleanup(step.provider, action);
                    report.record(step.provider, unwind::catch_async(action).await);
                }
            }
        }
        report.finish()
    }

    #[doc(hidden)]
    pub fn with_capacity(steps: usize) -> Self {
        Self(Stack::with_capacity(steps))
    }

    #[doc(hidden)]
    pub fn push_from(&mut self, provider: &'static str, other: impl Into<Self>) {
        self.0
            .append(mem::take(&mut other.into().0), Some(provider), |action| {
                action
            });
    }

    /// Ends an injector. One that succeeded has taken the steps away; any that remain roll back.
    #[doc(hidden)]
    pub async fn roll_back<T>(self, outcome: Result<T, unwind::Panic>) -> T {
        trace::unreported(self.run().await);
        outcome.unwrap_or_else(|panic| panic.resume())
    }
}

impl Drop for AsyncCleanup {
    fn drop(&mut self) {
        let mut report = Report::default();
        while let Some(step) = self.0.pop() {
            match step.action {
                Action::Sync(action) => report.run(step.provider, action),
                Action::Async(_) => trace::discarded(step.provider),
            }
        }
        trace::unreported(report.finish());
    }
}

impl From<Cleanup> for AsyncCleanup {
    fn from(cleanup: Cleanup) -> Self {
        let mut converted = Self::default();
        converted.0.append(cleanup.into_stack(), None, Action::Sync);
        converted
    }
}

impl fmt::Debug for AsyncCleanup {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("AsyncCleanup")
            .field("steps", &self.0.len())
            .finish()
    }
}
