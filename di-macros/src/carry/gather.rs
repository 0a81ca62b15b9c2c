//! Chains the carriers of a list of entries.

use super::compiler::refuses_shadowed_macros;
use super::mirror::{from_holder, mirror};
use super::names;
use super::payload::{Payload, number};
use super::rule::{chain, definition, dollar, forward};
use crate::model::CfgId;
use crate::parse::{Cfg, EntryList, EntryPath, ModulePath, Start, stream_of, trees_in};
use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use quote::{ToTokens, format_ident, quote, quote_spanned};
use std::collections::{HashMap, HashSet};

/// Each link is one level of macro recursion, or two under `#[cfg]`, of the 128 that rustc allows.
/// A longer list is gathered in chunks, as sibling calls that each define a carrier for the next level.
const CHAIN: usize = 32;

#[derive(Default)]
pub struct Gathering {
    /// Ends the names of its hidden items. rustc prints some, so this is a word where it can be.
    owner: String,
    definitions: TokenStream,
    defined: usize,
    /// The path of each carrier in the chain.
    carriers: Vec<TokenStream>,
    /// The module that holds each mirror, by its source's path and predicate.
    mirrors: HashMap<(Vec<String>, Option<CfgId>), Ident>,
    /// The path to [`define_chunk`], for a list that knows one to `di-core`.
    define_chunk: Option<TokenStream>,
}

impl Gathering {
    pub(super) fn new(owner: String) -> Self {
        Self {
            owner,
            ..Self::default()
        }
    }

    /// For a chain that stands in the set's holder.
    pub fn for_set(name: &str, list: &EntryList) -> Self {
        Self::new(name.into()).of(list, true)
    }

    pub fn for_injector(name: &str, list: &EntryList, krate: &TokenTree) -> Self {
        let mut gathering = Self::new(name.into()).of(list, false);
        gathering.define_chunk = Some(quote!(#krate::macro_support::define_chunk));
        gathering
    }

    fn of(mut self, list: &EntryList, is_in_set: bool) -> Self {
        for (path, cfg) in list.paths() {
            let carrier = self.carrier_path(path, cfg, is_in_set);
            match cfg {
                None => self.carriers.push(carrier),
                Some(cfg) => self.branch(cfg, Some(carrier), &Payload::broken()),
            }
        }
        self.ask_about(&list.cfgs());
        self
    }

    /// Gathers the id of each predicate that is false.
    pub fn ask_about(&mut self, cfgs: &[Cfg]) {
        let mut seen = HashSet::new();
        for cfg in cfgs {
            if seen.insert(cfg.id.0) {
                self.branch(cfg, None, &number(cfg.id.0));
            }
        }
    }

    fn fresh(&mut self, purpose: &str) -> Ident {
        self.defined += 1;
        format_ident!("{purpose}_of_{}_part{}", self.owner, self.defined)
    }

    /// Gathers from `if_true`, if any, where the predicate holds, and else gathers `if_false`.
    fn branch(&mut self, cfg: &Cfg, if_true: Option<TokenStream>, if_false: &dyn ToTokens) {
        let (name, span, predicate) = (self.fresh("condition"), Span::call_site(), &cfg.predicate);
        let if_true = match if_true {
            None => definition(&name, &dollar(span), &TokenStream::new(), span),
            Some(carrier) => forward(&name, &carrier),
        };
        let if_false = definition(&name, &dollar(span), if_false, span);
        self.definitions
            .extend(quote!(#[cfg(#predicate)] #if_true #[cfg(not(#predicate))] #if_false));
        self.carriers.push(quote!(#name));
    }

    /// A carrier is macro-expanded, so rustc will not let it shadow a glob import of its name (E0659),
    /// as happens under `use super::*`. Looking it up in a mirror of its module settles that.
    fn carrier_path(
        &mut self,
        path: &EntryPath,
        cfg: Option<&Cfg>,
        is_in_set: bool,
    ) -> TokenStream {
        let (written, inner) = (&path.parent, names::mirrored());
        let carrier = names::carrier(&path.ident);
        let is_old = refuses_shadowed_macros();
        let is_mirrored = match written.start() {
            Start::Nowhere if is_in_set => return quote!(#inner::#carrier),
            Start::Nowhere => false,
            Start::Here => true,
            Start::Above => is_old || written.segments.len() == 1,
            Start::Root => is_old,
            // In an injector it may be a module inside the function, which no mirror can see.
            Start::Name => is_old && is_in_set,
        };
        let parent = if is_in_set {
            &from_holder(written)
        } else {
            written
        };
        if !is_mirrored {
            return quote!(#parent #carrier);
        }
        let mirror = self.mirror(parent, cfg);
        quote!(#mirror::#inner::#carrier)
    }

    fn mirror(&mut self, module: &ModulePath, cfg: Option<&Cfg>) -> Ident {
        let key = (module.names(), cfg.map(|cfg| cfg.id));
        if let Some(outer) = self.mirrors.get(&key) {
            return outer.clone();
        }
        let (outer, mirror) = (self.fresh("entries"), mirror(module));
        self.definitions.extend(quote!(#cfg mod #outer { #mirror }));
        self.mirrors.insert(key, outer.clone());
        outer
    }

    /// Ends in `last! { state payloads… }`.
    pub fn finish(mut self, last: &TokenStream, state: &TokenStream) -> TokenStream {
        let mut carriers = std::mem::take(&mut self.carriers);
        let define = (carriers.len() > CHAIN).then(|| self.chunk_definer());
        while let Some(define) = &define
            && carriers.len() > CHAIN
        {
            for chunk in std::mem::take(&mut carriers).chunks(CHAIN) {
                // If an entry does not resolve, rustc misses this macro too, and prints its name.
                let name = self.fresh("see_the_other_error");
                let calls = chain(chunk, define, &quote!({ $ #name }));
                self.definitions.extend(calls);
                carriers.push(quote!(#name));
            }
        }
        self.definitions.extend(chain(&carriers, last, state));
        self.definitions
    }

    /// The macro that turns `{ $ name } payloads…` into a carrier of those payloads.
    fn chunk_definer(&mut self) -> TokenStream {
        if let Some(known) = self.define_chunk.take() {
            return known;
        }
        let (define, span) = (self.fresh("define"), Span::call_site());
        let carrier = definition(
            &quote!($name),
            &quote!($dollar),
            &quote!([$($chunk)*]),
            span,
        );
        self.definitions.extend(quote! {
            macro_rules! #define { ({ $dollar:tt $name:ident } $($chunk:tt)*) => { #carrier } }
        });
        quote!(#define)
    }
}

/// Defines an injector's chunk with the span of its name alone. No trace of the carriers then reaches
/// the injector's fingerprint, so rustc keeps its results for it when providers move.
pub fn define_chunk(input: TokenStream) -> TokenStream {
    let trees = trees_in(&input);
    if let [TokenTree::Group(state), payloads @ ..] = &trees[..]
        && let [_, name] = &trees_in(&state.stream())[..]
    {
        let (span, payloads) = (name.span(), stream_of(payloads));
        return definition(
            name,
            &dollar(span),
            &quote_spanned!(span=> [#payloads]),
            span,
        );
    }
    TokenStream::new()
}
