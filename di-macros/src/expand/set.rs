//! `provider_set!`: starts gathering, once, where the set is defined.

use super::call_site::CallSite;
use crate::{
    carry::{Gathering, names},
    errors::report,
    model::Fingerprint,
    parse::{EntryList, SetSyntax, enclosed, parse_all, parse_entries, within},
};
use proc_macro2::{Ident, Literal, Span, TokenStream, TokenTree};
use quote::{ToTokens, quote};

/// What the last macro of a set's chain gets, besides the payloads.
pub struct State {
    pub id: Fingerprint,
    /// It is the set of a `#[provider] mod`.
    pub is_module: bool,
    /// For its carrier.
    pub anchor: Span,
    pub syntax: SetSyntax,
}

impl State {
    pub fn read(tokens: TokenStream) -> Option<Self> {
        let mut trees = tokens.into_iter();
        let (id, kind) = (trees.next()?.to_string().parse().ok()?, trees.next()?);
        let syntax = parse_all(trees.collect(), SetSyntax::parse).ok()?;
        Some(Self {
            id: Fingerprint(id),
            is_module: kind.to_string() == "module",
            anchor: kind.span(),
            syntax,
        })
    }

    pub fn entries(&self) -> EntryList {
        parse_entries(
            &self.syntax.body,
            &[],
            (!self.is_module).then_some(&self.syntax.name),
        )
    }

    /// The chain that ends in the macro `last`.
    fn gather(&self, last: &TokenStream) -> TokenStream {
        let (list, id, syntax) = (
            self.entries(),
            Literal::u64_unsuffixed(self.id.0),
            &self.syntax,
        );
        let kind = Ident::new(
            if self.is_module { "module" } else { "listed" },
            self.anchor,
        );
        let mut calls = report(&list.errors);
        calls.extend(
            Gathering::for_set(self.id, &list).finish(last, &quote!({ #id #kind #syntax })),
        );
        calls
    }
}

/// The input is `$crate { sets… }`.
pub fn provider_set(input: TokenStream, site: &CallSite) -> TokenStream {
    let (mut trees, mut output) = (input.into_iter(), TokenStream::new());
    let (Some(krate), Some(TokenTree::Group(sets))) = (trees.next(), trees.next()) else {
        return output;
    };
    let outcome = within(&enclosed(sets.stream(), sets.span()), |input| {
        for position in 0.. {
            let syntax = SetSyntax::parse(input)?;
            let id = site
                .id_at(syntax.ident.span(), &syntax.name)
                .with_number(position);
            // A place in `di-core`, which no edit moves.
            let (anchor, cfg) = (
                krate.span().resolved_at(syntax.ident.span()),
                syntax.attributes.cfg(),
            );
            let calls = State {
                id,
                is_module: false,
                anchor,
                syntax,
            }
            .gather(&quote!(#krate::__private::finish_set));
            output.extend(match cfg {
                None => calls,
                Some(cfg) => {
                    let unwrap = names::hidden("unwrap", id);
                    quote!(#cfg macro_rules! #unwrap { ($($calls:tt)*) => { $($calls)* } } #cfg #unwrap! { #calls })
                }
            });
            if input.is_empty() {
                break;
            }
        }
        Ok(())
    });
    output.extend(outcome.err().map(|error| report(&[error])));
    output
}

/// Gathers the set of a `#[provider] mod`, inside it. The last step is the attribute, by `attribute_path`.
pub fn gather_in_module(
    set: TokenStream,
    attribute_path: &TokenStream,
    id: Fingerprint,
) -> TokenStream {
    let Ok(syntax) = parse_all(set, SetSyntax::parse) else {
        return TokenStream::new();
    };
    let finish = names::hidden("finish", id);
    let calls = State {
        id,
        is_module: true,
        anchor: Span::call_site(),
        syntax,
    }
    .gather(&finish.to_token_stream());
    quote! {
        macro_rules! #finish { ($($input:tt)*) => { #[#attribute_path(@ $($input)*)] const _: () = (); } }
        #calls
    }
}
