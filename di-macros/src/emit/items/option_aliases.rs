//! Aliases for what a provider's `Option`s hold. `di-core`'s `sieve` says why.

use super::lints::no_generics_after;
use crate::carry::names;
use crate::model::{Param, Provider, Reach};
use crate::parse::{Attributes, Typed, mentioned_names};
use proc_macro2::TokenStream;
use quote::quote;

/// `typed` is the parameter's type as it was written, and `attributes` are the item's and its own.
///
/// An alias must add no diagnostic. It has no lint level of its own, which a `forbid` could refuse,
/// and what rustc says of its copy of the type it has said of the original, and so prints once.
pub fn option_alias(
    provider: &Provider,
    param: &Param,
    typed: &Typed,
    attributes: [&Attributes; 2],
) -> Option<TokenStream> {
    provider.aliased_option(param)?;
    // The parameter's own type, as `Self` is not yet replaced in it.
    let spelled = typed.syntax_of(typed.ty.core().inside("Option")?.core());
    let spelled = spelled.filter(|ty| !mentioned_names(ty).contains("Self"));
    // A wider one would make the type reachable, and so hide it from the dead-code lint.
    let scope = (provider.reach != Reach::Everywhere).then(|| quote!((crate)));
    let name = names::option_alias(provider, param);
    let (outer, inner) = (attributes[0].allowed_again(), attributes[1].allowed_again());
    if spelled.is_none() || outer.is_none() || inner.is_none() {
        // It covers no need, so injectors compare the slow way.
        return Some(quote!(#[doc(hidden)] pub #scope type #name = ();));
    }
    let generics = no_generics_after(provider.spot.last);
    Some(quote! {
        #outer #inner #[doc(hidden)]
        pub #scope type #name #generics = fn(::core::marker::PhantomData<#spelled>);
    })
}
