//! `#[provider]`, whatever it stands on.

use super::{
    block,
    call_site::{CallSite, attribute_path},
    context::Context,
    gathered_set::finish_set,
    item, module,
};
use crate::parse::{Item, ItemKind, Scope, name_of};
use proc_macro2::{TokenStream, TokenTree};

pub fn provider(options: TokenStream, tokens: TokenStream, site: &CallSite) -> TokenStream {
    // A module's expansion calls this attribute again, since it knows no other path into this crate.
    let mut trees = options.clone().into_iter();
    if matches!(trees.next(), Some(TokenTree::Punct(at)) if at.as_char() == '@') {
        return finish_set(trees.collect(), site);
    }
    let item = Item::new(tokens.clone());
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
    };
    match item.kind {
        ItemKind::Module => module::expand(&item, options, cx),
        ItemKind::Impl => block::expand_alone(&item, options, cx),
        _ => {
            let item::Expanded {
                mut tokens,
                carrier,
                ..
            } = item::expand(item, Some(tokens), options, None, cx);
            tokens.extend(carrier.map(|carrier| carrier.define(None)));
            tokens
        }
    }
}
