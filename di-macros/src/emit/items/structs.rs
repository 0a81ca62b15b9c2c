//! Lets an injector build a struct, or take it apart, whatever the visibility of its fields.

use super::lints::inherent_impl;
use crate::{
    carry::names,
    emit::pieces::member,
    parse::{Cfg, Field, Struct},
};
use proc_macro2::{Span, TokenStream};
use quote::{format_ident, quote, quote_spanned};

fn struct_impl(syntax: &Struct, items: &TokenStream) -> TokenStream {
    let (ident, (_, arguments, _)) = (&syntax.ident, syntax.generics.split_for_impl());
    inherent_impl(&syntax.generics, &quote!(#ident #arguments), items)
}

pub fn constructor(syntax: &Struct) -> TokenStream {
    let (mut parameters, mut values) = (Vec::new(), Vec::new());
    for (
        at,
        Field {
            cfg,
            member,
            typed,
            default,
            ..
        },
    ) in syntax.fields.iter().enumerate()
    {
        let value = match default {
            Some(default) => default.expression.clone().unwrap_or_else(
                || quote_spanned!(default.keyword=> ::core::default::Default::default()),
            ),
            None => {
                let argument = format_ident!("__field{at}");
                parameters.push(quote!(#cfg #argument: #typed));
                quote!(#argument)
            }
        };
        // Positions are left to rustc, since `#[cfg]` can move them.
        values.push(if syntax.is_tuple() {
            quote!(#cfg #value)
        } else {
            quote!(#cfg #member: #value)
        });
    }
    let built = if syntax.is_tuple() {
        quote!(Self(#(#values),*))
    } else {
        quote!(Self { #(#values),* })
    };
    let (constness, name) = (
        syntax.is_const().then(|| quote!(const)),
        names::plain(names::CONSTRUCTOR),
    );
    struct_impl(
        syntax,
        &quote!(#[inline] pub #constness fn #name(#(#parameters),*) -> Self { #built }),
    )
}

/// Methods that borrow each private field, and one that gives all the fields that have no `#[cfg]`.
/// A tuple struct gets them once for each way in which `#[cfg]` can number its fields.
pub fn field_accessors(syntax: &Struct) -> Vec<TokenStream> {
    if syntax.fields.iter().all(|field| field.is_visible) {
        return Vec::new();
    }
    let conditions = syntax.position_cfgs();
    let accessors_if = |combination: usize| {
        let holds = |at: usize| combination >> at & 1 == 1;
        let is_removed = |field: &Field| {
            (0..conditions.len())
                .any(|at| !holds(at) && Some(conditions[at].id) == Cfg::id_of(&field.cfg))
        };
        let kept = syntax
            .fields
            .iter()
            .filter(|field| !is_removed(field))
            .enumerate();
        let fields: Vec<_> = kept
            .map(|(at, field)| {
                (
                    if syntax.is_tuple() {
                        at.to_string()
                    } else {
                        field.name.clone()
                    },
                    field,
                )
            })
            .collect();
        let predicates = conditions
            .iter()
            .enumerate()
            .map(|(at, Cfg { predicate, .. })| {
                if holds(at) {
                    predicate.clone()
                } else {
                    quote!(not(#predicate))
                }
            });
        let (cfg, accessors) = (
            Cfg::all(predicates.collect()),
            struct_impl(syntax, &accessors(&fields)),
        );
        quote!(#cfg #accessors)
    };
    (0..1 << conditions.len()).map(accessors_if).collect()
}

fn accessors(fields: &[(String, &Field)]) -> TokenStream {
    let borrows = fields.iter().filter(|(_, field)| !field.is_visible).map(
        |(name, Field { cfg, typed, .. })| {
            let (accessor, member) = (names::field_accessor(name), member(name, Span::call_site()));
            quote!(#cfg #[inline] pub const fn #accessor(&self) -> &#typed { &self.#member })
        },
    );
    let fixed = || fields.iter().filter(|(_, field)| field.cfg.is_none());
    let (members, types) = (
        fixed().map(|(name, _)| member(name, Span::call_site())),
        fixed().map(|(_, field)| &field.typed),
    );
    let into_fields = names::plain(names::INTO_FIELDS);
    quote!(#(#borrows)* #[inline] pub fn #into_fields(self) -> (#(#types,)*) { (#(self.#members,)*) })
}
