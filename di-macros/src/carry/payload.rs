//! What a carrier carries: always one token tree.
//!
//! | tokens | meaning |
//! |---|---|
//! | `(text ;…)` | a provider, and a `;` for each of its spans |
//! | `{"id" text ;… payloads…}` | a set, then a payload for each of its entries |
//! | `{"id"}` | a set that came earlier in the tree |
//! | `[if payload flags…]` | a payload with `#[cfg]` parts; the flags name the predicates that are false |
//! | `!` | an item whose mistake is already reported |
//!
//! A set holds its members' payloads as they are, so nesting sets decodes nothing.

use super::{
    Gathered,
    codec::{Codec, Reader, Writer},
};
use crate::{
    code::{
        Code, Piece, library_span,
        native::{Delimiter, Group, Literal, Punct, Spacing, Span, TokenTree, token_stream},
        native_span,
    },
    lean::HashSet,
    model::{Id, Kind, Provider, Reach, Set, Target},
};

/// Change it with the layout above or with `codec`, so that two releases in one build refuse each other.
const FORMAT: &str = "di2_";

/// A payload from an incompatible release.
#[derive(Debug)]
pub struct Unreadable;

#[derive(Clone)]
pub struct Payload(pub(super) TokenTree);

/// What a set must know of a member. It reads no further into a function, the usual one.
pub enum Member {
    Function {
        id: Id,
        reach: Reach,
        is_generic: bool,
    },
    /// Without the members of a set.
    Other(Target),
}

fn encode(writer: Writer, code: &mut Code) {
    code.word(writer.text(), Span::call_site());
    for span in writer.spans {
        code.operator(";", native_span(span));
    }
}

/// Takes a text and its spans, and gives the token after them.
fn open(tokens: &mut token_stream::IntoIter) -> Option<(Reader, Option<TokenTree>)> {
    let Some(TokenTree::Ident(text)) = tokens.next() else {
        return None;
    };
    let mut spans = Vec::new();
    let next = loop {
        match tokens.next() {
            Some(TokenTree::Punct(holder)) if holder.as_char() == ';' => {
                spans.push(library_span(holder.span()));
            }
            other => break other,
        }
    };
    Some((Reader::new(text.to_string(), FORMAT, spans)?, next))
}

pub(super) fn id_literal(id: Id) -> TokenTree {
    Literal::u64_unsuffixed(id.0).into()
}

pub(super) fn read_id(literal: &TokenTree) -> Option<Id> {
    match literal {
        TokenTree::Literal(number) => number.to_string().parse().ok().map(Id),
        _ => None,
    }
}

fn group(delimiter: Delimiter, inside: Code) -> Payload {
    Payload(TokenTree::Group(Group::new(
        delimiter,
        inside.into_native(),
    )))
}

impl Payload {
    pub fn provider(provider: &Provider) -> Self {
        let (mut writer, mut inside) = (Writer::new(FORMAT), Code::new());
        (provider.kind == Kind::Function).write(&mut writer);
        provider.is_generic().write(&mut writer);
        provider.write(&mut writer);
        encode(writer, &mut inside);
        group(Delimiter::Parenthesis, inside)
    }

    /// `members` has a payload for each entry, in the order of [`crate::model::Entry::visit_mut`].
    pub fn set(set: &Set, members: Vec<Self>) -> Self {
        let (mut writer, mut inside) = (Writer::new(FORMAT), Code::new());
        set.write(&mut writer);
        inside.add(id_literal(set.id));
        encode(writer, &mut inside);
        for member in members {
            inside.add(member);
        }
        group(Delimiter::Brace, inside)
    }

    pub fn broken() -> Self {
        Self(TokenTree::Punct(Punct::new('!', Spacing::Alone)))
    }

    /// Replaces each set that is in `seen` by a reference to it.
    pub fn without_repeats(self, seen: &mut HashSet<Id>) -> Self {
        let outer = match &self.0 {
            TokenTree::Group(outer) if outer.delimiter() != Delimiter::Parenthesis => outer,
            _ => return self,
        };
        let mut inside = Code::new();
        for tree in outer.stream() {
            let id = if inside.is_empty() {
                read_id(&tree)
            } else {
                None
            };
            inside.add(Self(tree).without_repeats(seen));
            if id.is_some_and(|id| !seen.insert(id)) {
                break;
            }
        }
        group(outer.delimiter(), inside)
    }

    pub fn read(&self) -> Result<Target, Unreadable> {
        read(&self.0, &[], true).ok_or(Unreadable)
    }

    pub fn read_as_member(&self) -> Result<Member, Unreadable> {
        if let TokenTree::Group(outer) = &self.0
            && outer.delimiter() == Delimiter::Parenthesis
            && let Some(TokenTree::Ident(text)) = outer.stream().into_iter().next()
            && let Some(mut reader) = Reader::new(text.to_string(), FORMAT, Vec::new())
            && bool::read(&mut reader)
        {
            // `Provider`'s encoding starts with these.
            return Ok(Member::Function {
                is_generic: Codec::read(&mut reader),
                id: Codec::read(&mut reader),
                reach: Codec::read(&mut reader),
            });
        }
        Ok(match read(&self.0, &[], false).ok_or(Unreadable)? {
            Target::Provider(provider) if provider.kind == Kind::Function => Member::Function {
                id: provider.id,
                reach: provider.reach,
                is_generic: provider.is_generic(),
            },
            other => Member::Other(other),
        })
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
            let (mut reader, _) = open(&mut tokens)?;
            let _for_sets: (bool, bool) = Codec::read(&mut reader);
            let mut provider: Box<Provider> = Codec::read(&mut reader);
            if !off.is_empty() {
                provider.params.retain(|param| is_on(param.cfg));
            }
            reader.is_sound().then_some(Target::Provider(provider))
        }
        Delimiter::Brace => {
            let id = tokens.next()?;
            if tokens.size_hint().1 == Some(0) {
                return read_id(&id).map(Target::Repeat);
            }
            let (mut reader, mut first) = open(&mut tokens)?;
            let mut set: Box<Set> = Codec::read(&mut reader);
            let mut is_readable = reader.is_sound();
            if is_deep {
                for entry in &mut set.entries {
                    entry.visit_mut(&mut |entry| {
                        let member = first.take().or_else(|| tokens.next());
                        match member.and_then(|member| read(&member, off, true)) {
                            Some(target) => entry.target = target,
                            None => is_readable = false,
                        }
                    });
                }
            }
            if !off.is_empty() {
                set.entries.retain(|entry| is_on(entry.cfg));
            }
            is_readable.then_some(Target::Set(set))
        }
        _ => {
            let payload = tokens.nth(1)?;
            read(&payload, &Gathered::new(tokens).off, is_deep)
        }
    }
}

impl Piece for Payload {
    fn add_to(self, code: &mut Code) {
        self.0.add_to(code);
    }
}
