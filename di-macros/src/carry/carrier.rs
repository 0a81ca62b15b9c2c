//! Defines a carrier.

use super::{Gathering, Payload, names};
use crate::{model::Id, syntax::Cfg};
use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, quote};

pub struct Carrier {
    /// Unique, because an exported macro lands at the root of its crate.
    pub id: Id,
    /// The name under which it is listed.
    pub name: Ident,
    pub visibility: TokenStream,
    pub is_exported: bool,
    /// The predicates that the payload's parts depend on.
    pub cfgs: Vec<Cfg>,
    pub payload: Payload,
}

/// The one rule of every carrier: `(next macro) { its input } gathered` becomes
/// `next! { its input (gathered payload) }`. `dollar` stands for `$`, which a macro that
/// defines a macro can only be given.
pub(super) fn rule(dollar: &TokenStream, payload: &impl ToTokens) -> TokenStream {
    quote! {
        ((#dollar(#dollar next:tt)*) { #dollar(#dollar input:tt)* } #dollar gathered:tt) => {
            #dollar(#dollar next)*! { #dollar(#dollar input)* (#dollar gathered #payload) }
        }
    }
}

impl Carrier {
    pub fn define(self, cfg: Option<&Cfg>) -> TokenStream {
        if self.cfgs.is_empty() {
            return self.definition(cfg, &rule(&quote!($), &self.payload));
        }
        // An attribute sees parameters and fields before `#[cfg]` removes any, so rustc is asked.
        let (finish, payload) = (names::hidden("finish", self.id), &self.payload);
        let definition =
            self.definition(cfg, &rule(&quote!($dollar), &quote!([if #payload $flags])));
        let mut gathering = Gathering::new(self.id);
        gathering.flags(self.cfgs);
        let calls = gathering.finish(&quote!(#finish), &quote!({ $ }));
        quote! {
            macro_rules! #finish { ({ $dollar:tt } $flags:tt) => { #definition } }
            #calls
        }
    }

    fn definition(&self, cfg: Option<&Cfg>, rule: &TokenStream) -> TokenStream {
        let Self {
            name, visibility, ..
        } = self;
        let hidden = names::hidden("carrier", self.id);
        let export = self
            .is_exported
            .then(|| quote!(#[doc(hidden)] #[macro_export] #[allow(non_local_definitions)]));
        quote! {
            #cfg #export macro_rules! #hidden { #rule }
            #cfg #[doc(hidden)] #visibility use #hidden as #name;
        }
    }
}
