//! What a carrier carries: always one token tree.
//!
//! | tokens | meaning |
//! |---|---|
//! | `(text ;…)` | a provider, and a `;` for each of its spans |
//! | `{id text ;… payloads…}` | a set, then a payload for each of its entries |
//! | `{id}` | a set that came earlier in the tree |
//! | `[if payload flags…]` | a payload with `#[cfg]` parts; the flags name the predicates that are false |
//! | `!` | an item whose mistake is already reported |
//!
//! A set holds its members' payloads as they are, so nesting sets decodes nothing.

use super::codec::{Codec, Reader, Writer};
use super::layout::FORMAT;
use crate::model::{CfgId, Entry, Fingerprint, Kind, Provider, Reach, Set, Target};
use proc_macro2::{
    Delimiter, Group, Ident, Literal, Punct, Spacing, Span, TokenStream, TokenTree, token_stream,
};
use quote::{ToTokens, TokenStreamExt};
use std::collections::HashSet;

#[derive(Clone)]
pub struct Payload(TokenTree);

/// What a set must know of a member. It reads no further into a function, the usual one.
pub enum Member {
    Function {
        id: Fingerprint,
        reach: Reach,
        can_be_mentioned: bool,
    },
    /// Without the members of a set.
    Other(Target),
}

fn encode(tokens: &mut TokenStream, write: &dyn Fn(&mut Writer)) {
    let mut writer = Writer {
        text: String::with_capacity(256),
        spans: Vec::with_capacity(16),
    };
    writer.text.push_str(FORMAT);
    write(&mut writer);
    tokens.append(Ident::new(&writer.text, Span::call_site()));
    for &span in &writer.spans {
        let mut holder = Punct::new(';', Spacing::Alone);
        holder.set_span(span);
        tokens.append(holder);
    }
}

/// Takes a text and its spans. Also gives the token after them.
fn decode<T>(
    tokens: &mut token_stream::IntoIter,
    read: impl FnOnce(&mut Reader) -> Option<T>,
) -> Option<(T, Option<TokenTree>)> {
    let text = tokens.next()?.to_string();
    let mut spans = Vec::new();
    let next = loop {
        match tokens.next() {
            Some(TokenTree::Punct(holder)) if holder.as_char() == ';' => spans.push(holder.span()),
            other => break other,
        }
    };
    let (text, spans) = (text.strip_prefix(FORMAT)?.as_bytes(), &spans);
    Some((read(&mut Reader { text, spans })?, next))
}

pub(super) fn number(id: Fingerprint) -> Literal {
    Literal::u64_unsuffixed(id.0)
}

fn read_number(tree: &TokenTree) -> Option<Fingerprint> {
    match tree {
        TokenTree::Literal(number) => number.to_string().parse().ok().map(Fingerprint),
        _ => None,
    }
}

impl Payload {
    pub fn provider(provider: &Provider) -> Self {
        let mut inside = TokenStream::new();
        encode(&mut inside, &|writer| {
            (provider.kind == Kind::Function).write(writer);
            provider.can_be_mentioned().write(writer);
            provider.write(writer);
        });
        Self(Group::new(Delimiter::Parenthesis, inside).into())
    }

    /// `members` has a payload for each entry, in the order of [`crate::model::Entry::visit_mut`].
    pub fn set(set: &Set, members: &[Self]) -> Self {
        let mut inside = TokenStream::new();
        inside.append(number(set.id));
        encode(&mut inside, &|writer| set.write(writer));
        inside.append_all(members);
        Self(Group::new(Delimiter::Brace, inside).into())
    }

    /// Several payloads and the predicates that are false, to be gathered again.
    pub fn chunk(payloads: &[Self], gathered: &Gathered) -> Self {
        let mut inside = TokenStream::new();
        inside.append_all(payloads);
        for id in &gathered.off {
            inside.append(number(id.0));
        }
        Self(Group::new(Delimiter::Bracket, inside).into())
    }

    pub fn broken() -> Self {
        Self(Punct::new('!', Spacing::Alone).into())
    }

    /// Replaces each set that is in `seen` by a reference to it.
    pub fn without_repeats(self, seen: &mut HashSet<Fingerprint>) -> Self {
        let outer = match &self.0 {
            TokenTree::Group(outer) if outer.delimiter() != Delimiter::Parenthesis => outer,
            _ => return self,
        };
        let mut inside = TokenStream::new();
        for tree in outer.stream() {
            let is_repeat =
                inside.is_empty() && read_number(&tree).is_some_and(|id| !seen.insert(id));
            inside.append(Self(tree).without_repeats(seen).0);
            if is_repeat {
                break;
            }
        }
        Self(Group::new(outer.delimiter(), inside).into())
    }

