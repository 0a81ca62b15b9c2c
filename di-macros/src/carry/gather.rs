//! Chains carriers, and takes apart what they gathered.

use super::{
    Payload,
    carrier::{definition, dollar, variable},
    names,
    payload::{id_literal, read_id},
};
use crate::{
    code::{
        self, Code, append, code,
        native::{self, Delimiter, TokenTree},
    },
    lean::{HashSet, LeanExtend},
    model::Id,
    syntax::{Cfg, Cursor, EntryList, EntryPath, Written},
};
use proc_macro2::{Span, TokenStream};

/// Each link is one level of macro recursion, or two under `#[cfg]`, of the 128 that rustc allows.
/// A longer list is gathered in chunks, as sibling calls that each define a carrier for the next level.
const CHAIN: usize = 32;

pub struct Gathering {
    id: Id,
    definitions: Code,
    defined: usize,
    carriers: Vec<Code>,
    /// The path into the mirror of the list's own module, once it is defined.
    home: Option<Code>,
    /// The same for other modules, each with its path and predicate as text.
    mirrors: Vec<(String, Code)>,
    /// The path to [`define_chunk`], for a list that knows one to `di-core`.
    define_chunk: Option<Code>,
}

impl Gathering {
    pub fn new(id: Id) -> Self {
        Self {
            id,
            definitions: Code::new(),
            defined: 0,
            carriers: Vec::new(),
            home: None,
            mirrors: Vec::new(),
            define_chunk: None,
        }
    }

    /// Gathers each path in a set. Bare names are taken to be at module level.
    pub fn for_set(id: Id, list: &EntryList) -> Self {
        Self::new(id).of(list, true)
    }

