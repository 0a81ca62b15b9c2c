//! `provider_set!`: starts gathering, once, where the set is defined.

use super::call_site::CallSite;
use super::context::Context;
use crate::carry::{
    self, Arguments, Gathering, allow_shadowing, chain, names, refuses_shadowed_macros,
};
use crate::model::{Fingerprint, Reach, SetKind};
use crate::parse::{
    EntryList, SetSyntax, enclosed, parse_all, parse_entries, reach, stream_of, trees_in, within,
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
        let trees = trees_in(&tokens);
        let [id, kind, purpose, syntax @ ..] = &trees[..] else {
            return None;
        };
        Some(Self {
            id: Fingerprint(id.to_string().parse().ok()?),
            is_module: kind.to_string() == "module",
            is_for_code: purpose.to_string() == "code",
            anchor: kind.span(),
            syntax: parse_all(stream_of(syntax), SetSyntax::parse).ok()?,
        })
    }

    fn written(&self, purpose: &str) -> TokenStream {
        let kind = if self.is_module { "module" } else { "listed" };
        let (kind, purpose) = (Ident::new(kind, self.anchor), names::plain(purpose));
        let (id, syntax) = (Literal::u64_unsuffixed(self.id.0), &self.syntax);
        quote!({ #id #kind #purpose #syntax })
    }

    pub fn entries(&self) -> EntryList {
        let name = (!self.is_module).then_some(&*self.syntax.name);
        parse_entries(&self.syntax.body, &[], name)
    }

    pub fn kind(&self, list: &EntryList) -> SetKind {
        if self.is_module {
            return SetKind::Module;
        }
        for (path, _) in list.paths() {
            let first = path.parent.segments.iter().find(|(it, _)| it != "self");
            if first.is_some_and(|(first, _)| *first == self.syntax.ident) {
                return SetKind::BesideModule;
            }
        }
        SetKind::Listed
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
        let calls = Gathering::for_set(&self.syntax.name, &list).finish(last, &self.written("set"));
        let holder = carry::holder(self.id, &list, cfg.as_ref(), &quote!(#prelude #calls));
        let mut items = self.names(self.kind(&list), krate);
        if list.has_code() {
            // In a block, the call sees the user's names and cannot define any.
            let carrier = self.carrier(names::CODE_CARRIER);
            let calls = chain(&[carrier], last, &self.written("code"));
            items.push(quote!(const _: () = { #calls };));
        }
        items.extend(self.syntax.error.as_ref().map(ToTokens::to_token_stream));
        for error in &list.errors {
            items.push(error.to_token_stream());
        }
        quote!(#holder #(#cfg #items)*)
    }

    fn carrier(&self, name: &str) -> TokenStream {
        let holder = names::holder(self.id);
        let [carried, name] = [names::CARRIED, name].map(names::plain);
        quote!(#holder::#carried::#name)
    }

    /// Items that import the set's module and its carrier.
    fn names(&self, kind: SetKind, krate: Option<&TokenTree>) -> Vec<TokenStream> {
        let (visibility, ident) = (&self.syntax.visibility, &self.syntax.ident);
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
                let late = names::hidden("late", self.id);
                let import = quote!({ #shadowing #visibility use #carrier as #listed_as; });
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
                    && !Arguments::of_compiler().has_crate(&self.syntax.name);
                let carrier = match krate {
                    Some(krate) if is_shared => quote!(#krate::macro_support::by_own_module),
                    _ => carrier,
                };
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
    let (trees, mut output) = (trees_in(&input), TokenStream::new());
    let [krate, TokenTree::Group(sets)] = &trees[..] else {
        return output;
    };
    let last = quote!(#krate::macro_support::set);
    let mut fallback = TokenStream::new();
    if site.waits_for_macros {
        fallback = quote!(pub use #krate::macro_support::broken_set::*;);
    }
    let outcome = within(&enclosed(sets.stream(), sets.span()), |input| {
        for position in 0.. {
            let syntax = SetSyntax::parse(input)?;
            let span = syntax.ident.span();
            let state = State {
                id: site.id_at(span, &syntax.name).with_number(position),
                is_module: false,
                is_for_code: false,
                // A place in `di-core`, which no edit moves.
                anchor: krate.span().resolved_at(span),
                syntax,
            };
            output.extend(state.gather(&last, &fallback, Some(krate)));
            if input.is_empty() {
                break;
            }
        }
        Ok(())
    });
    outcome.err().to_tokens(&mut output);
    output
}

/// Gathers the set of a `#[provider] mod`, inside it. The last step is the attribute, by `path`.
pub fn gather_in_module(set: TokenStream, path: &TokenStream, cx: Context) -> TokenStream {
    let Ok(syntax) = parse_all(set, SetSyntax::parse) else {
        return TokenStream::new();
    };
    let attribute = names::hidden("attribute", cx.id);
    let finish = names::hidden("finish", cx.id);
    let fallback = cx.waits_for_macros.then(|| carry::broken_set(cx.id));
    let state = State {
        id: cx.id,
        is_module: true,
        is_for_code: false,
        anchor: Span::call_site(),
        syntax,
    };
    let prelude = quote!(use super::#attribute; #fallback);
    let calls = state.gather(&quote!(#finish), &prelude, None);
    quote! {
        use #path as #attribute;
        macro_rules! #finish { ($($input:tt)*) => { #[#attribute(@ $($input)*)] const _: () = (); } }
        #calls
    }
}
