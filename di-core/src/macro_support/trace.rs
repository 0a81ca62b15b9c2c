//! Spans and warnings. Without the `tracing` feature, each of these does nothing.

pub use imp::*;

#[cfg(feature = "tracing")]
mod imp {
    use crate::CleanupError;
    use core::panic::AssertUnwindSafe;
    use tracing::{Instrument, Span, info_span, instrument::Instrumented, span::EnteredSpan, warn};

    fn provider_span(name: &'static str) -> Span {
        info_span!(target: "di_core", "provider", name)
    }

    fn cleanup_span(name: Option<&'static str>) -> Span {
        info_span!(target: "di_core", "cleanup", name)
    }

    pub fn enter(provider: &'static str) -> EnteredSpan {
        provider_span(provider).entered()
    }

    /// A span is not `UnwindSafe`, and this feature must not take that from an injector's future.
    pub fn instrument<F>(provider: &'static str, future: F) -> AssertUnwindSafe<Instrumented<F>> {
        AssertUnwindSafe(future.instrument(provider_span(provider)))
    }

    pub(crate) fn enter_cleanup(provider: Option<&'static str>) -> EnteredSpan {
        cleanup_span(provider).entered()
    }

    pub(crate) fn instrument_cleanup<F>(
        provider: Option<&'static str>,
        future: F,
    ) -> Instrumented<F> {
        future.instrument(cleanup_span(provider))
    }

    pub(crate) fn discarded(provider: Option<&'static str>) {
        warn!(target: "di_core", provider, "an async cleanup was dropped without being run");
    }

    pub(crate) fn unreported(outcome: Result<(), CleanupError>) {
        if let Err(error) = outcome {
            warn!(target: "di_core", %error, "a cleanup failed with no caller to tell");
        }
    }
}

#[cfg(not(feature = "tracing"))]
mod imp {
    use crate::CleanupError;

    pub struct NoSpan;

    pub(crate) fn enter_cleanup(_provider: Option<&'static str>) -> NoSpan {
        NoSpan
    }

    pub(crate) fn instrument_cleanup<F>(_provider: Option<&'static str>, future: F) -> F {
        future
    }

    pub(crate) fn discarded(_provider: Option<&'static str>) {}

    pub(crate) fn unreported(_outcome: Result<(), CleanupError>) {}
}
