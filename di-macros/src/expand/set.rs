//! `provider_set!`: starts gathering, once, where the set is defined.

use super::call_site::CallSite;
use crate::{
    carry::{self, Arguments, Gathering, allow_shadowing, chain, names, refuses_shadowed_macros},
    errors::report,
    model::{Fingerprint, Reach, SetKind},
    parse::{EntryList, EntryPath, SetSyntax, enclosed, parse_all, parse_entries, reach, within},
};
use proc_macro2::{Ident, Literal, Span, TokenStream, TokenTree};
use quote::{ToTokens, quote};

/// What the last macro of a set's chains gets, besides the payloads.
pub struct State {
    pub id: Fingerprint,
    /// It is the set of a `#[provider] mod`.
    pub is_module: bool,
    /// The chain is for the entries that are written in place, and not for the set itself.
    pub is_for_code: bool,
    /// For its carrier.
    pub anchor: Span,
    pub syntax: SetSyntax,
}

impl State {
    pub fn read(tokens: TokenStream) -> Option<Self> {
        let mut trees = tokens.into_iter();
        let (id, kind, purpose) = (
            trees.next()?.to_string().parse().ok()?,
            trees.next()?,
            trees.next()?,
        );
        Some(Self {
            id: Fingerprint(id),
            is_module: kind.to_string() == "module",
            is_for_code: purpose.to_string() == "code",
            anchor: kind.span(),
            syntax: parse_all(trees.collect(), SetSyntax::parse).ok()?,
        })
    }

