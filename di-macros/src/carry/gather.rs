//! Chains carriers, and takes apart what they gathered.

use super::{
    Payload, carrier, names,
    payload::{id_literal, read_id},
    snippet,
};
use crate::{
    model::Id,
    syntax::{Cfg, EntryList, EntryPath, Written},
};
use proc_macro2::{Delimiter, Ident, Span, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use std::collections::{HashMap, HashSet};

/// Each link is one level of macro recursion, or two under `#[cfg]`, of the 128 that rustc allows.
/// A longer list is gathered in chunks, as sibling calls that each define a carrier for the next level.
const CHAIN: usize = 32;

pub struct Gathering {
    id: Id,
    definitions: TokenStream,
    defined: usize,
    carriers: Vec<TokenStream>,
    mirrors: HashMap<String, Ident>,
}

impl Gathering {
    pub fn new(id: Id) -> Self {
        Self {
            id,
            definitions: TokenStream::new(),
            defined: 0,
            carriers: Vec::new(),
            mirrors: HashMap::new(),
        }
    }

    /// Gathers each path in the list. Bare names are taken to be at module level if `is_in_set`.
    pub fn of(id: Id, list: &EntryList, is_in_set: bool) -> Self {
        let mut gathering = Self::new(id);
        for (written, cfg) in &list.written {
            if let Written::Path(path) = written {
                let carrier = gathering.carrier_path(path, cfg.as_ref(), is_in_set);
                match cfg {
                    None => gathering.carriers.push(carrier),
                    Some(cfg) => gathering.branch(
                        cfg,
                        &quote!({ ($($input:tt)*) => { #carrier! { $($input)* } } }),
                        Payload::broken().0,
                    ),
                }
            }
        }
        gathering.flags(list.cfgs());
        gathering
    }

    /// Gathers the id of each predicate that is false.
    pub fn flags(&mut self, cfgs: Vec<Cfg>) {
        let mut seen = HashSet::new();
        for cfg in cfgs.into_iter().filter(|cfg| seen.insert(cfg.id)) {
            let [nothing, _] =
                carrier::definition("", "$", Ident::new("_", Span::call_site()).into(), "");
            self.branch(&cfg, &nothing, id_literal(cfg.id).into());
        }
    }

    fn fresh(&mut self, purpose: &str) -> Ident {
        self.defined += 1;
        names::hidden(&format!("{purpose}{}", self.defined), self.id)
    }

    /// Gathers from a macro that has `if_true`'s rule where the predicate holds, and else gives `if_false`.
    fn branch(&mut self, cfg: &Cfg, if_true: &TokenStream, if_false: TokenTree) {
        let (name, predicate) = (self.fresh("cfg"), &cfg.predicate);
        let [if_false, _] = carrier::definition("", "$", if_false, "");
        self.definitions.extend(quote! {
            #cfg macro_rules! #name #if_true
            #[cfg(not(#predicate))] macro_rules! #name #if_false
        });
        self.carriers.push(name.into_token_stream());
    }

    /// A carrier is macro-expanded, so rustc will not let it shadow a glob import of its name (E0659),
    /// as happens under `use super::*`. Looking it up in a mirror of its module settles that.
    fn carrier_path(
        &mut self,
        path: &EntryPath,
        cfg: Option<&Cfg>,
        is_in_set: bool,
    ) -> TokenStream {
        let (parent, carrier) = (&path.parent, names::carrier(&path.ident, &path.name));
        let is_ancestor = parent.len() == 3 && parent.word(0) == "super";
        if !(parent.word(0) == "self" || is_ancestor || (parent.is_empty() && is_in_set)) {
            return quote!(#parent #carrier);
        }
        let mut relative = parent.clone();
        if relative.eat_word("self") {
            relative.skip(2);
        }
        let cfg = cfg.filter(|_| relative.len() > 3 * usize::from(is_ancestor));
        let key = format!("{}{:?}", relative.text(), cfg.map(|cfg| cfg.id));
        if !self.mirrors.contains_key(&key) {
            let mirror = self.fresh("mirror");
            // rustc prints the inner name when an entry is not a provider.
            let module = if relative.is_empty() {
                snippet(&format!(
                    "mod {mirror} {{ pub(super) mod items_marked_provider {{ pub(crate) use super::super::*; }} }}"
                ))
            } else {
                quote!(#cfg mod #mirror { pub(super) mod items_marked_provider { pub(crate) use super::super::#relative*; } })
            };
            self.definitions.extend(module);
            self.mirrors.insert(key.clone(), mirror);
        }
        let mirror = &self.mirrors[&key];
        quote!(#mirror::items_marked_provider::#carrier)
    }

    /// Ends in `last! { state gathered }`.
    pub fn finish(mut self, last: &TokenStream, state: &TokenStream) -> TokenStream {
        let mut carriers = std::mem::take(&mut self.carriers);
        let define = self.fresh("define");
        if carriers.len() > CHAIN {
            let [rule, _] =
                carrier::definition("", "$dollar", carrier::bracketed(quote!($chunk)), "");
            self.definitions.extend(quote! {
                macro_rules! #define { ({ $dollar:tt $name:ident } $chunk:tt) => { macro_rules! $name #rule } }
            });
        }
        while carriers.len() > CHAIN {
            let chunks = carriers.chunks(CHAIN).map(|chunk| {
                let name = self.fresh("chunk");
                self.definitions
                    .extend(chain(chunk, &quote!(#define), &quote!({ $ #name })));
                name.into_token_stream()
            });
            carriers = chunks.collect();
        }
        self.definitions.extend(chain(&carriers, last, state));
        self.definitions
    }
}

fn chain(carriers: &[TokenStream], last: &TokenStream, state: &TokenStream) -> TokenStream {
    let (mut next, mut input) = (last, state.clone());
    for carrier in carriers.iter().rev() {
        input = quote!((#next) { #input });
        next = carrier;
    }
    quote!(#next! { #input () })
}

/// The payloads in the order in which they were asked for, and the predicates that are false.
pub struct Gathered {
    pub payloads: std::vec::IntoIter<Payload>,
    pub off: Vec<Id>,
}

impl Gathered {
    pub fn new(gathered: TokenTree) -> Self {
        let (mut payloads, mut off) = (Vec::new(), Vec::new());
        unnest(gathered, &mut payloads, &mut off);
        payloads.reverse();
        Self {
            payloads: payloads.into_iter(),
            off,
        }
    }

    pub fn is_on(&self, cfg: Option<Id>) -> bool {
        cfg.is_none_or(|id| !self.off.contains(&id))
    }
}

/// Walks `((() first) second)` from the last payload to the first.
fn unnest(mut gathered: TokenTree, payloads: &mut Vec<Payload>, off: &mut Vec<Id>) {
    while let TokenTree::Group(pair) = &gathered {
        let mut pair = pair.stream().into_iter();
        let (Some(earlier), Some(last)) = (pair.next(), pair.next()) else {
            return;
        };
        let chunk = match &last {
            TokenTree::Group(group) if group.delimiter() == Delimiter::Bracket => {
                group.stream().into_iter().next()
            }
            _ => None,
        };
        match (chunk, &last) {
            (Some(chunk @ TokenTree::Group(_)), _) => unnest(chunk, payloads, off),
            (_, TokenTree::Literal(_)) => off.extend(read_id(&last)),
            (_, TokenTree::Ident(_)) => {}
            _ => payloads.push(Payload(last)),
        }
        gathered = earlier;
    }
}
