//! Lets an injector build a struct, or take it apart, whatever the visibility of its fields.

use super::lints::inherent_impl;
use crate::carry::names;
use crate::emit::pieces::{commas, member};
use crate::model::CfgId;
use crate::parse::{Cfg, Struct};
use proc_macro2::{Span, TokenStream};
use quote::{format_ident, quote, quote_spanned};

fn struct_impl(syntax: &Struct, items: &TokenStream) -> TokenStream {
    let (ident, (_, arguments, _)) = (&syntax.ident, syntax.generics.split_for_impl());
    inherent_impl(&syntax.generics, &quote!(#ident #arguments), items)
}

pub fn constructor(syntax: &Struct) -> TokenStream {
    let (mut parameters, mut values) = (Vec::new(), Vec::new());
    for (at, field) in syntax.fields.iter().enumerate() {
        let (cfg, member, typed) = (&field.cfg, &field.member, &field.typed);
        let value = match &field.default {
            Some(default) => default
                .expression
                .clone()
                .unwrap_or(quote_spanned!(default.keyword=> ::core::default::Default::default())),
            None => {
                let argument = format_ident!("__field{at}");
                parameters.push(quote!(#cfg #argument: #typed));
                quote!(#argument)
            }
        };
        // Positions are left to rustc, since `#[cfg]` can move them.
        let member = (!syntax.is_tuple()).then(|| quote!(#member:));
        values.push(quote!(#cfg #member #value));
    }
    let (parameters, values) = (commas(&parameters), commas(&values));
    let built = if syntax.is_tuple() {
        quote!(Self(#values))
    } else {
        quote!(Self { #values })
    };
    let constness = syntax.is_const().then(|| quote!(const));
    let name = names::plain(names::CONSTRUCTOR);
    let function = quote!(#[inline] pub #constness fn #name(#parameters) -> Self { #built });
    struct_impl(syntax, &function)
}

/// Methods that borrow each private field, and one that gives all the fields that have no `#[cfg]`.
/// A tuple struct gets them once for each way in which `#[cfg]` can number its fields.
pub fn field_accessors(syntax: &Struct) -> Vec<TokenStream> {
    let (conditions, mut blocks) = (syntax.position_cfgs(), Vec::new());
    if !syntax.has_private_field() {
        return blocks;
    }
    for combination in 0..1_usize << conditions.len() {
        let (mut predicates, mut off) = (Vec::new(), Vec::new());
        for (at, Cfg { id, predicate }) in conditions.iter().enumerate() {
            if combination >> at & 1 == 1 {
                predicates.push(predicate.clone());
            } else {
                predicates.push(quote!(not(#predicate)));
                off.push(*id);
            }
        }
        let (cfg, block) = (
            Cfg::all(&predicates),
            struct_impl(syntax, &accessors(syntax, &off)),
        );
        blocks.push(quote!(#cfg #block));
    }
    blocks
}

/// `off` are the predicates that are false.
fn accessors(syntax: &Struct, off: &[CfgId]) -> TokenStream {
    let [mut borrows, mut types, mut values] = [(); 3].map(|()| TokenStream::new());
    let mut position = 0_usize;
    for field in &syntax.fields {
        let (cfg, typed) = (&field.cfg, &field.typed);
        if Cfg::id_of(cfg).is_some_and(|id| off.contains(&id)) {
            continue;
        }
        let name = if syntax.is_tuple() {
            &position.to_string()
        } else {
            &field.name
        };
        let (accessor, member) = (names::field_accessor(name), member(name, Span::call_site()));
        if !field.is_visible {
            borrows.extend(
                quote!(#cfg #[inline] pub const fn #accessor(&self) -> &#typed { &self.#member }),
            );
        }
        if cfg.is_none() {
            types.extend(quote!(#typed,));
            values.extend(quote!(self.#member,));
        }
        position += 1;
    }
    let into_fields = names::plain(names::INTO_FIELDS);
    quote!(#borrows #[inline] pub fn #into_fields(self) -> (#types) { (#values) })
}