    fn written(&self, purpose: TokenStream) -> TokenStream {
        let kind = Ident::new(
            if self.is_module { "module" } else { "listed" },
            self.anchor,
        );
        let (id, syntax) = (Literal::u64_unsuffixed(self.id.0), &self.syntax);
        quote!({ #id #kind #purpose #syntax })
    }

    pub fn entries(&self) -> EntryList {
        parse_entries(
            &self.syntax.body,
            &[],
            (!self.is_module).then_some(&self.syntax.name),
        )
    }

    pub fn kind(&self, list: &EntryList) -> SetKind {
        let is_in_namesake = |path: &EntryPath| {
            let first = path
                .parent
                .segments
                .iter()
                .find(|(segment, _)| segment != "self");
            first.is_some_and(|(first, _)| *first == self.syntax.ident)
        };
        if self.is_module {
            SetKind::Module
        } else if list.paths().any(is_in_namesake) {
            SetKind::BesideModule
        } else {
            SetKind::Listed
        }
    }

    /// The holder, whose chain ends in the macro `last`, and the imports that give the set its name.
    /// `prelude` is what else the holder needs, and `krate` the path to `di-core`, if one is known.
    fn gather(
        &self,
        last: &TokenStream,
        prelude: &TokenStream,
        krate: Option<&TokenTree>,
    ) -> TokenStream {
        let (list, cfg) = (self.entries(), self.syntax.attributes.cfg());
        let calls =
            Gathering::for_set(&self.syntax.name, &list).finish(last, &self.written(quote!(set)));
        let mut output = carry::holder(self.id, &list, cfg.as_ref(), &quote!(#prelude #calls));
        let code = list.has_code().then(|| {
            // In a block, the call sees the user's names and cannot define any.
            let calls = chain(
                &[self.carrier(names::CODE_CARRIER)],
                last,
                &self.written(quote!(code)),
            );
            quote!(const _: () = { #calls };)
        });
        let errors = self
            .syntax
            .error
            .iter()
            .chain(&list.errors)
            .map(|error| report(std::slice::from_ref(error)));
        for item in self
            .names(self.kind(&list), krate)
            .into_iter()
            .chain(code)
            .chain(errors)
        {
            output.extend(quote!(#cfg #item));
        }
        output
    }

    fn carrier(&self, name: &str) -> TokenStream {
        let (holder, carried, name) = (
            names::holder(self.id),
            names::plain(names::CARRIED),
            names::plain(name),
        );
        quote!(#holder::#carried::#name)
    }

    /// Items that import the set's module and its carrier.
    fn names(&self, kind: SetKind, krate: Option<&TokenTree>) -> Vec<TokenStream> {
        let SetSyntax {
            visibility,
            ident,
            name,
            ..
        } = &self.syntax;
        let (holder, set) = (names::holder(self.id), names::plain(names::SET));
        let (carrier, shadowing) = (self.carrier(names::SET_CARRIER), allow_shadowing());
        let listed_as = names::carrier(ident);
        match kind {
            SetKind::Module => {
                // They stand inside the module, where the module's own visibility would mean less.
                let scope = (reach(visibility) != Reach::Everywhere).then(|| quote!((crate)));
                let (hidden, inner) = (names::set_module(self.id), names::module_carrier(self.id));
                vec![
                    quote!(pub use #holder::#set as #hidden;),
                    quote!(pub #scope use #carrier as #inner;),
                ]
            }
            SetKind::BesideModule => {
                let hidden = names::set_beside_module(self.id);
                // An import that waits for the chain would hide the module of that name from it.
                let (late, import) = (
                    names::hidden("late", self.id),
                    quote!({ #shadowing #visibility use #carrier as #listed_as; }),
                );
                vec![
                    quote!(#visibility use #holder::#set as #hidden;),
                    quote!(macro_rules! #late { ({ $($import:tt)* } $payload:tt) => { $($import)* } }),
                    chain(&[carrier], &quote!(#late), &import),
                ]
            }
            _ => {
                // A path that starts at the set's module would be ambiguous with a crate of its name.
                let is_shared = refuses_shadowed_macros()
                    && listed_as == *ident
                    && !Arguments::of_compiler().has_crate(name);
                let carrier = krate.filter(|_| is_shared).map_or(
                    carrier,
                    |krate| quote!(#krate::macro_support::by_own_module),
                );
                vec![
                    quote!(#visibility use #holder::#set as #ident;),
                    quote!(#[doc(hidden)] #shadowing #visibility use #carrier as #listed_as;),
                ]
            }
        }
    }
}

/// The input is `$crate { sets… }`.
pub fn provider_set(input: TokenStream, site: &CallSite) -> TokenStream {
    let (mut trees, mut output) = (input.into_iter(), TokenStream::new());
    let (Some(krate), Some(TokenTree::Group(sets))) = (trees.next(), trees.next()) else {
        return output;
    };
    let fallback = site
        .waits_for_macros
        .then(|| quote!(pub use #krate::macro_support::broken_set::*;));
    let outcome = within(&enclosed(sets.stream(), sets.span()), |input| {
        for position in 0.. {
            let syntax = SetSyntax::parse(input)?;
            let state = State {
                id: site
                    .id_at(syntax.ident.span(), &syntax.name)
                    .with_number(position),
                is_module: false,
                is_for_code: false,
                // A place in `di-core`, which no edit moves.
                anchor: krate.span().resolved_at(syntax.ident.span()),
                syntax,
            };
            output.extend(state.gather(
                &quote!(#krate::macro_support::set),
                &fallback.to_token_stream(),
                Some(&krate),
            ));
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
    waits_for_macros: bool,
) -> TokenStream {
    let Ok(syntax) = parse_all(set, SetSyntax::parse) else {
        return TokenStream::new();
    };
    let (attribute, finish) = (names::hidden("attribute", id), names::hidden("finish", id));
    let fallback = waits_for_macros.then(|| carry::broken_set(id));
    let state = State {
        id,
        is_module: true,
        is_for_code: false,
        anchor: Span::call_site(),
        syntax,
    };
    let calls = state.gather(
        &finish.to_token_stream(),
        &quote!(use super::#attribute; #fallback),
        None,
    );
    quote! {
        use #attribute_path as #attribute;
        macro_rules! #finish { ($($input:tt)*) => { #[#attribute(@ $($input)*)] const _: () = (); } }
        #calls
    }
}
