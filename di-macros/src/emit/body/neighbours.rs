//! Finds the hidden items beside a provider, which an import of the provider does not bring.

use super::call::{path, path_below};
use super::context::Context;
use crate::emit::pieces::respanned;
use crate::graph::{Listed, Neighbours};
use crate::model::Reach;
use crate::parse::Start;
use proc_macro2::{Ident, Span, TokenStream};
use quote::quote;

/// The module in which to look.
pub struct Neighbourhood {
    /// With a trailing `::`.
    pub module: TokenStream,
    pub lookup: Lookup,
}

pub enum Lookup {
    /// The module surely has it.
    Direct,
    /// It should, and its path starts at `crate`, `self`, `super` or `::`: no import can change its meaning.
    AnchoredGlob,
    Glob,
}

pub fn neighbourhood(cx: &Context, listed: &Listed) -> Option<Neighbourhood> {
    let entry = cx.source.entry_path(listed)?;
    let (parent, start) = (&entry.parent, entry.parent.start());
    let glob = match start {
        Start::Name => Lookup::Glob,
        _ => Lookup::AnchoredGlob,
    };
    let beside = match start {
        Start::Nowhere => quote!(self::),
        _ => quote!(#parent),
    };
    let (module, lookup) = match listed.neighbours.as_ref()? {
        Neighbours::Beside => (beside, glob),
        Neighbours::Below(route) => {
            let set = path_below(cx, listed, entry, route);
            let is_in_reach = !listed.is_foreign || listed.provider.reach == Reach::Everywhere;
            let is_module = cx.source.modules.contains(&listed.callee.written?);
            if route.is_empty() && is_in_reach && is_module {
                (quote!(#set::), Lookup::Direct)
            } else if matches!(start, Start::Root | Start::Name) {
                (quote!(#set::), glob)
            } else if !listed.is_foreign && listed.provider.home.file == cx.source.file {
                // A `use` cannot start at a set, which may shadow a crate or a glob import (E0659).
                (beside, glob)
            } else {
                return None;
            }
        }
    };

    Some(Neighbourhood { module, lookup })
}

impl Neighbourhood {
    /// Imports for an outer block and an inner one, which bring in all that the module has. A stand-in
    /// in the outer block then serves where the module lacks a name, as when the provider was imported into it.
    pub fn imports(&self, renamed: &Ident) -> (Option<TokenStream>, TokenStream) {
        let module = &self.module;
        if !matches!(self.lookup, Lookup::Glob) {
            return (None, quote!(use #module*;));
        }
        // In our own edition a `use` path is relative, as the entry's is.
        let path = respanned(module, Span::call_site());
        let renaming = quote!(use #path {self as #renamed};);
        (Some(renaming), quote!(use #renamed::*;))
    }

    /// A tuple of the constants or unit structs that have these names, with `stand_in` for any that is missing.
    pub fn look_up(&self, names: &[Ident], stand_in: &TokenStream) -> TokenStream {
        if let (module, Lookup::Direct) = (&self.module, &self.lookup) {
            return quote!((#(#module #names,)*));
        }
        let (outer, inner) = self.imports(&Ident::new("__module", Span::call_site()));
        quote!({ #outer #(use #stand_in as #names;)* { #inner (#(#names,)*) } })
    }
}

/// The path of a hidden constant of a provider that is no function: on its type, or in its set.
pub fn associated(cx: &Context, listed: &Listed, name: &Ident) -> Option<TokenStream> {
    let owner = match (&listed.callee.route[..], cx.source.entry_path(listed)) {
        _ if listed.provider.is_struct() => path(cx, listed),
        ([route @ .., _], Some(entry)) => path_below(cx, listed, entry, route),
        _ => return None,
    };
    Some(quote!(#owner::#name))
}
