//! Keeps what an injector lists or takes from being called unused, whether or not it is built.

use crate::{
    emit::{
        body::{Context, Source, argument_ident, call, path},
        items::{bindings, mentions},
    },
    graph::Listed,
    model::{Filling, Param},
    parse::{Inline, Typed, Written},
};
use proc_macro2::TokenStream;
use quote::quote;

/// `positions` are those of the arguments to mention.
pub fn mention_arguments(source: &Source, positions: impl Iterator<Item = usize>) -> TokenStream {
    let arguments = positions.map(|at| argument_ident(&source.syntax.function, at));
    quote!(#(let _ = &#arguments;)*)
}

/// Checks the types in entries that name no item, and keeps their imports in use. A binding that
/// `is_checked` by its use is only mentioned.
pub fn check_entries(source: &Source, is_checked: &dyn Fn(&Typed) -> bool) -> TokenStream {
    let params = &source.syntax.type_params;
    // A nested item cannot name a lifetime or a type parameter of the injector.
    let is_nameable = |typed: &Typed| {
        !typed.ty.shows_borrow()
            && !typed
                .ty
                .any(&|ty| params.iter().any(|param| param.name == ty.name()))
    };
    let check_binding = |(bound, implementations): (&Typed, Vec<&Typed>)| {
        if is_nameable(bound) {
            bindings::check_in_place(bound, &implementations, is_checked(bound))
        } else {
            implementations
                .into_iter()
                .filter_map(mentions::mention_type)
                .collect()
        }
    };
    let each = source
        .kept
        .iter()
        .filter_map(|id| match &source.list.written[*id].0 {
            Written::Inline(inline) => match &**inline {
                Inline::Value { typed, .. } => mentions::mention_type(typed),
                other => {
                    let (binding, types) = (
                        bindings::bound_types(other).map(check_binding),
                        mentions::mention_types_in(other),
                    );
                    Some(quote!(#binding #types))
                }
            },
            Written::Type(typed) => mentions::mention_type(typed),
            Written::Path(module) if source.modules.contains(id) => {
                Some(mentions::mention_members(module))
            }
            _ => None,
        });
    each.collect()
}

/// Statements for the providers that are not built. A `value` is still checked.
pub fn mention_unbuilt(cx: &Context) -> TokenStream {
    let mention = |listed: &Listed| match cx.source.inline(listed) {
        None => mentions::mention(&listed.provider, &path(cx, listed)),
        Some(
            Inline::Value { .. }
            | Inline::Pinned {
                filling: Filling::Block,
                ..
            },
        ) => {
            let borrow = |param: &Param| {
                let argument = cx.source.argument(&param.name)?;
                let name = &argument.binding;
                Some(if argument.typed.ty.form().is_owned() {
                    quote!(&#name)
                } else {
                    quote!(&*#name)
                })
            };
            let value = call(
                cx,
                listed,
                None,
                &listed
                    .provider
                    .params
                    .iter()
                    .filter_map(borrow)
                    .collect::<Vec<_>>(),
            );
            Some(quote!(let _ = #value;))
        }
        Some(_) => None,
    };
    cx.probes
        .unbuilt
        .iter()
        .filter_map(|&id| mention(&cx.flow.listed[id]))
        .collect()
}
