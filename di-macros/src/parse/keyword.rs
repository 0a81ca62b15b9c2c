//! The words that start an entry. They are not reserved: a provider or a module may be called `value`.

use super::stream::{find_outside_angles, is_braced, next_punct, trees_between};
use crate::errors::{Fallible, Syntax};
use proc_macro2::{Delimiter, Span};
use syn::buffer::Cursor;

#[derive(Clone, Copy)]
pub enum Keyword {
    /// It changes the entry after it.
    Modifier(Modifier),
    /// It starts an entry that is not a path.
    Inline(InlineWord),
}

#[derive(Clone, Copy)]
pub enum Modifier {
    Invoke,
    Collect,
    Decorate,
    Override,
}

#[derive(Clone, Copy)]
pub enum InlineWord {
    Value,
    Bind,
    Alias,
    Fields,
}

impl AsRef<str> for Keyword {
    fn as_ref(&self) -> &str {
        match self {
            Self::Inline(InlineWord::Value) => "value",
            Self::Inline(InlineWord::Bind) => "bind",
            Self::Inline(InlineWord::Alias) => "alias",
            Self::Inline(InlineWord::Fields) => "fields",
            Self::Modifier(Modifier::Invoke) => "invoke",
            Self::Modifier(Modifier::Collect) => "collect",
            Self::Modifier(Modifier::Decorate) => "decorate",
            Self::Modifier(Modifier::Override) => "override",
        }
    }
}

impl Keyword {
    pub const ALL: &[Self] = &[
        Self::Inline(InlineWord::Value),
        Self::Inline(InlineWord::Bind),
        Self::Inline(InlineWord::Alias),
        Self::Inline(InlineWord::Fields),
        Self::Modifier(Modifier::Invoke),
        Self::Modifier(Modifier::Collect),
        Self::Modifier(Modifier::Decorate),
        Self::Modifier(Modifier::Override),
    ];

    pub fn spelled(word: &str) -> Option<Self> {
        Self::ALL.iter().find(|it| it.as_ref() == word).copied()
    }

    /// The one that comes next, unless what follows shows the word to be the start of a path.
    pub(super) fn next(cursor: Cursor) -> Fallible<Option<Self>> {
        let Some((ident, next)) = cursor.ident() else {
            return Ok(None);
        };
        let word = ident.to_string();
        if let b"let" | b"return" | b"if" | b"for" | b"while" | b"match" | b"use" | b"fn" | b"pub" =
            word.as_bytes()
        {
            return Err(Syntax::Statement.at(ident.span()));
        }
        let Some(keyword) = Self::spelled(&word) else {
            return Ok(None);
        };
        let has_equals = next_punct(find_outside_angles(next, &[',', '='])) == Some('=');
        let rest = trees_between(next, find_outside_angles(next, &[',']));
        let has_list =
            matches!(keyword, Self::Inline(InlineWord::Fields)) && rest.iter().any(is_braced);
        let is_keyword = match next_punct(next) {
            // Rust reserves this one.
            _ if matches!(keyword, Self::Modifier(Modifier::Override)) => true,
            // `value ::net::Port = …`, but not `value::port`.
            Some(':') => has_equals || has_list || is_spaced(ident.span(), next.span()),
            // `value (u8, u8) = …`, but not `value(port = …)`.
            None if next.group(Delimiter::Parenthesis).is_some() => has_equals,
            // `invoke init`, but not `invoke` alone.
            punct => !next.eof() && punct != Some(','),
        };
        Ok(is_keyword.then_some(keyword))
    }
}

/// Only the space tells `invoke ::log::init` from the path `invoke::log::init`.
fn is_spaced(word: Span, next: Span) -> bool {
    proc_macro::is_available() && {
        let (end, start) = (word.unwrap().end(), next.unwrap().start());
        (end.line(), end.column() + 1) == (start.line(), start.column())
    }
}
