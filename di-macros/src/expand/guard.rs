//! The last defence against a bug of ours.

use crate::errors::Unavailable;
use proc_macro2::{Span, TokenStream};
use quote::ToTokens;
use std::panic::{AssertUnwindSafe, catch_unwind};

/// Turns a panic into an error that asks for a report, and keeps `fallback` so that little else fails.
pub fn guarded(mut fallback: TokenStream, expand: impl FnOnce() -> TokenStream) -> TokenStream {
    catch_unwind(AssertUnwindSafe(expand)).unwrap_or_else(|panic| {
        let message = match (panic.downcast_ref::<&str>(), panic.downcast_ref::<String>()) {
            (Some(&text), _) => text,
            (_, Some(text)) => text,
            _ => "no message",
        };
        let error = Unavailable::Panic(message.into()).at(Span::call_site());
        error.to_tokens(&mut fallback);
        fallback
    })
}
