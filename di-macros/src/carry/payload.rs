//! What a carrier carries: always one token tree.
//!
//! | tokens | meaning |
//! |---|---|
//! | `("text" (spans))` | a provider |
//! | `{"id" "text" (spans) payloads…}` | a set, then a payload for each of its entries |
//! | `{"id"}` | a set that came earlier in the tree |
//! | `[if payload flags]` | a payload with `#[cfg]` parts; the flags name the predicates that are false |
//! | `!` | an item whose mistake is already reported |
//!
//! A set holds its members' payloads as they are, so nesting sets decodes nothing.

use super::{
    Gathered,
    codec::{Codec, Reader, Writer},
};
use crate::model::{Id, Provider, Set, Target};
use proc_macro2::{Delimiter, Group, Literal, Punct, Spacing, TokenStream, TokenTree};
use quote::ToTokens;
use std::collections::HashSet;

/// Change it with the layout above or with `codec`, so that two releases in one build refuse each other.
const FORMAT: &str = "di-core/1 ";

/// A payload from an incompatible release.
#[derive(Debug)]
pub struct Unreadable;

#[derive(Clone)]
pub struct Payload(pub(super) TokenTree);

fn encode(value: &impl Codec) -> [TokenTree; 2] {
    let mut writer = Writer {
        text: FORMAT.into(),
        spans: Vec::new(),
    };
    value.write(&mut writer);
    let spans = writer.spans.into_iter().map(|span| {
        let mut holder = Punct::new(';', Spacing::Alone);
        holder.set_span(span);
        TokenTree::Punct(holder)
    });
    [
        Literal::string(&writer.text).into(),
        Group::new(Delimiter::Parenthesis, spans.collect()).into(),
    ]
}

fn decode<T: Codec>(tokens: &mut impl Iterator<Item = TokenTree>, has_spans: bool) -> Option<T> {
    let (TokenTree::Literal(text), TokenTree::Group(spans)) = (tokens.next()?, tokens.next()?)
    else {
        return None;
    };
    let spans = if has_spans {
        spans
            .stream()
            .into_iter()
            .map(|holder| holder.span())
            .collect()
    } else {
        Vec::new()
    };
    T::read(&mut Reader::new(
        text.to_string().get(1..)?.strip_prefix(FORMAT)?,
        spans,
    ))
}

pub(super) fn id_literal(id: Id) -> Literal {
    Literal::string(&id.to_string())
}

pub(super) fn read_id(literal: &TokenTree) -> Option<Id> {
    u64::from_str_radix(literal.to_string().trim_matches('"'), 16)
        .ok()
        .map(Id)
}

fn group(delimiter: Delimiter, tokens: impl IntoIterator<Item = TokenTree>) -> Payload {
    Payload(Group::new(delimiter, tokens.into_iter().collect()).into())
}

impl Payload {
    pub fn provider(provider: &Provider) -> Self {
        group(Delimiter::Parenthesis, encode(provider))
    }

    /// `members` has a payload for each entry, in the order of [`crate::model::Entry::visit_mut`].
    pub fn set(set: &Set, members: Vec<Self>) -> Self {
        let header = [id_literal(set.id).into()].into_iter().chain(encode(set));
        group(
            Delimiter::Brace,
            header.chain(members.into_iter().map(|member| member.0)),
        )
    }

    pub fn broken() -> Self {
        Self(Punct::new('!', Spacing::Alone).into())
    }

    /// Replaces each set that is in `seen` by a reference to it.
    pub fn without_repeats(self, seen: &mut HashSet<Id>) -> Self {
        let TokenTree::Group(outer) = &self.0 else {
            return self;
        };
        if outer.delimiter() == Delimiter::Parenthesis {
            return self;
        }
        let tokens: Vec<TokenTree> = outer.stream().into_iter().collect();
        if let Some(id) = tokens.first().and_then(read_id)
            && !seen.insert(id)
        {
            return group(Delimiter::Brace, [id_literal(id).into()]);
        }
        group(
            outer.delimiter(),
            tokens
                .into_iter()
                .map(|tree| Self(tree).without_repeats(seen).0),
        )
    }

    pub fn read(&self) -> Result<Target, Unreadable> {
        read(&self.0, &[], true).ok_or(Unreadable)
    }

    /// Reads a set without its members' payloads, and anything without its spans.
    pub fn read_outermost(&self) -> Result<Target, Unreadable> {
        read(&self.0, &[], false).ok_or(Unreadable)
    }
}

fn read(tree: &TokenTree, off: &[Id], is_deep: bool) -> Option<Target> {
    let is_on = |cfg: Option<Id>| cfg.is_none_or(|id| !off.contains(&id));
    let TokenTree::Group(outer) = tree else {
        return (tree.to_string() == "!").then_some(Target::Broken);
    };
    let mut tokens = outer.stream().into_iter();
    match outer.delimiter() {
        Delimiter::Parenthesis => {
            let mut provider: Box<Provider> = decode(&mut tokens, is_deep)?;
            if !off.is_empty() {
                provider.params.retain(|param| is_on(param.cfg));
            }
            Some(Target::Provider(provider))
        }
        Delimiter::Brace => {
            let id = read_id(&tokens.next()?)?;
            let mut tokens = tokens.peekable();
            if tokens.peek().is_none() {
                return Some(Target::Repeat(id));
            }
            let mut set: Box<Set> = decode(&mut tokens, is_deep)?;
            let mut is_readable = true;
            for entry in set.entries.iter_mut().filter(|_| is_deep) {
                entry.visit_mut(&mut |entry| match tokens
                    .next()
                    .and_then(|member| read(&member, off, true))
                {
                    Some(target) => entry.target = target,
                    None => is_readable = false,
                });
            }
            set.entries.retain(|entry| is_on(entry.cfg));
            is_readable.then_some(Target::Set(set))
        }
        _ => {
            let (payload, flags) = (tokens.nth(1)?, tokens.next()?);
            read(&payload, &Gathered::new(flags).off, is_deep)
        }
    }
}

impl ToTokens for Payload {
    fn to_tokens(&self, stream: &mut TokenStream) {
        self.0.to_tokens(stream);
    }
}
