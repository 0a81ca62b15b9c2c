//! Defines a carrier.

use super::compiler::refuses_shadowed_macros;
use super::gather::Gathering;
use super::names;
use super::payload::Payload;
use super::rule::{definition, dollar};
use crate::model::Fingerprint;
use crate::parse::Cfg;
use proc_macro2::{Ident, Span, TokenStream};
use quote::quote;
use syn::Visibility;

pub struct Carrier {
    /// Unique, because an exported macro lands at the root of its crate.
    pub id: Fingerprint,
    /// The name under which it is listed.
    pub name: Ident,
    pub visibility: Visibility,
    /// The predicates that the payload's parts depend on.
    pub cfgs: Vec<Cfg>,
    pub payload: Payload,
    /// Where the macro seems to be defined. rustc fingerprints an expansion by the place of every
    /// macro that led to it, so when this place moves, the injector is type-checked again.
    pub anchor: Span,
    /// It may be inside a function, where a lint warns of exporting it.
    pub may_be_local: bool,
}

impl Carrier {
    /// The carrier for the item called `item`.
    pub fn new(id: Fingerprint, item: &Ident, visibility: Visibility, payload: Payload) -> Self {
        Self {
            id,
            name: names::carrier(item),
            visibility,
            cfgs: Vec::new(),
            payload,
            anchor: Span::call_site(),
            may_be_local: true,
        }
    }

    pub fn define(&self, cfg: Option<&Cfg>) -> TokenStream {
        let (name, visibility, payload) = (&self.name, &self.visibility, &self.payload);
        let is_exported = matches!(visibility, Visibility::Public(_));
        let (hidden, export) = match (is_exported, self.may_be_local) {
            (false, _) => (names::unexported(name), quote!(#cfg)),
            // A re-export of a hidden macro is hidden too.
            (true, may_be_local) => {
                let allow = may_be_local.then(|| quote!(#[allow(non_local_definitions)]));
                let export = quote!(#cfg #[doc(hidden)] #[macro_export] #allow);
                (names::hidden("carrier", self.id), export)
            }
        };
        let shadowing = allow_shadowing();
        if self.cfgs.is_empty() {
            let definition = definition(&hidden, &dollar(self.anchor), payload, self.anchor);
            let import = quote!(#cfg #shadowing #visibility use #hidden as #name;);
            return [export, definition, import].into_iter().collect();
        }
        // An attribute sees parameters and fields before `#[cfg]` removes any, so rustc is asked.
        let finish = names::hidden("finish", self.id);
        let payload = quote!([if #payload $($flags)*]);
        let definition = definition(&hidden, &quote!($dollar), &payload, self.anchor);
        let mut gathering = Gathering::new(self.id.to_string());
        gathering.ask_about(&self.cfgs);
        let calls = gathering.finish(&quote!(#finish), &quote!({ $ }));
        // In a module of its own, no glob import can bring the exported macro before it is defined.
        let module = names::hidden("configured", self.id);
        let scope = (!is_exported).then(|| quote!((crate)));
        quote! {
            #cfg mod #module {
                macro_rules! #finish { ({ $dollar:tt } $($flags:tt)*) => { #export #definition } }
                #calls
                pub #scope use #hidden as carrier;
            }
            #cfg #shadowing #visibility use #module::carrier as #name;
        }
    }
}

/// For the import that gives a carrier its name. Mirrors turn an old compiler's error into this lint.
pub fn allow_shadowing() -> Option<TokenStream> {
    refuses_shadowed_macros().then(|| quote!(#[allow(ambiguous_glob_imports)]))
}
