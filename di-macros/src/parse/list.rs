//! A list of entries, with the tokens that the expansion needs of each.

use super::attributes::Cfg;
use super::inline::Inline;
use super::stream::name_of;
use super::ty::Typed;
use crate::errors::Diagnostic;
use crate::model::{Entry, Handle, Spot, Table, WrittenId};
use proc_macro2::{Ident, Span, TokenStream};
use quote::ToTokens;
use syn::Token;

/// Entries whose targets are still to be filled in, from carriers and from `written`.
#[derive(Default)]
pub struct EntryList {
    pub entries: Vec<Entry>,
    pub written: Table<WrittenId, (Written, Option<Cfg>)>,
    pub errors: Vec<Diagnostic>,
}

pub enum Written {
    Path(EntryPath),
    Inline(Box<Inline>),
    /// `override argument`.
    Argument,
    /// The struct in a pin's `Config.url`.
    Type(Box<Typed>),
}

/// The path of an item that has a carrier.
pub struct EntryPath {
    pub parent: ModulePath,
    pub ident: Ident,
    pub name: String,
}

/// All of a path before its last name. It prints with its last `::`.
#[derive(Clone, Default)]
pub struct ModulePath {
    pub root: Option<Token![::]>,
    pub segments: Vec<(Ident, Token![::])>,
}

impl ModulePath {
    pub fn is_empty(&self) -> bool {
        self.root.is_none() && self.segments.is_empty()
    }

    pub fn names(&self) -> Vec<String> {
        let mut names = Vec::new();
        for (ident, _) in &self.segments {
            names.push(name_of(ident));
        }
        names
    }

    /// Where the path starts.
    pub fn start(&self) -> Start {
        let first = match self.segments.first() {
            _ if self.root.is_some() => return Start::Root,
            None => return Start::Nowhere,
            Some((first, _)) => first.to_string(),
        };
        match &*first {
            "crate" | "$crate" => Start::Root,
            "self" => Start::Here,
            "super" => Start::Above,
            _ => Start::Name,
        }
    }

    pub fn join(mut self, segment: Ident) -> Self {
        self.segments.push((segment, Default::default()));
        self
    }

    /// The path from a child of the module in which this one starts.
    pub fn seen_from_child(&self) -> Self {
        let mut path = Self::default().join(Ident::new("super", Span::call_site()));
        match self.start() {
            Start::Root => return self.clone(),
            Start::Here => path.segments.extend_from_slice(&self.segments[1..]),
            _ => path.segments.extend_from_slice(&self.segments),
        }
        path
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Start {
    /// The path is empty.
    Nowhere,
    /// `::` or `crate`, which mean the same in every module.
    Root,
    /// `self`.
    Here,
    /// `super`.
    Above,
    /// A module or a crate, as the scope decides.
    Name,
}

impl ToTokens for ModulePath {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        self.root.to_tokens(tokens);
        for (segment, colons) in &self.segments {
            segment.to_tokens(tokens);
            colons.to_tokens(tokens);
        }
    }
}

impl ToTokens for EntryPath {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        self.parent.to_tokens(tokens);
        self.ident.to_tokens(tokens);
    }
}

impl EntryList {
    /// Each with the condition on its entry.
    pub fn paths(&self) -> Vec<(&EntryPath, Option<&Cfg>)> {
        let mut paths = Vec::new();
        for (written, cfg) in self.written.values() {
            if let Written::Path(path) = written {
                paths.push((path, cfg.as_ref()));
            }
        }
        paths
    }

    pub fn inlines(&self) -> Vec<&Inline> {
        let mut inlines = Vec::new();
        for (written, _) in self.written.values() {
            if let Written::Inline(inline) = written {
                inlines.push(&**inline);
            }
        }
        inlines
    }

    /// Notes the tokens, and returns an entry for them.
    pub(super) fn add(&mut self, written: Written, cfg: Option<&Cfg>, spot: Spot) -> Entry {
        let handle = Handle::Written(self.written.push((written, cfg.cloned())));
        Entry {
            cfg: cfg.map(|cfg| cfg.id),
            ..Entry::new(handle, spot)
        }
    }

    /// Whether any entry is more than a path.
    pub fn has_code(&self) -> bool {
        self.paths().len() < self.written.len()
    }

    /// The conditions on the entries and on their parts.
    pub fn cfgs(&self) -> Vec<Cfg> {
        let mut cfgs = Vec::new();
        for (written, cfg) in self.written.values() {
            if let Written::Inline(inline) = written {
                cfgs.append(&mut inline.cfgs());
            }
            cfgs.extend(cfg.clone());
        }
        cfgs
    }
}
