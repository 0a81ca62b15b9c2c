//! Providers that a `#[provider] mod` cannot see, although its text shows them.

use crate::{
    errors::{Doubt, warn},
    parse::{Item, ItemKind, ModuleScope, is_punct, mentioned_names, name_of},
};
use proc_macro2::{Group, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use std::collections::{HashMap, HashSet};

/// Whether the tokens hold an attribute that has one of these names.
fn has_mark(tokens: TokenStream, marks: &[String]) -> bool {
    let mut follows_hash = false;
    tokens.into_iter().any(|tree| {
        let is_attribute = std::mem::replace(&mut follows_hash, is_punct(&tree, '#'));
        let TokenTree::Group(group) = tree else {
            return false;
        };
        let is_mark = |tree: TokenTree| match tree {
            TokenTree::Ident(name) => marks.contains(&name_of(&name)),
            _ => false,
        };
        if is_attribute {
            group.stream().into_iter().any(is_mark)
        } else {
            has_mark(group.stream(), marks)
        }
    })
}

/// The name before the `!`, if the item is a macro's call, and the one after it, if it defines one.
fn macro_names(item: &Item) -> Option<(String, Option<String>)> {
    let head = Vec::from_iter(item.head());
    let bang = head.iter().position(|tree| is_punct(tree, '!'))?;
    Some((
        head.get(bang.checked_sub(1)?)?.to_string(),
        head.get(bang + 1).map(ToString::to_string),
    ))
}

/// An item that is or makes a provider, although the module's attribute does not take it for one.
pub struct Unseen<'a> {
    item: &'a Item,
    /// Its own name, or the macro's.
    label: String,
    /// Those among which the providers' are.
    pub names: HashSet<String>,
}

pub fn unseen<'a>(items: &'a [Item], scope: &ModuleScope, own_name: &str) -> Vec<Unseen<'a>> {
    let other_names: Vec<String> = scope
        .names_for("provider")
        .filter(|name| name != own_name && name != "provider")
        .collect();
    let marks = [&other_names[..], &["provider".into(), own_name.into()]].concat();
    let (mut stamps, mut found) = (HashMap::new(), Vec::new());
    for item in items {
        if let Some(label) = item.name() {
            let is_unseen = !other_names.is_empty()
                && has_mark(item.attributes.to_token_stream(), &other_names);
            found.extend(is_unseen.then(|| Unseen {
                item,
                names: HashSet::from([label.clone()]),
                label,
            }));
        } else if let (ItemKind::Other(_), Some((label, defined))) = (&item.kind, macro_names(item))
        {
            let (is_marked, mut names) = (
                has_mark(item.to_token_stream(), &marks),
                mentioned_names(item.to_token_stream()),
            );
            if label == "macro_rules" {
                stamps.extend(defined.filter(|_| is_marked).map(|name| (name, names)));
            } else if is_marked || stamps.contains_key(&label) {
                names.extend(stamps.get(&label).into_iter().flatten().cloned());
                found.push(Unseen { item, label, names });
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
    let included = mentioned_names(quote!(#(#includes)*));
    let left_out = unseen.iter().filter(|Unseen { item, names, .. }| {
        names.is_disjoint(&included) && !item.attributes.allows_unused()
    });
    let each = left_out.map(|Unseen { item, label, .. }| {
        let doubt = Doubt::UnseenMark {
            module: module.name().unwrap_or_default(),
            item: label.clone(),
            is_macro: item.ident.is_none(),
        };
        let (cfg, warning) = (item.attributes.cfg(), warn(&doubt.at(item.spot())));
        quote!(#cfg #warning;)
    });
    Some(quote!(const _: () = { #(#each)* };))
}
