//! The hidden module in which a set is gathered.
//!
//! If an entry is no provider, rustc drops the chain, and nothing can tell. So the holder has a glob
//! import of a broken set, which the chain's end shadows, and the set's name is an import of whichever
//! remains. No macro call then waits in the user's module, so rustc gives up on the right one first.

use super::{
    carrier::Carrier,
    mirror::{from_holder, mirror},
    names,
    payload::Payload,
};
use crate::{
    model::Fingerprint,
    parse::{Cfg, EntryList, ModulePath, Start, Written, name_of},
};
use proc_macro2::{Ident, TokenStream};
use quote::quote;
use std::collections::BTreeMap;

/// The holder, around `content`, and the imports that it needs beside it.
pub fn holder(
    id: Fingerprint,
    list: &EntryList,
    cfg: Option<&Cfg>,
    content: &TokenStream,
) -> TokenStream {
    let (mut outside, mut inside) = (TokenStream::new(), TokenStream::new());
    let mut firsts: BTreeMap<String, (&Ident, Vec<Option<&Cfg>>)> = BTreeMap::new();
    let mut has_bare_name = false;
    for (written, cfg) in list.written.values() {
        let Written::Path(path) = written else {
            continue;
        };
        has_bare_name |= path.parent.is_empty();
        if path.parent.start() == Start::Name {
            let first = &path.parent.segments[0].0;
            firsts
                .entry(name_of(first))
                .or_insert((first, Vec::new()))
                .1
                .push(cfg.as_ref());
        }
    }
    // Only at the set's own place is it clear whether a path starts at a module or at a crate.
    for (name, (first, cfgs)) in firsts {
        let predicates = cfgs
            .iter()
            .map(|cfg| Some(&(*cfg)?.predicate))
            .collect::<Option<Vec<_>>>();
        let own_cfg = predicates.map(|predicates| quote!(#[cfg(any(#(#predicates),*))]));
        let alias = names::hidden(&name, id);
        // `self` takes the module alone: its carrier may be named like a built-in attribute.
        outside.extend(quote!(#cfg #own_cfg use #first::{self as #alias};));
        inside.extend(quote!(#own_cfg use super::#alias as #first;));
    }
    if has_bare_name {
        // For a missing import, rustc suggests a module that it meets by an import only as a last resort.
        let (name, mirror) = (
            names::mirrored(),
            mirror(&from_holder(&ModulePath::default())),
        );
        inside.extend(quote!(mod __home { #mirror } use __home::#name;));
    }
    let name = names::holder(id);
    quote!(#outside #cfg mod #name { #inside #content })
}

/// The same as `di-core`'s `broken_set`, for an attribute, which knows no path to that.
pub fn broken_set(id: Fingerprint) -> TokenStream {
    let [set, carried, carrier, code] = [
        names::SET,
        names::CARRIED,
        names::SET_CARRIER,
        names::CODE_CARRIER,
    ]
    .map(names::plain);
    let broken = Carrier::new(
        id.with("broken"),
        &carrier,
        syn::parse_quote!(pub),
        Payload::broken(),
    )
    .define(None);
    quote! {
        mod __broken { pub mod #set {} pub mod #carried { #broken pub use #carrier as #code; } }
        pub use __broken::*;
    }
}
