//! The entries of a module's `include(…)`.
//!
//! They are read inside the module. As the attribute stands outside, a path whose first name cannot
//! be found inside is imported from there.

use crate::carry::names;
use crate::model::Fingerprint;
use crate::parse::{Keyword, is_punct, name_of, split_entries, stream_of};
use proc_macro2::{Delimiter, Group, TokenStream, TokenTree};
use quote::{ToTokens, quote};

/// The entries as the module must spell them, and the imports that they need outside it.
pub fn included(
    lists: &[Group],
    is_inside: &dyn Fn(&str) -> bool,
    module: Fingerprint,
) -> (TokenStream, TokenStream) {
    let (mut entries, mut imports) = (TokenStream::new(), TokenStream::new());
    let mut all = Vec::new();
    for list in lists {
        all.append(&mut split_entries(list));
    }
    for (position, entry) in all.iter().enumerate() {
        let mut entry = match &entry[..] {
            [entry @ .., comma] if is_punct(comma, ',') => entry,
            entry => entry,
        };
        while let [word, rest @ ..] = entry
            && !rest.is_empty()
            && let Some(Keyword::Modifier(_)) = Keyword::spelled(&word.to_string())
        {
            word.to_tokens(&mut entries);
            entry = rest;
        }
        if let [TokenTree::Ident(first), rest @ ..] = entry
            && let name = name_of(first)
            && !is_inside(&name)
            && !matches!(&*name, "self" | "super" | "crate" | "$crate" | "value")
        {
            match rest {
                // Only outside is it clear whether this starts at a module or at a crate.
                [colon, ..] if is_punct(colon, ':') && !name.starts_with(char::is_uppercase) => {
                    let alias = names::hidden("outer", module.with_number(position));
                    imports.extend(quote!(use #first as #alias;));
                    entries.extend(quote!(super::#alias));
                    entry = rest;
                }
                _ if rest.first().is_none_or(continues_path) => entries.extend(quote!(super::)),
                _ => {}
            }
        }
        let entry = stream_of(entry);
        entries.extend(quote!(#entry,));
    }
    (entries, imports)
}

/// Whether `::` or a list of pins starts here.
fn continues_path(next: &TokenTree) -> bool {
    is_punct(next, ':')
        || matches!(next, TokenTree::Group(pins) if pins.delimiter() == Delimiter::Parenthesis)
}
