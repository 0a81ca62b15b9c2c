//! Keeps a hidden item from adding diagnostics of its own.
//!
//! An `allow` would clash with a user's `forbid`, so there is none for rustc's lints. Most pass over
//! what another crate's macro wrote, and what they say of a copy of the user's tokens, rustc prints once.

use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, quote, quote_spanned};
use syn::Generics;

/// For an unknown type, rustc offers to add a type parameter to the item around it. With these as
/// its generics, a copy of a signature gets the very same error, which rustc then prints once.
pub fn no_generics_after(name: Span) -> Option<TokenStream> {
    let end = proc_macro::is_available().then(|| Span::from(name.unwrap().end()))?;
    Some(quote_spanned!(end=> <>))
}

/// Clippy takes code that has the user's spans for the user's own.
pub fn allow_clippy() -> TokenStream {
    quote!(#[allow(clippy::all, clippy::pedantic, clippy::nursery)])
}

pub fn inherent_impl(generics: &Generics, ty: &dyn ToTokens, items: &TokenStream) -> TokenStream {
    let (parameters, _, where_clause) = generics.split_for_impl();
    let allow = allow_clippy();
    quote!(#[doc(hidden)] #allow impl #parameters #ty #where_clause { #items })
}
