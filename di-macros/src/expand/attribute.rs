//! `#[provider]`, whatever it stands on.

use super::{
    block,
    call_site::{CallSite, attribute_path, is_unindented},
    context::Context,
    gathered_set::finish_set,
    item, module,
    other_attributes::copied_by_automock,
};
use crate::{
    errors::report,
    parse::{Item, ItemKind, Scope, name_of},
};
use proc_macro2::{TokenStream, TokenTree};
use quote::quote;

pub fn provider(options: TokenStream, tokens: TokenStream, site: &CallSite) -> TokenStream {
    // Our own expansions call this attribute again, since they know no other path into this crate.
    let mut trees = options.clone().into_iter();
    match trees.next() {
        Some(TokenTree::Punct(mark)) if mark.as_char() == '@' => {
            return finish_set(trees.collect(), site);
        }
        Some(TokenTree::Punct(mark)) if mark.as_char() == '~' => return trees.collect(),
        _ => {}
    }
    let item = Item::new(tokens.clone());
    let may_be_local = !is_unindented();
    if let Some(error) = may_be_local.then(|| copied_by_automock(&item)).flatten() {
        let error = report(&[error]);
        return quote!(#tokens #error);
    }
    let path = if matches!(item.kind, ItemKind::Function(_)) {
        None
    } else {
        attribute_path()
    };
    let own_name = path.and_then(|path| path.segments.last().map(|last| name_of(&last.ident)));
    let cx = Context {
        home: &site.home,
        id: site.id,
        scope: Scope::default(),
        own_name: own_name.as_deref().unwrap_or("provider"),
        waits_for_macros: site.waits_for_macros,
        may_be_local,
    };
    match item.kind {
        ItemKind::Module => module::expand(&item, options, cx),
        ItemKind::Impl => block::expand_alone(&item, options, cx),
        _ => {
            let is_function = matches!(item.kind, ItemKind::Function(_));
            let item::Expanded {
                mut tokens,
                mut helpers,
                carrier,
                provider,
            } = item::expand(item, Some(tokens), options, None, cx);
            helpers.extend(carrier.map(|carrier| carrier.define(None)));
            let may_be_method = is_function && may_be_local && provider.is_some();
            tokens.extend(if may_be_method {
                as_one_item(helpers)
            } else {
                helpers
            });
            tokens
        }
    }
}

/// An attribute cannot tell that it is in an `impl` block, where rustc refuses each hidden item. Behind
/// a second call of the attribute, on an item that is refused too, they give one error.
fn as_one_item(items: TokenStream) -> TokenStream {
    let is_ours = |path: &syn::Path| {
        path.segments
            .last()
            .is_some_and(|last| last.ident == "provider")
    };
    match attribute_path().filter(is_ours) {
        Some(path) => quote!(#[#path(~ #items)] impl () {}),
        None => items,
    }
}