    /// `None` for a payload from an incompatible release.
    pub fn read(&self) -> Option<Target> {
        read(&self.0, &[], true)
    }

    pub fn read_as_member(&self) -> Option<Member> {
        if let TokenTree::Group(outer) = &self.0
            && outer.delimiter() == Delimiter::Parenthesis
        {
            let text = outer.stream().into_iter().next()?.to_string();
            let text = text.strip_prefix(FORMAT)?.as_bytes();
            let reader = &mut Reader { text, spans: &[] };
            if bool::read(reader)? {
                // `Provider`'s layout starts with the last two.
                return Some(Member::Function {
                    can_be_mentioned: Codec::read(reader)?,
                    id: Codec::read(reader)?,
                    reach: Codec::read(reader)?,
                });
            }
        }
        Some(match read(&self.0, &[], false)? {
            Target::Provider(provider) if provider.kind == Kind::Function => Member::Function {
                id: provider.id,
                reach: provider.reach,
                can_be_mentioned: provider.can_be_mentioned(),
            },
            other => Member::Other(other),
        })
    }
}

impl ToTokens for Payload {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        self.0.to_tokens(tokens);
    }
}

/// `off` are the predicates that are false.
fn read(tree: &TokenTree, off: &[CfgId], reads_members: bool) -> Option<Target> {
    let holds = |cfg: Option<CfgId>| cfg.is_none_or(|id| !off.contains(&id));
    let TokenTree::Group(outer) = tree else {
        return (tree.to_string() == "!").then_some(Target::Broken);
    };
    let mut tokens = outer.stream().into_iter();
    match outer.delimiter() {
        Delimiter::Parenthesis => {
            let (mut provider, _) = decode(&mut tokens, |reader| {
                let _for_sets = (bool::read(reader)?, bool::read(reader)?);
                Box::<Provider>::read(reader)
            })?;
            if !off.is_empty() || provider.is_struct() {
                provider.configure(&holds);
            }
            Some(Target::Provider(provider))
        }
        Delimiter::Brace => {
            let id = tokens.next()?;
            if tokens.size_hint().1 == Some(0) {
                return read_number(&id).map(Target::Repeat);
            }
            let (mut set, mut first) = decode(&mut tokens, Box::<Set>::read)?;
            let mut is_readable = true;
            let mut fill = |entry: &mut Entry| {
                let member = first.take().or_else(|| tokens.next());
                match member.and_then(|member| read(&member, off, true)) {
                    Some(target) => entry.target = target,
                    None => is_readable = false,
                }
            };
            if reads_members {
                for entry in &mut set.entries {
                    entry.visit_mut(&mut fill);
                }
            }
            set.entries.retain(|entry| holds(entry.cfg));
            is_readable.then_some(Target::Set(set))
        }
        _ => {
            let payload = tokens.nth(1)?;
            read(&payload, &Gathered::new(tokens).off, reads_members)
        }
    }
}

/// The payloads in the order in which they were asked for, and the predicates that are false.
pub struct Gathered {
    payloads: std::vec::IntoIter<Payload>,
    off: Vec<CfgId>,
}

impl Gathered {
    /// Splits the input of a chain's last macro into its state and the rest.
    pub fn with_state(input: TokenStream) -> Option<(TokenStream, Self)> {
        let mut trees = input.into_iter();
        let TokenTree::Group(state) = trees.next()? else {
            return None;
        };
        Some((state.stream(), Self::new(trees)))
    }

    pub fn new(trees: token_stream::IntoIter) -> Self {
        let (mut payloads, mut off) = (Vec::new(), Vec::new());
        sort_out(trees, &mut payloads, &mut off);
        let payloads = payloads.into_iter();
        Self { payloads, off }
    }

    pub fn next_payload(&mut self) -> Option<Payload> {
        self.payloads.next()
    }

    pub fn holds(&self, cfg: Option<CfgId>) -> bool {
        cfg.is_none_or(|id| !self.off.contains(&id))
    }
}

/// Square brackets hold a chunk of a long list, unless they start with `if`.
fn is_chunk(group: &Group) -> bool {
    group.delimiter() == Delimiter::Bracket
        && !matches!(group.stream().into_iter().next(), Some(TokenTree::Ident(_)))
}
fn sort_out(trees: token_stream::IntoIter, payloads: &mut Vec<Payload>, off: &mut Vec<CfgId>) {
    for tree in trees {
        match &tree {
            TokenTree::Group(chunk) if is_chunk(chunk) => {
                sort_out(chunk.stream().into_iter(), payloads, off)
            }
            TokenTree::Literal(_) => off.extend(read_number(&tree).map(CfgId)),
            _ => payloads.push(Payload(tree)),
        }
    }
}
