//! Mentions that keep listed items and imports from being called unused.

use crate::{
    carry::names,
    emit::pieces::member,
    model::{Kind, Provider},
    parse::{Inline, Typed, WrittenOptions},
};
use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, format_ident, quote};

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
    in_constant(&each.collect())
}

pub(in crate::emit) fn mention_type(typed: &Typed) -> Option<TokenStream> {
    (!typed.ty.has_impl()).then(|| quote!(let _: ::core::marker::PhantomData<#typed>;))
}

/// Checks the types that an entry names, but for those that it binds, and keeps their imports in use.
pub(in crate::emit) fn mention_types_in(inline: &Inline) -> TokenStream {
    let types = match inline {
        Inline::Choice { matched, .. } => vec![matched],
        Inline::Alias { name, target } => vec![name, target],
        Inline::Fields { owner, fields } => [owner]
            .into_iter()
            .chain(fields.iter().map(|field| &field.typed))
            .collect(),
        Inline::Bind { .. } | Inline::Value { .. } | Inline::Pinned { .. } | Inline::Closure(_) => {
            Vec::new()
        }
    };
    types.into_iter().filter_map(mention_type).collect()
}

/// A statement that keeps a listed provider from being dead code, even if no injector builds it.
pub fn mention(provider: &Provider, path: &dyn ToTokens) -> Option<TokenStream> {
    match provider.kind {
        _ if !provider.can_be_mentioned() => None,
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
            let values: Vec<_> = (0..provider.params.len())
                .map(|at| format_ident!("__field{at}"))
                .collect();
            Some(quote!(let _ = |#(#values),*| #path { #(#members: #values),* };))
        }
        _ => None,
    }
}

/// Keeps a module's members from being dead code only once something lists the module.
pub fn members_function(statements: &[TokenStream]) -> TokenStream {
    let name = names::plain(names::MEMBERS);
    quote!(#[doc(hidden)] pub fn #name() { #(#statements)* })
}

pub(in crate::emit) fn mention_members(module: &dyn ToTokens) -> TokenStream {
    let name = names::plain(names::MEMBERS);
    quote!(let _ = #module::#name;)
}

pub(super) fn in_constant(statements: &TokenStream) -> Option<TokenStream> {
    (!statements.is_empty()).then(|| quote!(const _: () = { #statements };))
}
