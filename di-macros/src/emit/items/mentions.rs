//! Mentions that keep listed items and imports from being called unused.

use crate::carry::names;
use crate::emit::pieces::{commas, member};
use crate::model::{Kind, Provider};
use crate::parse::{Inline, Typed, WrittenOptions};
use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, format_ident, quote};

/// Checks the names in `alias` options where they stand, and keeps their imports in use.
pub fn mention_aliases(provider: &Provider, options: &WrittenOptions) -> Option<TokenStream> {
    let mut types = Vec::new();
    for (name, target) in &options.aliases {
        types.extend_from_slice(&[name, target]);
    }
    types.retain(|typed| !provider.is_generic() && !typed.ty.any(&|ty| ty.name() == "Self"));
    in_constant(&mention_types(&types))
}

pub(in crate::emit) fn mention_types(types: &[&Typed]) -> TokenStream {
    let mut statements = TokenStream::new();
    for typed in types {
        if !typed.ty.has_impl() {
            statements.extend(quote!(let _: ::core::marker::PhantomData<#typed>;));
        }
    }
    statements
}

/// Checks the types that an entry names, but for those that it binds, and keeps their imports in use.
pub(in crate::emit) fn mention_types_in(inline: &Inline) -> TokenStream {
    match inline {
        Inline::Choice { matched, .. } => mention_types(&[matched]),
        Inline::Alias { name, target } => mention_types(&[name, target]),
        Inline::Fields { owner, fields } => {
            let mut types = vec![owner];
            for field in fields {
                types.push(&field.typed);
            }
            mention_types(&types)
        }
        _ => TokenStream::new(),
    }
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
        Kind::Literal if !provider.has_conditional_param() => {
            let (mut values, mut fields) = (Vec::new(), Vec::new());
            for (at, param) in provider.params.iter().enumerate() {
                let (member, value) = (
                    member(&param.name, Span::call_site()),
                    format_ident!("__field{at}"),
                );
                values.push(quote!(#value));
                fields.push(quote!(#member: #value));
            }
            let (values, fields) = (commas(&values), commas(&fields));
            Some(quote!(let _ = |#values| #path { #fields };))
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
