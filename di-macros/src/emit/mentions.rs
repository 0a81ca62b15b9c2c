//! Checks of bindings where they stand, and mentions that keep listed items and imports in use.
//! Like `hidden`, they cannot refer to `di-core`.

use super::shape::{assemble, derefs};
use crate::{
    carry::names,
    code::code,
    lean::LeanCollect,
    model::{Kind, Provider},
    syntax::{EntryPath, Inline, Parameter, Typed, WrittenOptions},
};
use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use quote::{ToTokens, format_ident, quote, quote_spanned};

/// A statement that fails to compile unless `value`, a reference, points to an implementation.
fn implements(bound: &Typed, value: &TokenStream, at: Span) -> TokenStream {
    let bound = &bound.tokens;
    let value = quote_spanned!(at=> (#value));
    let name = Ident::new("bind", Span::mixed_site());
    quote!({ fn #name<Implementation: ?::core::marker::Sized + #bound>(_: &Implementation) {} #name #value; })
}

/// Checks `bind = Trait` and `decorate = Trait` where they stand, by a call that never runs.
pub fn check_bindings(
    provider: &Provider,
    options: &WrittenOptions,
    path: &TokenStream,
    parameters: &[Parameter],
) -> Option<TokenStream> {
    let bounds = options.traits();
    if bounds.is_empty() {
        return None;
    }
    if provider.is_generic() {
        return Some(mention_traits(&bounds));
    }
    let shape = provider.shape(&|_| false);
    let cfgs = parameters.iter().map(|parameter| &parameter.cfg);
    let wait = provider.is_async.then(|| quote!(.await));
    let pattern = assemble(&shape, vec![code!(__value)], code!(_));
    let pattern = if shape.is_fallible {
        code!(::core::result::Result::Ok(#pattern))
    } else {
        pattern
    };
    let derefs = derefs(shape.parts.first()?.peel().0.derefs());
    let checks = bounds.iter().map(|bound| {
        let at = bound.tokens.span();
        implements(
            bound,
            &quote_spanned!(at=> &#derefs __value)
                .into_iter()
                .map(|tree| located(tree, at))
                .lean_collect(),
            at,
        )
    });
    let quiet = quiet();
    Some(quote! {
        #quiet
        const _: () = {
            async fn _check() {
                loop { if let #pattern = #path(#(#cfgs continue),*) #wait { #(#checks)* } }
            }
        };
    })
}

fn located(mut tree: TokenTree, at: Span) -> TokenTree {
    tree.set_span(Span::call_site().located_at(at));
    tree
}

pub fn check_struct_bindings(
    provider: &Provider,
    options: &WrittenOptions,
    ident: &Ident,
) -> Option<TokenStream> {
    let bounds = options.traits();
    match bounds.is_empty() {
        true => None,
        false if provider.is_generic() => Some(mention_traits(&bounds)),
        false => in_constant(
            &bounds
                .iter()
                .map(|bound| check_type_binding(bound, ident))
                .lean_collect::<Vec<_>>(),
        ),
    }
}

/// A generic provider is checked where an instance is used. Its traits' imports are still in use.
fn mention_traits(bounds: &[&Typed]) -> TokenStream {
    let bounds = bounds.iter().map(|bound| {
        let mut path = bound.tokens.clone();
        path.take_until(&|cursor| {
            cursor.punct(0) == '<' || cursor.word(0).is_empty() && cursor.punct(0) != ':'
        })
    });
    quote!(#[allow(unused_imports)] const _: () = { #(use #bounds as _;)* };)
}

fn check_type_binding(bound: &Typed, implementation: &impl ToTokens) -> TokenStream {
    let (bound, name) = (&bound.tokens, Ident::new("bind", Span::mixed_site()));
    quote!({ fn #name<Implementation: ?::core::marker::Sized + #bound>() {} let _ = #name::<#implementation>; })
}

/// Statements that check an entry's types where it stands, and keep their imports in use.
/// A type for which `is_nameable` fails cannot be named in a nested item. A binding that
/// `is_checked` by its use is only mentioned, so that one mistake gives one error.
pub fn check_inline(
    inline: &Inline,
    is_nameable: &dyn Fn(&Typed) -> bool,
    is_checked: &dyn Fn(&Typed) -> bool,
) -> Vec<TokenStream> {
    let check = |bound: &Typed, implementation: &Typed| {
        if is_nameable(bound) && is_checked(bound) {
            let (bound, implementation) = (&bound.tokens, mention_type(implementation));
            Some(
                quote!({ fn _bind<Implementation: ?::core::marker::Sized + #bound>() {} #implementation }),
            )
        } else if is_nameable(bound)
            && !implementation.ty.has_impl()
            && implementation.ty.peel().0.derefs() == 0
        {
            Some(check_type_binding(bound, &implementation.tokens))
        } else {
            mention_type(implementation)
        }
    };
    match inline {
        Inline::Bind {
            bound,
            implementation,
        } => check(bound, implementation).into_iter().lean_collect(),
        Inline::Choice {
            bound,
            matched,
            arms,
        } => arms
            .iter()
            .filter_map(|arm| check(bound, &arm.implementation))
            .chain(mention_type(matched))
            .lean_collect(),
        Inline::Alias { name, target } => [name, target]
            .into_iter()
            .filter_map(mention_type)
            .lean_collect(),
        Inline::Fields { owner, fields } => [owner]
            .into_iter()
            .chain(fields.iter().map(|field| &field.typed))
            .filter_map(mention_type)
            .lean_collect(),
        Inline::Value { .. } | Inline::Closure { .. } => Vec::new(),
    }
}

pub fn mention_type(typed: &Typed) -> Option<TokenStream> {
    let ty = &typed.tokens;
    (!typed.ty.has_impl()).then(|| quote!(let _: ::core::marker::PhantomData<#ty>;))
}

/// A statement that keeps a listed provider from being dead code, even if no injector builds it.
pub fn mention(provider: &Provider, path: &TokenStream) -> Option<TokenStream> {
    let constructor = format_ident!("{}", names::CONSTRUCTOR);
    match provider.kind {
        _ if provider.is_generic() => None,
        Kind::Function => Some(quote!(let _ = #path;)),
        Kind::Constructor => Some(quote!(let _ = #path::#constructor;)),
        Kind::Literal if provider.params.iter().all(|param| param.cfg.is_none()) => {
            let members = provider
                .params
                .iter()
                .map(|param| super::shape::member(&param.name, Span::call_site()));
            Some(quote!(let _ = || #path { #(#members: loop {}),* };))
        }
        _ => None,
    }
}

/// Keeps a module's members from being dead code only once something lists the module.
pub fn members_function(statements: &[TokenStream]) -> TokenStream {
    let (quiet, name) = (quiet(), Ident::new(names::MEMBERS, Span::call_site()));
    quote!(#[doc(hidden)] #quiet pub fn #name() { #(#statements)* })
}

pub fn mention_members(module: &EntryPath) -> TokenStream {
    let (EntryPath { parent, ident, .. }, name) =
        (module, Ident::new(names::MEMBERS, Span::call_site()));
    quote!(let _ = #parent #ident::#name;)
}

pub fn in_constant(statements: &[TokenStream]) -> Option<TokenStream> {
    let quiet = (!statements.is_empty()).then(quiet)?;
    Some(quote!(#quiet const _: () = { #(#statements)* };))
}

/// Not `dead_code`: allowing that would keep alive whatever the item mentions.
fn quiet() -> TokenStream {
    quote! { #[allow(unreachable_code, unused_parens, irrefutable_let_patterns, deprecated, clippy::all, clippy::pedantic, clippy::nursery)] }
}