    pub fn for_injector(id: Id, list: &EntryList, krate: &Code) -> Self {
        Self {
            define_chunk: Some(code!(#krate::__private::define_chunk)),
            ..Self::new(id).of(list, false)
        }
    }

    fn of(mut self, list: &EntryList, is_in_set: bool) -> Self {
        for (written, cfg) in &list.written {
            if let Written::Path(path) = written {
                let carrier = self.carrier_path(path, cfg.as_ref(), is_in_set);
                match cfg {
                    None => self.carriers.push(carrier),
                    Some(cfg) => {
                        let broken = Payload::broken();
                        self.branch(cfg, Some(carrier), code!(#broken));
                    }
                }
            }
        }
        self.flags(list.cfgs());
        self
    }

    /// Gathers the id of each predicate that is false.
    pub fn flags(&mut self, cfgs: Vec<Cfg>) {
        if cfgs.is_empty() {
            return;
        }
        let mut seen = HashSet::default();
        for cfg in cfgs {
            if seen.insert(cfg.id) {
                let id = id_literal(cfg.id);
                self.branch(&cfg, None, code!(#id));
            }
        }
    }

    fn fresh(&mut self, purpose: &str) -> native::Ident {
        self.defined += 1;
        names::hidden_word(&format!("{purpose}{}", self.defined), self.id)
    }

    /// Gathers from `if_true`, if any, where the predicate holds, and else gathers `if_false`.
    fn branch(&mut self, cfg: &Cfg, if_true: Option<Code>, if_false: Code) {
        let (name, span) = (&self.fresh("cfg"), Span::call_site());
        let (sign, predicate) = (&dollar(span), &Code::of(&cfg.predicate));
        let if_true = match if_true {
            None => definition(code!(#name), sign, Code::new(), span),
            Some(carrier) => code!(macro_rules! #name {
                (#sign(#sign input:tt)*) => { #carrier! { #sign(#sign input)* } }
            }),
        };
        let (if_false, definitions) = (
            definition(code!(#name), sign, if_false, span),
            code!(#[cfg(#predicate)] #if_true),
        );
        self.definitions
            .add(code!(#definitions #[cfg(not(#predicate))] #if_false));
        self.carriers.push(code!(#name));
    }

    /// A carrier is macro-expanded, so rustc will not let it shadow a glob import of its name (E0659),
    /// as happens under `use super::*`. Looking it up in a mirror of its module settles that.
    fn carrier_path(&mut self, path: &EntryPath, cfg: Option<&Cfg>, is_in_set: bool) -> Code {
        let (parent, carrier) = (&path.parent, names::carrier(&path.ident, &path.name));
        let carrier = Code::ident(&carrier);
        let mirror = if parent.is_empty() && is_in_set {
            self.home()
        } else if parent.word(0) == "self" || (parent.len() == 3 && parent.word(0) == "super") {
            self.mirror(parent.clone(), cfg)
        } else {
            code!(#parent)
        };
        code!(#mirror #carrier)
    }

    /// It is public, so that a set of plain functions needs no other module.
    fn home(&mut self) -> Code {
        if let Some(home) = &self.home {
            return home.clone();
        }
        let (outer, inner) = (&names::home(self.id), &names::mirrored());
        self.definitions.add(code! {
            mod #outer { #[doc(hidden)] pub mod #inner { pub use super::super::*; } }
        });
        self.home.insert(code!(#outer::#inner::)).clone()
    }

    fn mirror(&mut self, mut relative: Cursor, cfg: Option<&Cfg>) -> Code {
        let is_ancestor = !relative.eat_word("self");
        if !is_ancestor {
            relative.skip(2);
        }
        let cfg = cfg.filter(|_| relative.len() > 3 * usize::from(is_ancestor));
        let key = format!("{}{:?}", relative.text(), cfg.map(|cfg| cfg.id));
        if let Some((_, path)) = self.mirrors.iter().find(|(known, _)| *known == key) {
            return path.clone();
        }
        let (outer, inner) = (&self.fresh("mirror"), &names::mirrored());
        let (cfg, relative) = (cfg.map(|cfg| Code::of(cfg)), Code::of(&relative));
        self.definitions.add(code! {
            #cfg mod #outer { pub(super) mod #inner { pub(crate) use super::super::#relative*; } }
        });
        self.mirrors.push((key, code!(#outer::#inner::)));
        code!(#outer::#inner::)
    }

    /// Ends in `last! { state payloads… }`.
    pub fn finish(mut self, last: Code, state: Code) -> Code {
        let mut carriers = std::mem::take(&mut self.carriers);
        if carriers.len() > CHAIN {
            let (define, sign) = (self.chunk_definer(), &dollar(Span::call_site()));
            while carriers.len() > CHAIN {
                let mut chunks = Vec::new();
                for chunk in carriers.chunks(CHAIN) {
                    // If an entry does not resolve, rustc misses this macro too, and prints its name.
                    let name = &self.fresh("fix_the_other_error_first");
                    self.definitions
                        .add(chain(chunk, define.clone(), code!({ #sign #name })));
                    chunks.push(code!(#name));
                }
                carriers = chunks;
            }
        }
        self.definitions.add(chain(&carriers, last, state));
        self.definitions
    }

    /// The macro that turns `{ $ name } payloads…` into a carrier of those payloads.
    fn chunk_definer(&mut self) -> Code {
        if let Some(path) = self.define_chunk.take() {
            return path;
        }
        let (define, span) = (&self.fresh("define"), Span::call_site());
        let sign = &dollar(span);
        let chunk = code!([#sign(#sign chunk)*]);
        let carrier = definition(variable("name"), &variable("dollar"), chunk, span);
        self.definitions.add(code!(macro_rules! #define {
            ({ #sign dollar:tt #sign name:ident } #sign(#sign chunk:tt)*) => { #carrier }
        }));
        code!(#define)
    }
}

/// Defines an injector's chunk with the span of its name alone. No trace of the carriers then reaches
/// the injector's fingerprint, so rustc keeps its results for it when providers move.
pub fn define_chunk(input: TokenStream) -> TokenStream {
    let mut payloads = code::trees(input);
    let Some(TokenTree::Group(state)) = payloads.next() else {
        return TokenStream::new();
    };
    let Some(name) = state.stream().into_iter().nth(1) else {
        return TokenStream::new();
    };
    let (span, mut chunk) = (code::library_span(name.span()), Code::new());
    for payload in payloads {
        chunk.add(payload);
    }
    definition(code!(#name), &dollar(span), code!(span=> [#chunk]), span).into_stream()
}

fn chain(carriers: &[Code], last: Code, state: Code) -> Code {
    let Some((first, rest)) = carriers.split_first() else {
        return code!(#last! { #state });
    };
    let mut links = Code::new();
    for carrier in rest {
        append!(links, (#carrier));
    }
    code!(#first! { #links (#last) #state })
}

/// The payloads in the order in which they were asked for, and the predicates that are false.
pub struct Gathered {
    pub payloads: std::vec::IntoIter<Payload>,
    pub off: Vec<Id>,
}

impl Gathered {
    /// Splits the input of a chain's last macro into what is in its state's braces, and the rest.
    pub fn with_state(input: TokenStream) -> Option<(Cursor, Self)> {
        let mut trees = code::trees(input);
        let TokenTree::Group(state) = trees.next()? else {
            return None;
        };
        let state = Cursor::new(code::library_stream(state.stream()), Span::call_site());
        Some((state, Self::new(trees)))
    }

    pub fn new(trees: native::token_stream::IntoIter) -> Self {
        let (mut payloads, mut off) = (Vec::new(), Vec::new());
        sort_out(trees, &mut payloads, &mut off);
        Self {
            payloads: payloads.into_iter(),
            off,
        }
    }

    pub fn is_on(&self, cfg: Option<Id>) -> bool {
        cfg.is_none_or(|id| !self.off.contains(&id))
    }
}

fn sort_out(trees: native::token_stream::IntoIter, payloads: &mut Vec<Payload>, off: &mut Vec<Id>) {
    for tree in trees {
        match &tree {
            TokenTree::Group(group) if group.delimiter() == Delimiter::Bracket => {
                let inside = group.stream().into_iter();
                if matches!(inside.clone().next(), Some(TokenTree::Ident(_))) {
                    payloads.push(Payload(tree));
                } else {
                    sort_out(inside, payloads, off);
                }
            }
            TokenTree::Literal(_) => off.lean_extend(read_id(&tree)),
            _ => payloads.push(Payload(tree)),
        }
    }
}
