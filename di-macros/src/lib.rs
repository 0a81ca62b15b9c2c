//! The procedural macros behind [`di-core`](https://docs.rs/di-core). Depend on that crate instead.
//!
//! The stages, each of which imports only those before it:
//!
//! | module | job |
//! |---|---|
//! | `lean` | collections that are cheap to compile |
//! | `diagnostics` | errors, and their text |
//! | `model` | providers, sets and injectors, without tokens |
//! | `code` | a lean way to make tokens |
//! | `syntax` | tokens to model |
//! | `carry` | the model from one macro call to another |
//! | `graph` | model to plan: match, check, order, plan ownership |
//! | `emit` | plans and hidden items to tokens |
//! | `expand` | each macro, as a run through the stages |

#![forbid(unsafe_code)]

mod carry;
mod code;
mod diagnostics;
mod emit;
mod expand;
mod graph;
mod lean;
mod model;
mod syntax;
#[cfg(test)]
mod tests;

use expand::{CallSite, guarded};
use proc_macro::TokenStream;

#[allow(missing_docs, reason = "documented where `di-core` re-exports it")]
#[proc_macro_attribute]
pub fn provider(options: TokenStream, item: TokenStream) -> TokenStream {
    let fallback = item.clone().into();
    guarded(fallback, || {
        expand::provider(options.into(), item.into(), &CallSite::here())
    })
    .into()
}

fn run(
    input: TokenStream,
    expand: fn(proc_macro2::TokenStream, &CallSite) -> proc_macro2::TokenStream,
) -> TokenStream {
    guarded(proc_macro2::TokenStream::new(), || {
        expand(input.into(), &CallSite::here())
    })
    .into()
}

#[doc(hidden)]
#[proc_macro]
pub fn __provider_set(input: TokenStream) -> TokenStream {
    run(input, expand::provider_set)
}

#[doc(hidden)]
#[proc_macro]
pub fn __finish_set(input: TokenStream) -> TokenStream {
    run(input, expand::finish_set)
}

#[doc(hidden)]
#[proc_macro]
pub fn __inject(input: TokenStream) -> TokenStream {
    run(input, expand::inject)
}

#[doc(hidden)]
#[proc_macro]
pub fn __finish_injector(input: TokenStream) -> TokenStream {
    run(input, expand::finish_injector)
}

#[doc(hidden)]
#[proc_macro]
pub fn __define_chunk(input: TokenStream) -> TokenStream {
    run(input, |input, _| carry::define_chunk(input))
}
