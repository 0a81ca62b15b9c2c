//! `#[provider]`, whatever it stands on.

use super::call_site::{CallSite, attribute_path, is_unindented};
use super::context::Context;
use super::gathered_set::finish_set;
use super::other_attributes::copied_by_automock;
use super::{block, item, module};
use crate::parse::{Item, ItemKind, Scope, is_punct, last_name, stream_of, trees_in};
use proc_macro2::TokenStream;
use quote::quote;

pub fn provider(options: TokenStream, tokens: TokenStream, site: &CallSite) -> TokenStream {
    // Our own expansions call this attribute again, since they know no other path into this crate.
    match &trees_in(&options)[..] {
        // A module's gathered payloads, or none, where the call only keeps the import in use.
        [mark, rest @ ..] if is_punct(mark, '@') => return finish_set(stream_of(rest), site),
        // The items of `as_one_item`.
        [mark, rest @ ..] if is_punct(mark, '~') => return stream_of(rest),
        _ => {}
    }
    let item = Item::new(tokens.clone());
    let may_be_local = !is_unindented();
    if may_be_local && let Some(error) = copied_by_automock(&item) {
        return quote!(#tokens #error);
    }
    let is_function = matches!(item.kind, ItemKind::Function(_));
    let path = if is_function { None } else { attribute_path() };
    let cx = Context {
        home: &site.home,
        id: site.id,
        scope: Scope::default(),
        own_name: &path.map_or("provider".into(), |path| last_name(&path)),
        waits_for_macros: site.waits_for_macros,
        may_be_local,
    };
    let expanded = match item.kind {
        ItemKind::Module => return module::expand(&item, options, cx),
        ItemKind::Impl => return block::expand_alone(&item, options, cx),
        _ => item::expand(item, Some(tokens), options, None, cx),
    };
    let mut hidden = expanded.helpers;
    hidden.extend(expanded.carrier.map(|carrier| carrier.define(None)));
    if is_function && may_be_local && expanded.provider.is_some() {
        hidden = as_one_item(hidden);
    }
    [expanded.tokens, hidden].into_iter().collect()
}

/// An attribute cannot tell that it is in an `impl` block, where rustc refuses each hidden item. Behind
/// a second call of the attribute, on an item that is refused too, they give one error.
fn as_one_item(items: TokenStream) -> TokenStream {
    match attribute_path() {
        Some(path) if last_name(&path) == "provider" => quote!(#[#path(~ #items)] impl () {}),
        _ => items,
    }
}
