//! Finds the hidden items beside a provider, which an import of the provider does not bring.

use super::{
    call::{path, path_below},
    context::Context,
};
use crate::{
    emit::pieces::respanned,
    graph::{Listed, Neighbours},
    model::{Kind, Reach},
    parse::Start,
};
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
    let glob = if start == Start::Name {
        Lookup::Glob
    } else {
        Lookup::AnchoredGlob
    };
    let beside = if parent.is_empty() {
        quote!(self::)
    } else {
        quote!(#parent)
    };
    let (module, lookup) = match listed.neighbours.as_ref()? {
        Neighbours::Beside => (beside, glob),
        Neighbours::Below(route) => {
            let set = path_below(cx, listed, entry, route);
            let is_in_reach = !listed.is_foreign || listed.provider.reach == Reach::Everywhere;
            if route.is_empty()
                && is_in_reach
                && cx.source.modules.contains(&listed.callee.written?)
            {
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
        (
            Some(quote!(use #path {self as #renamed};)),
            quote!(use #renamed::*;),
        )
    }

    /// A tuple of the constants or unit structs that have these names, with `stand_in` for any that is missing.
    pub fn look_up(&self, names: &[Ident], stand_in: &TokenStream) -> TokenStream {
        if let Self {
            module,
            lookup: Lookup::Direct,
        } = self
        {
            return quote!((#(#module #names,)*));
        }
        let (outer, inner) = self.imports(&Ident::new("__module", Span::call_site()));
        quote!({ #outer #(use #stand_in as #names;)* { #inner (#(#names,)*) } })
    }
}

/// The path of a hidden constant of a provider that is no function: on its type, or in its set.
pub fn associated(cx: &Context, listed: &Listed, name: &Ident) -> Option<TokenStream> {
    let owner = match listed.provider.kind {
        Kind::Literal | Kind::Constructor => path(cx, listed),
        _ => path_below(
            cx,
            listed,
            cx.source.entry_path(listed)?,
            listed.callee.route.split_last()?.1,
        ),
    };
    Some(quote!(#owner::#name))
}
