//! Checks each binding where it stands.
//!
//! The check is a constant. An injector lets the bound value's type depend on it, so that if the check
//! fails, rustc does not say so again for each taker.

use super::mentions::mention_type;
use crate::{
    carry::names,
    emit::pieces::{Derefs, assemble, respanned},
    model::{Fingerprint, Form, Provider},
    parse::{Inline, Parameter, Typed, WrittenOptions},
};
use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, quote, quote_spanned};
use syn::{PathArguments, Type, TypeParamBound};

/// How a provider's value can be had, in code that never runs.
pub enum Built<'a> {
    Call(&'a dyn ToTokens, &'a [Parameter]),
    Type(&'a Ident),
    /// It depends on a lifetime that no constant can name.
    Unknown,
}

/// The check of a provider's or an entry's bindings.
pub struct BindingCheck {
    /// They stand outside the constant, or rustc would print its name as a part of theirs.
    pub(super) functions: TokenStream,
    pub(super) constant: TokenStream,
}

impl BindingCheck {
    pub(super) fn new(provider: Fingerprint, bounds: &[&Typed], statements: &TokenStream) -> Self {
        let name = names::binding_check(provider);
        Self {
            functions: bounds
                .iter()
                .enumerate()
                .map(|(at, bound)| check_function(at, bound))
                .collect(),
            constant: quote!(pub const #name: ::core::primitive::usize = { #statements 0 };),
        }
    }

    /// For a function, which has no type to hold the constant.
    pub fn beside(self, provider: Fingerprint) -> [TokenStream; 3] {
        let (
            Self {
                functions,
                constant,
            },
            name,
        ) = (self, names::binding_check(provider));
        [
            quote!(#[doc(hidden)] pub enum #name {}),
            quote!(#[doc(hidden)] pub const #name: ::core::primitive::usize = #name::#name;),
            quote!(const _: () = { #functions impl #name { #constant } };),
        ]
    }
}

/// The function by whose bound the binding at this position is checked. rustc prints its name.
fn check_name(position: usize) -> Ident {
    Ident::new(
        &format!("bind{}", "_again".repeat(position)),
        Span::mixed_site(),
    )
}

fn check_function(position: usize, bound: &Typed) -> TokenStream {
    let name = check_name(position);
    quote!(fn #name<Implementation: ?::core::marker::Sized + #bound>(_: &Implementation) {})
}

fn check_type(position: usize, implementation: &dyn ToTokens) -> TokenStream {
    let name = check_name(position);
    quote!(let _ = #name::<#implementation>;)
}

/// For `bind = Trait` and `decorate = Trait`, if the provider has one.
pub fn check_options(
    provider: &Provider,
    options: &WrittenOptions,
    built: Built,
) -> Option<BindingCheck> {
    let bounds = provider.checks_traits().then(|| options.traits())?;
    let checks = match built {
        Built::Call(path, parameters) => check_call(provider, &bounds, path, parameters),
        Built::Type(ident) => {
            let at_option =
                |bound: &Typed| respanned(ident, ident.span().located_at(bound.spot.first));
            Some(
                bounds
                    .iter()
                    .enumerate()
                    .map(|(at, bound)| check_type(at, &at_option(bound)))
                    .collect(),
            )
        }
        Built::Unknown => None,
    };
    Some(match checks {
        Some(checks) => BindingCheck::new(provider.id, &bounds, &checks),
        None => BindingCheck::new(provider.id, &[], &mention_traits(&bounds)),
    })
}

/// A generic provider is checked where an instance is used. Its traits' imports are still in use.
pub fn mention_options(provider: &Provider, options: &WrittenOptions) -> Option<TokenStream> {
    let mentions = provider
        .is_generic()
        .then(|| mention_traits(&options.traits()))?;
    super::mentions::in_constant(&mentions)
}

fn check_call(
    provider: &Provider,
    bounds: &[&Typed],
    path: &dyn ToTokens,
    parameters: &[Parameter],
) -> Option<TokenStream> {
    let shape = provider.plain_shape();
    // The trait may be meant for what an `Option` or a `Vec` holds.
    let part = shape.parts.first().filter(|part| {
        part.name() != "Option" && !provider.options.flattens && !provider.is_deprecated
    })?;
    let derefs = Derefs(part.form().derefs());
    let checks = bounds.iter().enumerate().map(|(at, bound)| {
        let value = respanned(
            quote!(&#derefs __value),
            Span::call_site().located_at(bound.spot.first),
        );
        let (name, arguments) = (check_name(at), quote_spanned!(bound.spot.first=> (#value)));
        quote!(#name #arguments;)
    });

    // A closure's parameters take any type, and unlike `continue` leave no code unreachable.
    let arguments: Vec<TokenStream> = parameters
        .iter()
        .enumerate()
        .map(|(at, Parameter { cfg, .. })| {
            let name = quote::format_ident!("__argument{at}");
            quote!(#cfg #name)
        })
        .collect();
    let mut pattern = assemble(&shape, vec![quote!(__value)], quote!(_));
    let otherwise = shape.is_fallible.then(|| {
        pattern = quote!(::core::result::Result::Ok(#pattern));
        quote!(else { return })
    });
    let (asyncness, wait) = shape
        .is_async
        .then(|| (quote!(async), quote!(.await)))
        .unzip();
    Some(quote! {
        let _ = #asyncness |#(#arguments),*| {
            let #pattern = #path(#(#arguments),*) #wait #otherwise;
            #(#checks)*
        };
    })
}

fn mention_traits(bounds: &[&Typed]) -> TokenStream {
    let paths = bounds.iter().filter_map(|bound| {
        let Type::TraitObject(object) = &bound.syntax else {
            return None;
        };
        let TypeParamBound::Trait(first) = object.bounds.first()? else {
            return None;
        };
        let mut path = first.path.clone();
        path.segments.last_mut()?.arguments = PathArguments::None;
        Some(path)
    });
    quote!(#(use #paths as _;)*)
}

/// The trait of a `bind` entry, and the types that must have it.
pub(in crate::emit) fn bound_types(inline: &Inline) -> Option<(&Typed, Vec<&Typed>)> {
    match inline {
        Inline::Bind {
            bound,
            implementation,
        } => Some((bound, vec![implementation])),
        Inline::Choice { bound, arms, .. } => {
            Some((bound, arms.iter().map(|arm| &arm.implementation).collect()))
        }
        _ => None,
    }
}

/// Statements that need the function for the entry's trait.
pub(super) fn check_types(implementations: &[&Typed]) -> TokenStream {
    let check = |implementation: &&Typed| {
        let mention = mention_type(implementation)?;
        Some(if implementation.ty.form() == Form::PLAIN {
            check_type(0, implementation)
        } else {
            mention
        })
    };
    implementations.iter().filter_map(check).collect()
}

/// Checks an injector's own binding. One that `is_checked` by its use is only mentioned, so that one
/// mistake gives one error.
pub(in crate::emit) fn check_in_place(
    bound: &Typed,
    implementations: &[&Typed],
    is_checked: bool,
) -> TokenStream {
    let function = check_function(0, bound);
    let checks = if is_checked {
        implementations
            .iter()
            .copied()
            .filter_map(mention_type)
            .collect()
    } else {
        check_types(implementations)
    };
    quote!({ #function #checks })
}
