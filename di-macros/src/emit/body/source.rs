//! The injector's own tokens, which a plan refers to by number.

use crate::graph::Listed;
use crate::model::{Id, ListedId, WrittenId};
use crate::parse::{EntryList, EntryPath, Function, InjectorSyntax, Inline, Parameter, Written};
use proc_macro2::{Ident, Span, TokenTree};

pub struct Source<'a> {
    /// The path to `di-core`.
    pub krate: &'a TokenTree,
    pub syntax: &'a InjectorSyntax,
    /// The positions of the arguments that `#[cfg]` keeps.
    pub arguments: &'a [usize],
    pub list: &'a EntryList,
    /// The entries that `#[cfg]` keeps.
    pub kept: &'a [WrittenId],
    /// The entries that are a `#[provider] mod`.
    pub modules: &'a [WrittenId],
    /// The module that the injector's file would be.
    pub file: &'a str,
    pub is_traced: bool,
}

/// The name by which the body reads an argument. One written as `_` is given a name.
pub fn argument_ident(function: &Function, position: usize) -> Ident {
    function.parameters[position]
        .binding
        .clone()
        .unwrap_or_else(|| {
            let span = Span::call_site().resolved_at(function.ident().span());
            Ident::new(&format!("_argument{position}"), span)
        })
}

impl Source<'_> {
    /// Arguments are listed first.
    pub fn argument_ident(&self, listed: ListedId) -> Ident {
        argument_ident(&self.syntax.function, self.arguments[listed.index()])
    }

    pub fn argument(&self, name: &str) -> Option<&Parameter> {
        let parameters = &self.syntax.function.parameters;
        let at = self
            .arguments
            .iter()
            .find(|&&at| parameters[at].name == name)?;
        Some(&parameters[*at])
    }

    /// The entry's tokens, if it is written in place in the injector.
    pub fn inline(&self, listed: &Listed) -> Option<&Inline> {
        match &self.list.written[listed.callee.written?].0 {
            Written::Inline(inline) => Some(inline),
            _ => None,
        }
    }

    /// The injector's entry from which the provider's path starts, if it has one.
    pub fn entry_path(&self, listed: &Listed) -> Option<&EntryPath> {
        match &self.list.written[listed.callee.written?].0 {
            Written::Path(path) => Some(path),
            _ => None,
        }
    }
}
