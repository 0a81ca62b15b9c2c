//! Uses the aliases beside providers to shorten a list of types. `di-core`'s `sieve` says why.

use crate::{
    carry::names,
    emit::{
        body::{Context, path_below},
        pieces::{number, respanned},
    },
    graph::Neighbours,
    model::Reach,
    parse::Start,
    probes::{Subject, Witness, WitnessTaker},
};
use proc_macro2::{Ident, Span, TokenStream};
use quote::{format_ident, quote};
use std::collections::HashSet;

/// A need's alias, and where to look for it.
pub struct Alias {
    name: Ident,
    /// With a trailing `::`.
    module: TokenStream,
    lookup: Lookup,
}

enum Lookup {
    /// The module surely has it.
    Direct,
    /// It should, and its path starts at `crate`, `self`, `super` or `::`: no import can change its meaning.
    AnchoredGlob,
    Glob,
}

pub fn alias_of(cx: &Context, subject: &Subject) -> Option<Alias> {
    let &Subject::Need(Witness {
        taker: WitnessTaker::Provider(id, Some(_)),
        input,
        depth: 1,
        ..
    }) = subject
    else {
        return None;
    };
    let listed = &cx.flow.listed[id];
    let (param, entry) = (
        listed.provider.params.get(input)?,
        cx.source.entry_path(listed)?,
    );
    listed.provider.aliased_option(param)?;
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
    Some(Alias {
        name: names::option_alias(&listed.provider, param),
        module,
        lookup,
    })
}

/// An expression for `list`, or for an empty list if rustc sees that it holds none of the `needs`,
/// each of which is a marker and an alias.
pub fn sifted(cx: &Context, needs: &[(Ident, Alias)], list: TokenStream) -> TokenStream {
    let (sieve, state) = (
        cx.private("sieve"),
        Ident::new("__state", Span::mixed_site()),
    );
    let (mut outer, mut inner, mut steps, mut modules) =
        (Vec::new(), Vec::new(), Vec::new(), HashSet::new());
    for (
        at,
        (
            marker,
            Alias {
                name,
                module,
                lookup,
            },
        ),
    ) in needs.iter().enumerate()
    {
        let (number, is_direct) = (number(at), matches!(lookup, Lookup::Direct));
        match lookup {
            _ if is_direct || !modules.insert(module.to_string()) => {}
            Lookup::Glob => {
                // In our own edition a `use` path is relative, as the entry's is.
                let (path, renamed) = (
                    respanned(module, Span::call_site()),
                    format_ident!("__module{at}"),
                );
                outer.push(quote!(use #path {self as #renamed};));
                inner.push(quote!(use #renamed::*;));
            }
            _ => inner.push(quote!(use #module*;)),
        }
        // It stands in where the module lacks the alias, as when the provider was imported into it.
        outer.extend((!is_direct).then(|| quote!(type #name = ();)));
        let module = is_direct.then_some(module);
        inner.push(quote!(impl #sieve::Wanted<__Tag, #number> for #module #name {}));
        steps.push(quote!(let #state = #sieve::cover(#state, #marker, [(); #number]).outcome();));
    }
    quote!({
        use #sieve::Otherwise as _;
        struct __Tag;
        { #(#outer)* { #(#inner)* } }
        let #state = #sieve::Covered(__Tag);
        #(#steps)*
        #sieve::sift(#state, #list).outcome()
    })
}
