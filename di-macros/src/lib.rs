//! The procedural macros behind [`di-core`](https://docs.rs/di-core). Depend on that crate instead.
//!
//! ```text
//! tokens ─parse→ model ─carry→ model ─resolve→ Graph ─plan→ Plan ─emit→ tokens
//! ```
//!
//! The stages, each of which imports only those before it:
//!
//! | module | job |
//! |---|---|
//! | `model` | providers, sets, injectors and types, as written |
//! | `errors` | every mistake, and its wording |
//! | `parse` | tokens to model |
//! | `carry` | the model from one macro call to another |
//! | `graph` | the nodes and uses that the next stages pass on |
//! | `resolve` | which provider serves each need |
//! | `probes` | what matching assumed, as questions for rustc |
//! | `plan` | order, ownership and the concurrent schedule |
//! | `verify` | unused entries, warnings, and the laws that a plan can show |
//! | `emit` | plans and hidden items to tokens |
//! | `expand` | each macro, as a run through the stages |

#![forbid(unsafe_code)]

mod carry;
mod emit;
mod errors;
mod expand;
mod graph;
mod model;
mod parse;
mod plan;
mod probes;
mod resolve;
#[cfg(test)]
mod tests;
mod verify;

use expand::{CallSite, guarded};
use proc_macro::TokenStream;

#[allow(missing_docs, reason = "documented where `di-core` re-exports it")]
#[proc_macro_attribute]
pub fn provider(options: TokenStream, item: TokenStream) -> TokenStream {
    guarded(item.clone().into(), || {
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
    run(input, |input, _| expand::inject(input))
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

#[doc(hidden)]
#[proc_macro]
pub fn __broken_carrier(input: TokenStream) -> TokenStream {
    run(input, |input, _| carry::broken_carrier(input))
}

#[doc(hidden)]
#[proc_macro]
pub fn __by_own_module(input: TokenStream) -> TokenStream {
    run(input, |input, _| carry::by_own_module(input))
}
