//! The entries that are written in place in a set. They become functions where they were written, so
//! their tokens are never carried.

use super::{
    bindings::{BindingCheck, bound_types, check_types},
    inline::{choose_arm, closure_function},
    mentions::{mention_type, mention_types_in},
    trait_markers::trait_marker,
};
use crate::{
    carry::names,
    emit::pieces::at,
    model::{Fingerprint, Head, WrittenId},
    parse::{Inline, Typed},
};
use proc_macro2::{Ident, TokenStream};
use quote::quote;

pub struct SetCode {
    /// The set's type for them.
    owner: TokenStream,
    members: TokenStream,
    statements: TokenStream,
}

impl SetCode {
    pub fn new(set: Fingerprint) -> Self {
        let (holder, [module, code]) = (
            names::holder(set),
            [names::SET, names::CODE].map(names::plain),
        );
        Self {
            owner: quote!(#holder::#module::#code),
            members: TokenStream::new(),
            statements: TokenStream::new(),
        }
    }

    /// `id` is that of the entry's provider.
    pub fn add_inline(&mut self, written: WrittenId, id: Fingerprint, inline: &Inline) {
        self.statements.extend(mention_types_in(inline));
        if let Some((bound, implementations)) = bound_types(inline) {
            let (
                BindingCheck {
                    functions,
                    constant,
                },
                owner,
            ) = (
                BindingCheck::new(id, &[bound], &check_types(&implementations)),
                &self.owner,
            );
            self.statements
                .extend(quote!({ #functions #[doc(hidden)] impl #owner { #constant } }));
            if bound.ty.args.is_empty() {
                let marker = names::trait_marker(id, 0);
                self.statements.extend(trait_marker(&marker, bound));
                self.members
                    .extend(quote!(pub const #marker: #marker = #marker;));
            }
        }
        let name = names::plain(&names::written_entry(written));
        let function = match inline {
            Inline::Closure(closure) => closure_function(closure, &name, &Default::default(), &[]),
            Inline::Value { typed, expression } => {
                // Gives an elided lifetime something to be elided from.
                let elided = typed
                    .ty
                    .any(&|ty| ty.head == Head::Lifetime("_".into()))
                    .then(|| quote!(_: &'static ()));
                quote!(fn #name(#elided) -> #typed { #expression })
            }
            Inline::Choice { matched, arms, .. } => {
                let (value, (ty, _)) = (
                    Ident::new("value", at(matched.spot.first)),
                    matched.referent(),
                );
                let choice = choose_arm(arms, &quote!(#value));
                quote!(fn #name(#value: &#ty) -> ::core::primitive::usize { #choice })
            }
            _ => return,
        };
        self.members.extend(quote!(#[inline] pub #function));
    }

    pub fn mention_type(&mut self, typed: &Typed) {
        self.statements.extend(mention_type(typed));
    }

    /// Statements for a block beside the set.
    pub fn finish(self) -> TokenStream {
        let Self {
            owner,
            members,
            statements,
        } = self;
        let members =
            (!members.is_empty()).then(|| quote!(#[doc(hidden)] impl #owner { #members }));
        quote!(#members #statements)
    }
}
