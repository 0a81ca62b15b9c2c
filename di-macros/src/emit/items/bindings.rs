//! Checks each binding where it stands.
//!
//! The check is a constant. An injector lets the bound value's type depend on it, so that if the check
//! fails, rustc does not say so again for each taker.

use super::mentions::{in_constant, mention_types};
use crate::carry::names;
use crate::emit::pieces::{Derefs, assemble, commas, respanned};
use crate::model::{Fingerprint, Form, Provider};
use crate::parse::{Parameter, Typed, WrittenOptions};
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
        let (name, mut functions) = (names::binding_check(provider), TokenStream::new());
        for (at, bound) in bounds.iter().enumerate() {
            functions.extend(check_function(at, bound));
        }
        let constant = quote!(pub const #name: ::core::primitive::usize = { #statements 0 };);
        Self {
            functions,
            constant,
        }
    }

    /// For a function, which has no type to hold the constant.
    pub fn beside(self, provider: Fingerprint) -> Vec<TokenStream> {
        let (functions, constant) = (self.functions, self.constant);
        let name = names::binding_check(provider);
        vec![
            quote!(#[doc(hidden)] pub enum #name {}),
            quote!(#[doc(hidden)] pub const #name: ::core::primitive::usize = #name::#name;),
            quote!(const _: () = { #functions impl #name { #constant } };),
        ]
    }
}

/// The function by whose bound the binding at this position is checked. rustc prints its name.
fn check_name(position: usize) -> Ident {
    let name = format!("bind{}", "_again".repeat(position));
    Ident::new(&name, Span::mixed_site())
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
            let mut checks = TokenStream::new();
            for (at, bound) in bounds.iter().enumerate() {
                let at_option = respanned(ident, ident.span().located_at(bound.spot.first));
                checks.extend(check_type(at, &at_option));
            }
            Some(checks)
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
    provider
        .is_generic()
        .then(|| in_constant(&mention_traits(&options.traits())))?
}

fn check_call(
    provider: &Provider,
    bounds: &[&Typed],
    path: &dyn ToTokens,
    parameters: &[Parameter],
) -> Option<TokenStream> {
    let shape = provider.plain_shape();
    let part = shape.parts.first()?;
    // The trait may be meant for what an `Option` or a `Vec` holds.
    if part.name() == "Option" || provider.options.flattens || provider.is_deprecated {
        return None;
    }
    let (derefs, mut checks) = (Derefs(part.form().derefs()), TokenStream::new());
    for (at, bound) in bounds.iter().enumerate() {
        let (name, span) = (check_name(at), bound.spot.first);
        let value = respanned(
            &quote!(&#derefs __value),
            Span::call_site().located_at(span),
        );
        let arguments = quote_spanned!(span=> (#value));
        checks.extend(quote!(#name #arguments;));
    }
    // A closure's parameters take any type, and unlike `continue` leave no code unreachable.
    let mut arguments = Vec::new();
    for (at, Parameter { cfg, .. }) in parameters.iter().enumerate() {
        let name = quote::format_ident!("__argument{at}");
        arguments.push(quote!(#cfg #name));
    }
    let arguments = commas(&arguments);
    let asyncness = shape.is_async.then(|| quote!(async));
    let wait = shape.is_async.then(|| quote!(.await));
    let (call, pattern) = (
        quote!(#path(#arguments) #wait),
        assemble(&shape, vec![quote!(__value)], quote!(_)),
    );
    let binding = if shape.is_fallible {
        quote!(let ::core::result::Result::Ok(#pattern) = #call else { return };)
    } else {
        quote!(let #pattern = #call;)
    };
    Some(quote!(let _ = #asyncness |#arguments| { #binding #checks };))
}

fn mention_traits(bounds: &[&Typed]) -> TokenStream {
    let mut imports = TokenStream::new();
    for bound in bounds {
        if let Type::TraitObject(object) = &bound.syntax
            && let Some(TypeParamBound::Trait(first)) = object.bounds.first()
        {
            let mut path = first.path.clone();
            if let Some(last) = path.segments.last_mut() {
                last.arguments = PathArguments::None;
            }
            imports.extend(quote!(use #path as _;));
        }
    }
    imports
}

/// Statements that need the function for the entry's trait.
pub(super) fn check_types(implementations: &[&Typed]) -> TokenStream {
    let mut checks = TokenStream::new();
    for typed in implementations {
        let can_be_checked = typed.ty.form() == Form::PLAIN && !typed.ty.has_impl();
        checks.extend(if can_be_checked {
            check_type(0, typed)
        } else {
            mention_types(&[typed])
        });
    }
    checks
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
        mention_types(implementations)
    } else {
        check_types(implementations)
    };
    quote!({ #function #checks })
}
