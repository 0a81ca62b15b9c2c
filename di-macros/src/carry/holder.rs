//! The hidden module in which a set is gathered.
//!
//! If an entry is no provider, rustc drops the chain, and nothing can tell. So the holder has a glob
//! import of a broken set, which the chain's end shadows, and the set's name is an import of whichever
//! remains. No macro call then waits in the user's module, so rustc gives up on the right one first.

use super::carrier::Carrier;
use super::mirror::{from_holder, mirror};
use super::names;
use super::payload::Payload;
use crate::model::Fingerprint;
use crate::parse::{Cfg, EntryList, EntryPath, ModulePath, Start, name_of};
use proc_macro2::TokenStream;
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
    let (paths, mut has_bare_name) = (list.paths(), false);
    let mut by_first_name: BTreeMap<String, Vec<usize>> = BTreeMap::new();
    for (at, (EntryPath { parent, .. }, _)) in paths.iter().enumerate() {
        has_bare_name |= parent.is_empty();
        if parent.start() == Start::Name {
            let name = name_of(&parent.segments[0].0);
            by_first_name.entry(name).or_default().push(at);
        }
    }
    // Only at the set's own place is it clear whether a path starts at a module or at a crate.
    for (name, positions) in &by_first_name {
        let mut predicates = Vec::new();
        for &at in positions {
            predicates.extend(paths[at].1.map(|cfg| cfg.predicate.clone()));
        }
        let are_all_conditional = predicates.len() == positions.len();
        let own_cfg = are_all_conditional.then(|| quote!(#[cfg(any(#(#predicates),*))]));
        let (first, _) = &paths[positions[0]].0.parent.segments[0];
        let alias = names::hidden(name, id);
        // `self` takes the module alone: its carrier may be named like a built-in attribute.
        outside.extend(quote!(#cfg #own_cfg use #first::{self as #alias};));
        inside.extend(quote!(#own_cfg use super::#alias as #first;));
    }
    if has_bare_name {
        // For a missing import, rustc suggests a module that it meets by an import only as a last resort.
        let (name, home) = (names::mirrored(), from_holder(&ModulePath::default()));
        let mirror = mirror(&home);
        inside.extend(quote!(mod __home { #mirror } use __home::#name;));
    }
    let name = names::holder(id);
    quote!(#outside #cfg mod #name { #inside #content })
}

/// The same as `di-core`'s `broken_set`, for an attribute, which knows no path to that.
pub fn broken_set(id: Fingerprint) -> TokenStream {
    let [set, carried] = [names::SET, names::CARRIED].map(names::plain);
    let [carrier, code] = [names::SET_CARRIER, names::CODE_CARRIER].map(names::plain);
    let public = syn::Visibility::Public(Default::default());
    let broken = Carrier::new(id.with("broken"), &carrier, public, Payload::broken()).define(None);
    quote! {
        mod __broken { pub mod #set {} pub mod #carried { #broken pub use #carrier as #code; } }
        pub use __broken::*;
    }
}
