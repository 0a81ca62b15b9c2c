//! Markers by which an injector can ask about a bound trait that it cannot name.

use super::lints::{inherent_impl, quiet_copy};
use crate::{
    carry::names,
    model::Provider,
    parse::{Typed, WrittenOptions},
};
use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, quote};
use syn::Generics;

/// A unit struct that is `AsRef<T>` just where `T` has the trait.
pub fn trait_marker(name: &Ident, bound: &Typed) -> [TokenStream; 2] {
    let quiet = quiet_copy();
    [
        quote!(#[doc(hidden)] pub struct #name;),
        quote!(#quiet impl<__T: ?::core::marker::Sized + #bound> ::core::convert::AsRef<__T> for #name { fn as_ref(&self) -> &__T { loop {} } }),
    ]
}

fn markers<'a>(
    provider: &'a Provider,
    options: &'a WrittenOptions,
) -> impl Iterator<Item = (Ident, [TokenStream; 2])> {
    provider.marked_traits().map(|(number, _)| {
        let name = names::trait_marker(provider.id, number);
        let items = trait_marker(&name, options.traits()[number]);
        (name, items)
    })
}

/// For a function: beside it.
pub fn markers_beside(provider: &Provider, options: &WrittenOptions) -> Vec<TokenStream> {
    markers(provider, options)
        .flat_map(|(_, items)| items)
        .collect()
}

/// For a struct or a method: as constants of the type, which any import of that brings along.
pub fn markers_on(
    provider: &Provider,
    options: &WrittenOptions,
    generics: &Generics,
    ty: &dyn ToTokens,
) -> Vec<TokenStream> {
    let each = markers(provider, options).map(|(name, [marker, implementation])| {
        let constant = inherent_impl(generics, ty, &quote!(pub const #name: #name = #name;));
        quote!(const _: () = { #marker #implementation #constant };)
    });
    each.collect()
}
