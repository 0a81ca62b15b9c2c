//! The entries that are written in place in a set. They become functions where they were written, so
//! their tokens are never carried.

use super::bindings::{BindingCheck, check_types};
use super::inline::{choose_arm, closure_function};
use super::mentions::{mention_types, mention_types_in};
use super::trait_markers::trait_marker;
use crate::carry::names;
use crate::emit::pieces::at;
use crate::model::{Fingerprint, WrittenId};
use crate::parse::{Inline, Typed};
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
        let holder = names::holder(set);
        let [module, code] = [names::SET, names::CODE].map(names::plain);
        Self {
            owner: quote!(#holder::#module::#code),
            members: TokenStream::new(),
            statements: TokenStream::new(),
        }
    }

    /// `id` is that of the entry's provider.
    pub fn add_inline(&mut self, written: WrittenId, id: Fingerprint, inline: &Inline) {
        self.statements.extend(mention_types_in(inline));
        if let Some((bound, implementations)) = inline.binding() {
            let check = BindingCheck::new(id, &[bound], &check_types(&implementations));
            let (functions, constant, owner) = (check.functions, check.constant, &self.owner);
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
            Inline::Value { typed, expression } if typed.ty.has_elided_lifetime() => {
                // The parameter makes that lifetime `'static`. Rust 1.88 knows only the lint's old name.
                self.members
                    .extend(quote!(#[allow(renamed_and_removed_lints, elided_named_lifetimes)]));
                quote!(fn #name(_: &'static ()) -> #typed { #expression })
            }
            Inline::Value { typed, expression } => quote!(fn #name() -> #typed { #expression }),
            Inline::Choice { matched, arms, .. } => {
                let (ty, _) = matched.referent();
                let value = Ident::new("value", at(matched.spot.first));
                let choice = choose_arm(arms, &quote!(#value));
                quote!(fn #name(#value: &#ty) -> ::core::primitive::usize { #choice })
            }
            Inline::Pinned(..)
            | Inline::Bind { .. }
            | Inline::Alias { .. }
            | Inline::Fields { .. } => return,
        };
        self.members.extend(quote!(#[inline] pub #function));
    }

    pub fn mention_type(&mut self, typed: &Typed) {
        self.statements.extend(mention_types(&[typed]));
    }

    /// Statements for a block beside the set.
    pub fn finish(self) -> TokenStream {
        let (owner, members, statements) = (self.owner, self.members, self.statements);
        if members.is_empty() {
            return statements;
        }
        quote!(#[doc(hidden)] impl #owner { #members } #statements)
    }
}
