//! Providers that a `#[provider] mod` cannot see, although its text shows them.

use crate::errors::{Doubt, warn};
use crate::model::Spot;
use crate::parse::{
    Attributes, Item, ItemKind, ModuleScope, is_punct, mentioned_names, name_of, trees_in,
};
use proc_macro2::{Group, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use std::collections::HashSet;

/// Whether the tokens hold an attribute that has one of these names.
fn has_mark(tokens: &dyn ToTokens, marks: &[String]) -> bool {
    let is_mark =
        |tree: &TokenTree| matches!(tree, TokenTree::Ident(name) if marks.contains(&name_of(name)));
    let mut is_attribute = false;
    trees_in(tokens).iter().any(|tree| {
        match (
            tree,
            std::mem::replace(&mut is_attribute, is_punct(tree, '#')),
        ) {
            (TokenTree::Group(group), true) => trees_in(&group.stream()).iter().any(is_mark),
            (TokenTree::Group(group), false) => has_mark(&group.stream(), marks),
            _ => false,
        }
    })
}

/// The name before the `!`, if the item is a macro's call, and the one after it, if it defines one.
fn macro_names(item: &Item) -> Option<(String, Option<String>)> {
    let head = trees_in(&item.head());
    let bang = head.iter().position(|tree| is_punct(tree, '!'))?;
    let defined = head.get(bang + 1).map(ToString::to_string);
    Some((head[..bang].last()?.to_string(), defined))
}

/// An item that is or makes a provider, although the module's attribute does not take it for one.
pub struct Unseen {
    spot: Spot,
    attributes: Attributes,
    is_macro: bool,
    /// Its own name, or the macro's.
    label: String,
    /// Those among which the providers' are.
    pub names: HashSet<String>,
}

pub fn unseen(items: &[Item], scope: &ModuleScope, own_name: &str) -> Vec<Unseen> {
    let mut other_names = scope.renamed_marks.clone();
    other_names.retain(|name| name != own_name);
    let marks = [&other_names[..], &["provider".into(), own_name.into()]].concat();
    let (mut stamps, mut found) = (Vec::new(), Vec::new());
    for item in items {
        let mut add = |label, code: &TokenStream| {
            found.push(Unseen {
                spot: item.spot(),
                attributes: item.attributes.clone(),
                is_macro: item.ident.is_none(),
                label,
                names: mentioned_names(code),
            })
        };
        if let Some(ident) = &item.ident {
            if !other_names.is_empty() && has_mark(&item.attributes, &other_names) {
                add(name_of(ident), &quote!(#ident));
            }
        } else if let ItemKind::Other(_) = item.kind
            && let Some((label, defined)) = macro_names(item)
        {
            let stamp = stamps.iter().rfind(|(name, _)| *name == label);
            let definition = stamp.map(|&(_, definition)| definition);
            match (defined, has_mark(item, &marks)) {
                (Some(name), true) if label == "macro_rules" => stamps.push((name, item)),
                (_, is_marked) if is_marked || definition.is_some() => {
                    add(label, &quote!(#item #definition))
                }
                _ => {}
            }
        }
    }
    found
}

/// An item with a warning for each that `includes` leave out.
pub fn warn_of_unseen(module: &Item, unseen: &[Unseen], includes: &[Group]) -> Option<TokenStream> {
    if unseen.is_empty() || module.attributes.allows_unused() {
        return None;
    }
    let included = mentioned_names(&quote!(#(#includes)*));
    let mut warnings = TokenStream::new();
    for unseen in unseen {
        if unseen.names.is_disjoint(&included) && !unseen.attributes.allows_unused() {
            let doubt = Doubt::UnseenMark {
                module: module.name().unwrap_or_default(),
                item: unseen.label.clone(),
                is_macro: unseen.is_macro,
            };
            let (cfg, warning) = (unseen.attributes.cfg(), warn(&doubt.at(unseen.spot)));
            warnings.extend(quote!(#cfg #warning;));
        }
    }
    Some(quote!(const _: () = { #warnings };))
}
