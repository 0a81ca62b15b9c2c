//! Checks of bindings where they stand, and mentions that keep listed items and imports in use.

use super::lints::quiet_check;
use crate::{
    carry::names,
    emit::pieces::{Derefs, assemble, member, respanned},
    model::{Form, Kind, Provider},
    parse::{EntryPath, Inline, Parameter, Typed, WrittenOptions},
};
use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, quote, quote_spanned};
use syn::{PathArguments, Type, TypeParamBound};

/// The function whose bound a binding is checked by. rustc prints its name.
fn check_name() -> Ident {
    Ident::new("bind", Span::mixed_site())
}

/// Checks `bind = Trait` and `decorate = Trait` where they stand, by a call that never runs.
pub fn check_bindings(
    provider: &Provider,
    options: &WrittenOptions,
    path: &dyn ToTokens,
    parameters: &[Parameter],
) -> Option<TokenStream> {
    let bounds = options.traits();
    // The trait may be meant for what an `Option` or a `Vec` holds.
    let is_wrapped = || {
        provider
            .plain_shape()
            .parts
            .first()
            .is_some_and(|part| part.name() == "Option" || provider.options.flattens)
    };
    if bounds.is_empty() || provider.is_generic() || is_wrapped() {
        return mention_traits(&bounds);
    }
    let (shape, name, quiet) = (provider.plain_shape(), check_name(), quiet_check());
    let (cfgs, wait) = (
        parameters.iter().map(|parameter| &parameter.cfg),
        shape.is_async.then(|| quote!(.await)),
    );
    let pattern = assemble(&shape, vec![quote!(__value)], quote!(_));
    let pattern = if shape.is_fallible {
        quote!(::core::result::Result::Ok(#pattern))
    } else {
        pattern
    };
    let derefs = Derefs(shape.parts.first()?.form().derefs());
    let checks = bounds.iter().map(|bound| {
        let value = respanned(quote!(&#derefs __value), Span::call_site().located_at(bound.spot.first));
        let arguments = quote_spanned!(bound.spot.first=> (#value));
        quote!({ fn #name<Implementation: ?::core::marker::Sized + #bound>(_: &Implementation) {} #name #arguments; })
    });
    Some(quote! {
        #quiet
        const _: () = {
            async fn _check() {
                loop { if let #pattern = #path(#(#cfgs continue),*) #wait { #(#checks)* } }
            }
        };
    })
}

pub fn check_struct_bindings(
    provider: &Provider,
    options: &WrittenOptions,
    ident: &Ident,
) -> Option<TokenStream> {
    let bounds = options.traits();
    if provider.is_generic() {
        return mention_traits(&bounds);
    }
    in_constant(
        &bounds
            .iter()
            .map(|bound| check_type_binding(bound, ident))
            .collect::<Vec<_>>(),
    )
}

/// Checks the names in `alias` options where they stand, and keeps their imports in use.
pub fn mention_aliases(provider: &Provider, options: &WrittenOptions) -> Option<TokenStream> {
    let each = options
        .aliases
        .iter()
        .filter(|_| !provider.is_generic())
        .flat_map(|(name, target)| [name, target]);
    let each = each
        .filter(|typed| !typed.ty.any(&|ty| ty.name() == "Self"))
        .filter_map(mention_type);
    in_constant(&each.collect::<Vec<_>>())
}

/// A generic provider is checked where an instance is used. Its traits' imports are still in use.
fn mention_traits(bounds: &[&Typed]) -> Option<TokenStream> {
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
    (!bounds.is_empty())
        .then(|| quote!(#[allow(unused_imports)] const _: () = { #(use #paths as _;)* };))
}

fn check_type_binding(bound: &Typed, implementation: &dyn ToTokens) -> TokenStream {
    let name = check_name();
    quote!({ fn #name<Implementation: ?::core::marker::Sized + #bound>() {} let _ = #name::<#implementation>; })
}

/// Statements that check an entry's types where it stands, and keep their imports in use.
/// A type for which `is_nameable` fails cannot be named in a nested item. A binding that
/// `is_checked` by its use is only mentioned, so that one mistake gives one error.
pub(in crate::emit) fn check_inline(
    inline: &Inline,
    is_nameable: &dyn Fn(&Typed) -> bool,
    is_checked: &dyn Fn(&Typed) -> bool,
) -> Vec<TokenStream> {
    let check = |bound: &Typed, implementation: &Typed| {
        let mention = mention_type(implementation);
        if is_nameable(bound) && is_checked(bound) {
            Some(
                quote!({ fn _bind<Implementation: ?::core::marker::Sized + #bound>() {} #mention }),
            )
        } else if is_nameable(bound) && mention.is_some() && implementation.ty.form() == Form::PLAIN
        {
            Some(check_type_binding(bound, implementation))
        } else {
            mention
        }
    };
    match inline {
        Inline::Bind {
            bound,
            implementation,
        } => Vec::from_iter(check(bound, implementation)),
        Inline::Choice {
            bound,
            matched,
            arms,
        } => arms
            .iter()
            .filter_map(|arm| check(bound, &arm.implementation))
            .chain(mention_type(matched))
            .collect(),
        Inline::Alias { name, target } => [name, target]
            .into_iter()
            .filter_map(mention_type)
            .collect(),
        Inline::Fields { owner, fields } => [owner]
            .into_iter()
            .chain(fields.iter().map(|field| &field.typed))
            .filter_map(mention_type)
            .collect(),
        Inline::Value { .. } | Inline::Pinned { .. } | Inline::Closure(_) => Vec::new(),
    }
}

pub(in crate::emit) fn mention_type(typed: &Typed) -> Option<TokenStream> {
    (!typed.ty.has_impl()).then(|| quote!(let _: ::core::marker::PhantomData<#typed>;))
}

/// A statement that keeps a listed provider from being dead code, even if no injector builds it.
pub fn mention(provider: &Provider, path: &dyn ToTokens) -> Option<TokenStream> {
    match provider.kind {
        _ if provider.is_generic() => None,
        Kind::Function | Kind::Method => Some(quote!(let _ = #path;)),
        Kind::Constructor => {
            let constructor = names::plain(names::CONSTRUCTOR);
            Some(quote!(let _ = #path::#constructor;))
        }
        Kind::Literal if provider.params.iter().all(|param| param.cfg.is_none()) => {
            let members = provider
                .params
                .iter()
                .map(|param| member(&param.name, Span::call_site()));
            Some(quote!(let _ = || #path { #(#members: loop {}),* };))
        }
        _ => None,
    }
}

/// Keeps a module's members from being dead code only once something lists the module.
pub fn members_function(statements: &[TokenStream]) -> TokenStream {
    let (quiet, name) = (quiet_check(), names::plain(names::MEMBERS));
    quote!(#[doc(hidden)] #quiet pub fn #name() { #(#statements)* })
}

pub(in crate::emit) fn mention_members(EntryPath { parent, ident, .. }: &EntryPath) -> TokenStream {
    let name = names::plain(names::MEMBERS);
    quote!(let _ = #parent #ident::#name;)
}

pub(super) fn in_constant(statements: &[TokenStream]) -> Option<TokenStream> {
    let quiet = (!statements.is_empty()).then(quiet_check)?;
    Some(quote!(#quiet const _: () = { #(#statements)* };))
}
