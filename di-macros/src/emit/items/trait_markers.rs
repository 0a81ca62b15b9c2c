//! Items by which an injector gets at what options name: a marker for each bound trait, and a key.

use super::bindings::{Built, check_options, mention_options};
use super::lints::inherent_impl;
use super::mentions::mention_aliases;
use crate::carry::names;
use crate::model::{Key, Provider};
use crate::parse::{Function, Typed, WrittenOptions};
use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, quote};
use syn::Generics;

/// A unit struct that is `AsRef<T>` just where `T` has the trait.
pub fn trait_marker(name: &Ident, bound: &Typed) -> Vec<TokenStream> {
    let implementation = quote! {
        impl<__T: ?::core::marker::Sized + #bound> ::core::convert::AsRef<__T> for #name {
            fn as_ref(&self) -> &__T { loop {} }
        }
    };
    vec![quote!(#[doc(hidden)] pub struct #name;), implementation]
}

/// Adds the items of each marker to `items`, and returns the markers' names.
fn markers(
    provider: &Provider,
    options: &WrittenOptions,
    items: &mut Vec<TokenStream>,
) -> Vec<Ident> {
    let mut markers = Vec::new();
    for (number, bound) in provider.bound_traits().iter().enumerate() {
        if provider.has_marker(bound) {
            let name = names::trait_marker(provider.id, number);
            items.append(&mut trait_marker(&name, options.traits()[number]));
            markers.push(name);
        }
    }
    markers
}

/// `Type::Name` is a constant of that type. Any other key's type is unknown, so its module is passed on.
fn key(provider: &Provider, options: &WrittenOptions) -> Option<TokenStream> {
    let (path, name) = (options.key_path.as_ref()?, names::key(provider.id));
    if provider.options.key.as_ref()?.is_of_type() {
        let mut parent = path.clone();
        parent.segments.pop();
        parent.segments.pop_punct();
        return Some(quote!(#[doc(hidden)] pub const #name: #parent = #path;));
    }
    let mut module = path.leading_colon.to_token_stream();
    if module.is_empty() && path.segments[0].ident != "crate" {
        module = quote!(super::);
    }
    for at in 0..path.segments.len() - 1 {
        let segment = &path.segments[at];
        if segment.ident != "self" {
            module.extend(quote!(#segment::));
        }
    }
    // A private import would hide the constant, so it is also taken from where that has it.
    let mut sources = TokenStream::new();
    for source in &provider.home.key_modules {
        let mut steps = TokenStream::new();
        if let Some("self" | "super") = source.first().map(String::as_str) {
            steps = quote!(super::);
        }
        for step in source {
            if step != "self" {
                let step = names::plain(step);
                steps.extend(quote!(#step::));
            }
        }
        sources.extend(quote!(pub use #steps *;));
    }
    let mention = (!sources.is_empty()).then(|| quote!(const _: () = { let _ = || #path; };));
    Some(quote!(#mention #[doc(hidden)] pub mod #name { pub use #module *; #sources }))
}

/// All that a function's options need, beside it.
pub fn options_beside(
    provider: &Provider,
    options: &WrittenOptions,
    function: &Function,
) -> Vec<TokenStream> {
    let built = Built::Call(function.ident(), &function.parameters);
    let check = check_options(provider, options, built);
    let mut items = check.map_or(Vec::new(), |check| check.beside(provider.id));
    items.extend(mention_options(provider, options));
    items.extend(mention_aliases(provider, options));
    markers(provider, options, &mut items);
    items.extend(key(provider, options));
    items
}

/// The same for a struct or a method: as constants of the type, which any import of that brings along.
pub fn options_on(
    provider: &Provider,
    options: &WrittenOptions,
    built: Built,
    generics: &Generics,
    ty: &dyn ToTokens,
) -> Vec<TokenStream> {
    let (mut items, mut constants) = match check_options(provider, options, built) {
        Some(check) => (vec![check.functions], check.constant),
        None => Default::default(),
    };
    for name in &markers(provider, options, &mut items) {
        constants.extend(quote!(pub const #name: #name = #name;));
    }
    let mut beside = Vec::new();
    if provider.options.key.as_ref().is_some_and(Key::is_of_type) {
        constants.extend(key(provider, options));
    } else {
        beside.extend(key(provider, options));
    }
    if !constants.is_empty() {
        let constants = inherent_impl(generics, ty, &constants);
        beside.push(quote!(const _: () = { #(#items)* #constants };));
    }
    beside.extend(mention_options(provider, options));
    beside.extend(mention_aliases(provider, options));
    beside
}
