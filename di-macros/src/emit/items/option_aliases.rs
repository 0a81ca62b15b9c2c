//! Aliases for what a provider's `Option`s hold. `di-core`'s `sieve` says why.

use super::lints::no_generics_after;
use crate::{
    carry::names,
    model::{Param, Provider, Reach},
    parse::{Attributes, Typed, mentioned_names},
};
use proc_macro2::TokenStream;
use quote::{ToTokens, quote};

/// `written` has the provider's parameters as they stand in its item, which has the attributes `outer`.
///
/// An alias must add no diagnostic. It has no lint level of its own, which a `forbid` could refuse,
/// and what rustc says of its copy of the type it has said of the original, and so prints once.
pub fn option_aliases<'a>(
    provider: &Provider,
    outer: &Attributes,
    written: impl Iterator<Item = (&'a Attributes, &'a Typed)>,
) -> Vec<TokenStream> {
    let each = |(param, (inner, typed)): (&Param, (&Attributes, &Typed))| {
        provider.aliased_option(param)?;
        // The parameter's own type, as `Self` is not yet replaced in it.
        let spelled = typed
            .syntax_of(typed.ty.core().inside("Option")?.core())
            .filter(|ty| !mentioned_names(ty.to_token_stream()).contains("Self"));
        // A wider one would make the type reachable, and so hide it from the dead-code lint.
        let visibility = if provider.reach == Reach::Everywhere {
            quote!(pub)
        } else {
            quote!(pub(crate))
        };
        let name = names::option_alias(provider, param);
        let (Some(spelled), Some(outer), Some(inner)) =
            (spelled, outer.allowed_again(), inner.allowed_again())
        else {
            // It covers no need, so injectors compare the slow way.
            return Some(quote!(#[doc(hidden)] #visibility type #name = ();));
        };
        let generics = no_generics_after(provider.spot.last);
        Some(quote! {
            #outer #inner #[doc(hidden)]
            #visibility type #name #generics = fn(::core::marker::PhantomData<#spelled>);
        })
    };
    provider
        .params
        .iter()
        .zip(written)
        .filter_map(each)
        .collect()
}
