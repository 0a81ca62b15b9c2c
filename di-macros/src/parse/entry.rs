//! The entries of an injector's body, a set's, or an `include(…)`.

use super::attributes::Attributes;
use super::inline::{Closure, Inline};
use super::keyword::{InlineWord, Keyword, Modifier};
use super::list::{EntryList, Written};
use super::path_entry::{Surroundings, parse_path_entry};
use super::stream::{
    advance_to, find_outside_angles, name_of, next_punct, next_word, skip, spelled, spot_between,
    spot_of, take_group, trees_between, unexpected, within,
};
use super::ty::Typed;
use crate::errors::{Diagnostic, Expected, Fallible, Syntax, Usage, closest};
use crate::model::{Entry, Modifiers, Target};
use proc_macro2::{Delimiter, Group, Ident, TokenTree};
use syn::buffer::Cursor;
use syn::ext::IdentExt;
use syn::parse::ParseStream;
use syn::parse::discouraged::Speculative;
use syn::{Attribute, Token};

/// Reads on past a bad entry, so that one run reports them all. `set` is the name of the
/// `provider_set!` that they are in, and `arguments` those of the injector.
pub fn parse_entries(body: &Group, arguments: &[&str], set: Option<&str>) -> EntryList {
    let mut list = EntryList::default();
    let around = Surroundings {
        arguments,
        set,
        ..Surroundings::default()
    };
    let outcome = within(body, |input| {
        while !input.is_empty() {
            read_entry(input, &mut list, around);
        }
        Ok(())
    });
    list.errors.extend(outcome.err());
    list
}

