//! Each macro, as a run through the stages.

mod call_site;
mod implementation;
mod injector;
mod module;
mod provider;
mod set;

pub use call_site::CallSite;
pub use injector::{finish_injector, inject};
pub use provider::provider;
pub use set::{finish_set, provider_set};

use crate::{
    carry::Unreadable,
    diagnostics::{Diagnostic, Spot, report},
    lean::LeanCollect,
};
use proc_macro2::{Span, TokenStream};
use std::panic::{AssertUnwindSafe, catch_unwind};

/// Turns a panic into an error that asks for a report, and keeps `fallback` so that little else fails.
pub fn guarded(fallback: TokenStream, expand: impl FnOnce() -> TokenStream) -> TokenStream {
    catch_unwind(AssertUnwindSafe(expand)).unwrap_or_else(|panic| {
        let literal = panic.downcast_ref::<&str>().copied();
        let message = literal.or_else(|| panic.downcast_ref::<String>().map(String::as_str)).unwrap_or("no message");
        let error = Diagnostic::new(Span::call_site(), format!("di-core {} has a bug: {message}", env!("CARGO_PKG_VERSION")))
            .help("please report it to di-core's maintainers, with this macro call and the providers that it lists");
        fallback.into_iter().chain(report(&[error])).lean_collect()
    })
}

fn incompatible(_: Unreadable, label: &str, spot: Spot) -> Diagnostic {
    Diagnostic::new(spot, format!("`{label}` was defined with an incompatible release of di-core"))
        .help("make both crates depend on the same version; `cargo tree --invert di-core` shows who uses which")
}
