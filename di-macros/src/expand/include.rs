//! The entries of a module's `include(…)`.
//!
//! They are read inside the module. As the attribute stands outside, a path whose first name cannot
//! be found inside is imported from there.

use crate::{
    carry::names,
    model::Fingerprint,
    parse::{is_punct, name_of, split_entries},
};
use proc_macro2::{Delimiter, Group, TokenStream, TokenTree};
use quote::quote;

/// The entries as the module must spell them, and the imports that they need outside it.
pub fn included(
    lists: &[Group],
    is_inside: &dyn Fn(&str) -> bool,
    module: Fingerprint,
) -> (TokenStream, TokenStream) {
    let (mut entries, mut imports) = (TokenStream::new(), TokenStream::new());
    let is_modifier = |tree: &&TokenTree| {
        matches!(
            &*tree.to_string(),
            "override" | "invoke" | "collect" | "decorate"
        )
    };
    for (position, mut entry) in lists.iter().flat_map(split_entries).enumerate() {
        entry.pop_if(|last| is_punct(last, ','));
        let modifiers = entry
            .iter()
            .rev()
            .skip(1)
            .rev()
            .take_while(is_modifier)
            .count();
        let (prefix, entry) = entry.split_at(modifiers);
        let outer = match entry {
            [TokenTree::Ident(first), rest @ ..] => Some((first, name_of(first), rest)),
            _ => None,
        };
        let outer = outer.filter(|(_, name, _)| {
            !is_inside(name) && !matches!(&**name, "self" | "super" | "crate" | "$crate" | "value")
        });
        let entry = match outer {
            // Only outside is it clear whether this starts at a module or at a crate.
            Some((first, name, rest @ [colon, ..]))
                if is_punct(colon, ':') && !name.starts_with(char::is_uppercase) =>
            {
                let alias = names::hidden("outer", module.with_number(position));
                imports.extend(quote!(use #first as #alias;));
                quote!(super::#alias #(#rest)*)
            }
            Some((_, _, rest)) if rest.first().is_none_or(|next| is_punct(next, ':')) => {
                quote!(super::#(#entry)*)
            }
            Some((_, _, [TokenTree::Group(pins), ..]))
                if pins.delimiter() == Delimiter::Parenthesis =>
            {
                quote!(super::#(#entry)*)
            }
            _ => quote!(#(#entry)*),
        };
        entries.extend(quote!(#(#prefix)* #entry,));
    }
    (entries, imports)
}