fn parse_attributes(input: ParseStream) -> Fallible<Attributes> {
    if input.cursor().ident().is_some() {
        return Ok(Attributes::default());
    }
    if input.peek(Token![#]) && input.peek2(Token![!]) {
        return Err(Syntax::InnerAttribute.at(input.span()));
    }
    let attributes = Attribute::parse_outer(input)?;
    for attribute in &attributes {
        if !matches!(&*spelled(attribute.path()), "cfg" | "allow" | "doc") {
            return Err(Syntax::AttributeOnEntry.at(spot_of(attribute)));
        }
    }
    if input.is_empty()
        && let Some(last) = attributes.last()
    {
        return Err(Syntax::Unexpected(Expected::Entry, None, None).at(spot_of(last)));
    }
    Ok(Attributes(attributes))
}

/// The tokens of each entry, with its comma.
pub fn split_entries(body: &Group) -> Vec<Vec<TokenTree>> {
    let mut entries = Vec::new();
    // Mistakes are reported when the entries are read again.
    let _ = within(body, |input| {
        while !input.is_empty() {
            let start = input.cursor();
            read_entry(input, &mut EntryList::default(), Surroundings::default());
            entries.push(trees_between(start, input.cursor()));
        }
        Ok(())
    });
    entries
}

fn read_entry(input: ParseStream, list: &mut EntryList, around: Surroundings) {
    let (attempt, written) = (input.fork(), list.written.next_id());
    match parse_entry(&attempt, list, around) {
        Ok(entry) => {
            input.advance_to(&attempt);
            list.entries.push(entry);
        }
        Err(error) => {
            list.errors.push(error);
            list.written.truncate(written);
            advance_to(input, next_entry(input.cursor(), attempt.cursor()));
        }
    }
}

/// Where the entry after a bad one starts. Commas inside the bad one must not each start an error.
fn next_entry<'a>(mut cursor: Cursor<'a>, failed_at: Cursor<'a>) -> Cursor<'a> {
    let mut is_between_bars = false;
    loop {
        let Some((separator, next)) = find_outside_angles(cursor, &[',', '|']).punct() else {
            return find_outside_angles(cursor, &[]);
        };
        is_between_bars ^= separator.as_char() == '|';
        if separator.as_char() == ',' && !is_between_bars && next > failed_at {
            return next;
        }
        cursor = next;
    }
}

fn parse_entry(input: ParseStream, list: &mut EntryList, around: Surroundings) -> Fallible<Entry> {
    let attributes = parse_attributes(input)?;
    let (cfg, start) = (attributes.cfg(), input.cursor());
    let cfg = cfg.as_ref();
    let mut modifiers = Modifiers {
        allows_unused: attributes.allows_unused(),
        ..Modifiers::default()
    };
    let keyword = parse_modifiers(input, &mut modifiers)?;
    let mut entry = if let Some(inline) = parse_inline(input, keyword, &mut modifiers)? {
        list.add(Written::Inline(Box::new(inline)), cfg, input.span().into())
    } else if modifiers.overrides
        && let Some(name) = take_argument(input, around.arguments)
    {
        Entry {
            target: Target::Argument(name),
            ..list.add(Written::Argument, cfg, input.span().into())
        }
    } else {
        parse_path_entry(input, list, Surroundings { cfg, ..around })?
    };
    if modifiers.takes_fields && input.peek(Token![<]) {
        input.parse::<syn::AngleBracketedGenericArguments>()?;
    }
    entry.modifiers = modifiers;
    entry.spot = spot_between(start, input.cursor());
    if input.is_empty() || skip::<Token![,]>(input) {
        return Ok(entry);
    }
    Err(after_entry(input, &entry))
}

/// Returns the keyword that follows them, if any.
fn parse_modifiers(input: ParseStream, modifiers: &mut Modifiers) -> Fallible<Option<InlineWord>> {
    loop {
        let flag = match Keyword::next(input.cursor())? {
            None => return Ok(None),
            Some(Keyword::Inline(word)) => return Ok(Some(word)),
            Some(Keyword::Modifier(Modifier::Override)) => &mut modifiers.overrides,
            Some(Keyword::Modifier(Modifier::Invoke)) => &mut modifiers.invokes,
            Some(Keyword::Modifier(Modifier::Collect)) => &mut modifiers.collects,
            Some(Keyword::Modifier(Modifier::Decorate)) => &mut modifiers.decorates,
        };
        let word = Ident::parse_any(input)?;
        if std::mem::replace(flag, true) {
            return Err(Syntax::Twice(word.to_string()).at(word.span()));
        }
        if modifiers.invokes && (modifiers.overrides || modifiers.collects) {
            return Err(Syntax::InvokeWithModifier.at(word.span()));
        }
    }
}

fn parse_inline(
    input: ParseStream,
    keyword: Option<InlineWord>,
    modifiers: &mut Modifiers,
) -> Fallible<Option<Inline>> {
    let start = input.cursor();
    let Some(keyword) = keyword else {
        if next_punct(start) == Some('|') || matches!(&*next_word(start), "async" | "move") {
            return Ok(Some(Inline::Closure(Closure::parse(
                input,
                modifiers.invokes,
            )?)));
        }
        return Ok(None);
    };
    let word = Ident::parse_any(input)?;
    if modifiers.invokes {
        return Err(Syntax::InvokeOfNoProvider(word.to_string()).at(word.span()));
    }
    Ok(Some(match keyword {
        InlineWord::Value => Inline::parse_value(input, start)?,
        InlineWord::Bind => Inline::parse_bind(input, start)?,
        InlineWord::Alias => Inline::parse_alias(input, start)?,
        InlineWord::Fields => {
            let ahead = input.fork();
            let owner = Typed::parse(&ahead, None)?;
            let Some(fields) = take_group(&ahead, Delimiter::Brace) else {
                modifiers.takes_fields = true;
                return Ok(None);
            };
            input.advance_to(&ahead);
            Inline::parse_fields(owner, &fields)?
        }
    }))
}

/// Takes the name in `override argument`.
fn take_argument(input: ParseStream, arguments: &[&str]) -> Option<String> {
    let (ident, next) = input.cursor().ident()?;
    let name = name_of(&ident);
    let is_whole_entry = next.eof() || next_punct(next) == Some(',');
    (is_whole_entry && arguments.contains(&&*name) && Ident::parse_any(input).is_ok())
        .then_some(name)
}

/// Explains what stands where the comma after `entry` belongs.
fn after_entry(input: ParseStream, entry: &Entry) -> Diagnostic {
    let word = match &entry.path[..] {
        [word] => word.as_str(),
        _ => "",
    };
    let is_path = !entry.path.is_empty();
    let usage = match (next_punct(input.cursor()), closest(word, Keyword::ALL)) {
        (Some('<'), _) => return Syntax::GenericArguments.at(input.span()),
        (Some(';'), _) => return Syntax::Semicolon.at(input.span()),
        (None | Some('|'), Some(near)) => {
            let word = word.into();
            return Syntax::UnknownEntry { word, near }.at(entry.spot);
        }
        (Some('='), _) if is_path => Usage::ValueOrBind(entry.label()),
        _ if is_path && input.peek(syn::token::Brace) => Usage::NameAlone(entry.label()),
        _ => Usage::Commas,
    };
    unexpected(input, Expected::Comma, usage)
}
