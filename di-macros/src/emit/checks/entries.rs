//! Keeps what an injector lists or takes from being called unused, whether or not it is built.

use crate::emit::body::{Context, Source, argument_ident, call, path};
use crate::emit::items::{bindings, mentions};
use crate::emit::pieces::Derefs;
use crate::model::{Filling, Ty};
use crate::parse::{Inline, Parameter, Typed, Written};
use proc_macro2::TokenStream;
use quote::quote;

/// `positions` are those of the arguments to mention.
pub fn mention_arguments(source: &Source, positions: &[usize]) -> TokenStream {
    let mut statements = TokenStream::new();
    for &at in positions {
        let argument = argument_ident(&source.syntax.function, at);
        statements.extend(quote!(let _ = &#argument;));
    }
    statements
}

/// Checks the types in entries that name no item, and keeps their imports in use. A binding that
/// `is_checked` by its use is only mentioned.
pub fn check_entries(source: &Source, is_checked: &dyn Fn(&Typed) -> bool) -> TokenStream {
    let is_param = |ty: &Ty| {
        source
            .syntax
            .type_params
            .iter()
            .any(|it| it.name == ty.name())
    };
    let mut checks = TokenStream::new();
    for id in source.kept {
        match &source.list.written[*id].0 {
            Written::Inline(inline) => {
                if let Some((bound, types)) = inline.binding() {
                    // A nested item cannot name a lifetime or a type parameter of the injector.
                    checks.extend(match bound.ty.shows_borrow() || bound.ty.any(&is_param) {
                        true => mentions::mention_types(&types),
                        false => bindings::check_in_place(bound, &types, is_checked(bound)),
                    });
                }
                checks.extend(match &**inline {
                    Inline::Value { typed, .. } => mentions::mention_types(&[typed]),
                    other => mentions::mention_types_in(other),
                });
            }
            Written::Type(typed) => checks.extend(mentions::mention_types(&[typed])),
            Written::Path(module) if source.modules.contains(id) => {
                checks.extend(mentions::mention_members(module))
            }
            _ => {}
        }
    }
    checks
}

/// Statements for the providers that are not built. A `value` is still checked.
pub fn mention_unbuilt(cx: &Context) -> TokenStream {
    let mut statements = TokenStream::new();
    for listed in cx.flow.listed.pick(&cx.probes.unbuilt) {
        match cx.source.inline(listed) {
            None => statements.extend(mentions::mention(&listed.provider, &path(cx, listed))),
            Some(Inline::Value { .. } | Inline::Pinned(Filling::Block, _)) => {
                let mut borrows = Vec::new();
                for param in &listed.provider.params {
                    if let Some(Parameter { binding, typed, .. }) = cx.source.argument(&param.name)
                    {
                        let derefs = Derefs(typed.ty.form().borrow.is_some().into());
                        borrows.push(quote!(&#derefs #binding));
                    }
                }
                let value = call(cx, listed, None, &borrows);
                statements.extend(quote!(let _ = #value;));
            }
            Some(_) => {}
        }
    }
    statements
}
