//! Keeps a hidden item from adding diagnostics of its own.

use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, quote, quote_spanned};
use syn::Generics;

/// Lints that would repeat, for a copy of a signature, what they said of the original.
pub fn quiet_copy() -> TokenStream {
    quote! { #[doc(hidden)] #[allow(private_interfaces, private_bounds, deprecated, unused_parens, clippy::all, clippy::pedantic, clippy::nursery)] }
}

/// For code that never runs. Not `dead_code`: allowing that would keep alive whatever it mentions.
pub fn quiet_check() -> TokenStream {
    quote! { #[allow(unreachable_code, unused_parens, irrefutable_let_patterns, deprecated, clippy::all, clippy::pedantic, clippy::nursery)] }
}

/// For an unknown type, rustc offers to add a type parameter to the item around it. With these as
/// its generics, a copy of a signature gets the very same error, which rustc then prints once.
pub fn no_generics_after(name: Span) -> Option<TokenStream> {
    let end = proc_macro::is_available().then(|| Span::from(name.unwrap().end()))?;
    Some(quote_spanned!(end=> <>))
}

pub fn inherent_impl(generics: &Generics, ty: &dyn ToTokens, items: &TokenStream) -> TokenStream {
    let (quiet, (parameters, _, where_clause)) = (quiet_copy(), generics.split_for_impl());
    quote!(#quiet impl #parameters #ty #where_clause { #items })
}
