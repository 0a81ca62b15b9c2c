//! Items by which an injector gets at what options name: a marker for each bound trait, and a key.

use super::{bindings::BindingCheck, lints::inherent_impl};
use crate::{
    carry::names,
    model::{Key, Provider},
    parse::{Typed, WrittenOptions},
};
use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, quote};
use syn::Generics;

/// A unit struct that is `AsRef<T>` just where `T` has the trait.
pub fn trait_marker(name: &Ident, bound: &Typed) -> [TokenStream; 2] {
    [
        quote!(#[doc(hidden)] pub struct #name;),
        quote! {
            impl<__T: ?::core::marker::Sized + #bound> ::core::convert::AsRef<__T> for #name {
                fn as_ref(&self) -> &__T { loop {} }
            }
        },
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

/// `Type::Name` is a constant of that type. Any other key's type is unknown, so its module is passed on.
fn key(provider: &Provider, options: &WrittenOptions) -> Option<TokenStream> {
    let (path, name) = (options.key_path.as_ref()?, names::key(provider.id));
    let (root, parent) = (
        &path.leading_colon,
        path.segments.iter().take(path.segments.len() - 1),
    );
    if provider.options.key.as_ref()?.is_of_type() {
        return Some(quote!(#[doc(hidden)] pub const #name: #root #(#parent)::* = #path;));
    }
    let is_relative = root.is_none() && path.segments[0].ident != "crate";
    let (start, parent) = (
        is_relative.then(|| quote!(super::)),
        parent.filter(|segment| segment.ident != "self"),
    );
    // A private import would hide the constant, so it is also taken from where that has it.
    let sources = provider.home.key_modules.iter().map(|module| {
        let start = module
            .first()
            .filter(|first| matches!(first.as_str(), "self" | "super"));
        let steps = start
            .map(|_| "super")
            .into_iter()
            .chain(module.iter().map(String::as_str));
        let steps = steps.filter(|&step| step != "self").map(names::plain);
        quote!(pub use #(#steps::)* *;)
    });
    let mention = (sources.len() > 0).then(|| quote!(const _: () = { let _ = || #path; };));
    Some(quote! {
        #mention
        #[doc(hidden)] pub mod #name { pub use #root #start #(#parent::)* *; #(#sources)* }
    })
}

/// For a function: beside it.
pub fn markers_beside(provider: &Provider, options: &WrittenOptions) -> Vec<TokenStream> {
    markers(provider, options)
        .flat_map(|(_, items)| items)
        .chain(key(provider, options))
        .collect()
}

/// For a struct or a method: as constants of the type, which any import of that brings along.
/// `check` is that of its bindings.
pub fn markers_on(
    provider: &Provider,
    options: &WrittenOptions,
    check: Option<BindingCheck>,
    generics: &Generics,
    ty: &dyn ToTokens,
) -> Vec<TokenStream> {
    let (mut items, mut constants) = check
        .map(|check| (check.functions, check.constant))
        .unwrap_or_default();
    let mut beside = Vec::new();
    for (name, marker) in markers(provider, options) {
        items.extend(marker);
        constants.extend(quote!(pub const #name: #name = #name;));
    }
    if provider.options.key.as_ref().is_some_and(Key::is_of_type) {
        constants.extend(key(provider, options));
    } else {
        beside.extend(key(provider, options));
    }
    if !constants.is_empty() {
        let constants = inherent_impl(generics, ty, &constants);
        beside.push(quote!(const _: () = { #items #constants };));
    }
    beside
}
