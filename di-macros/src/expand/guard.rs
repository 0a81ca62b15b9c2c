//! The last defence against a bug of ours.

use crate::errors::{Unavailable, report};
use proc_macro2::{Span, TokenStream};
use std::panic::{AssertUnwindSafe, catch_unwind};

/// Turns a panic into an error that asks for a report, and keeps `fallback` so that little else fails.
pub fn guarded(mut fallback: TokenStream, expand: impl FnOnce() -> TokenStream) -> TokenStream {
    catch_unwind(AssertUnwindSafe(expand)).unwrap_or_else(|panic| {
        let literal = panic.downcast_ref::<&str>().map(|&text| text.to_owned());
        let message = literal
            .or_else(|| panic.downcast_ref().cloned())
            .unwrap_or_else(|| "no message".into());
        fallback.extend(report(&[
            Unavailable::Panic { message }.at(Span::call_site())
        ]));
        fallback
    })
}
