//! The entries of an injector's body, a set's, or an `include(…)`.

use super::{
    attributes::Attributes,
    inline::{Closure, Inline},
    list::{EntryList, Written},
    path_entry::{Surroundings, parse_path_entry},
    stream::{
        advance_to, find_outside_angles, is_braced, name_of, next_punct, next_word, spot_between,
        spot_of, take_group, trees_between, unexpected, within,
    },
    ty::Typed,
};
use crate::{
    errors::{Diagnostic, Expected, Fallible, Syntax, Usage, closest},
    model::{Entry, Modifiers, Target},
};
use proc_macro2::{Delimiter, Group, Ident, Span, TokenTree};
use syn::{
    Attribute, Token,
    buffer::Cursor,
    ext::IdentExt,
    parse::{ParseStream, discouraged::Speculative},
};

const KEYWORDS: [&str; 8] = [
    "value", "bind", "alias", "fields", "invoke", "collect", "decorate", "override",
];

/// Reads on past a bad entry, so that one run reports them all. `set` is the name of the
/// `provider_set!` that they are in, and `arguments` those of the injector.
pub fn parse_entries(body: &Group, arguments: &[&str], set: Option<&str>) -> EntryList {
    let mut list = EntryList::default();
    let outcome = within(body, |input| {
        while !input.is_empty() {
            read_entry(
                input,
                &mut list,
                Surroundings {
                    arguments,
                    set,
                    ..Surroundings::default()
                },
            );
        }
        Ok(())
    });
    list.errors.extend(outcome.err());
    list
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
    if input.peek(Token![#]) && input.peek2(Token![!]) {
        return Err(Syntax::InnerAttribute.at(input.span()));
    }
    let attributes = Attributes(Attribute::parse_outer(input)?);
    let is_allowed = |attribute: &&Attribute| {
        ["cfg", "allow", "doc"]
            .iter()
            .any(|name| attribute.path().is_ident(name))
    };
    if let Some(other) = attributes.0.iter().find(|attribute| !is_allowed(attribute)) {
        return Err(Syntax::AttributeOnEntry.at(spot_of(other)));
    }
    if let Some(last) = attributes.0.last().filter(|_| input.is_empty()) {
        return Err(Diagnostic {
            spot: spot_of(last),
            ..unexpected(input, Expected::Entry, None)
        });
    }
    let (cfg, start) = (attributes.cfg(), input.cursor());
    let around = Surroundings {
        cfg: cfg.as_ref(),
        ..around
    };
    let mut modifiers = Modifiers {
        allows_unused: attributes.allows_unused(),
        ..Modifiers::default()
    };
    let keyword = parse_modifiers(input, &mut modifiers)?;
    let mut entry = match parse_inline(input, keyword, &mut modifiers)? {
        Some(inline) => list.add(
            Written::Inline(Box::new(inline)),
            around.cfg,
            input.span().into(),
        ),
        None => match overriding_argument(input, modifiers, around.arguments) {
            Some(name) => Entry {
                target: Target::Argument(name),
                ..list.add(Written::Argument, around.cfg, input.span().into())
            },
            None => parse_path_entry(input, list, around)?,
        },
    };
    if modifiers.takes_fields && input.peek(Token![<]) {
        input.parse::<syn::AngleBracketedGenericArguments>()?;
    }
    (entry.modifiers, entry.spot) = (modifiers, spot_between(start, input.cursor()));
    if input.is_empty() || input.parse::<Token![,]>().is_ok() {
        Ok(entry)
    } else {
        Err(after_entry(input, &entry))
    }
}

/// The keyword that comes next. These words are not reserved: a provider or a module may be called `value`.
fn next_keyword(cursor: Cursor) -> Fallible<Option<&'static str>> {
    let Some((ident, next)) = cursor.ident() else {
        return Ok(None);
    };
    let word = ident.to_string();
    if matches!(
        word.as_bytes(),
        b"let" | b"return" | b"if" | b"for" | b"while" | b"match" | b"use" | b"fn" | b"pub"
    ) {
        return Err(Syntax::Statement.at(ident.span()));
    }
    let is_keyword = |&keyword: &&str| {
        let has_equals = || next_punct(find_outside_angles(next, &[',', '='])) == Some('=');
        let has_list = || {
            keyword == "fields"
                && trees_between(next, find_outside_angles(next, &[',']))
                    .iter()
                    .any(is_braced)
        };
        keyword == "override"
            || match next_punct(next) {
                Some(':') => has_equals() || has_list() || is_spaced(ident.span(), next.span()),
                None if next.group(Delimiter::Parenthesis).is_some() => has_equals(),
                punct => !next.eof() && punct != Some(','),
            }
    };
    Ok(KEYWORDS
        .into_iter()
        .find(|keyword| *keyword == word)
        .filter(is_keyword))
}

/// Only the space tells `invoke ::log::init` from the path `invoke::log::init`.
fn is_spaced(word: Span, next: Span) -> bool {
    proc_macro::is_available() && {
        let (end, start) = (word.unwrap().end(), next.unwrap().start());
        (end.line(), end.column() + 1) == (start.line(), start.column())
    }
}

/// Returns the keyword that follows them, if any.
fn parse_modifiers(
    input: ParseStream,
    modifiers: &mut Modifiers,
) -> Fallible<Option<&'static str>> {
    loop {
        let keyword = next_keyword(input.cursor())?;
        let flag = match keyword {
            Some("override") => &mut modifiers.overrides,
            Some("invoke") => &mut modifiers.invokes,
            Some("collect") => &mut modifiers.collects,
            Some("decorate") => &mut modifiers.decorates,
            other => return Ok(other),
        };
        let word = Ident::parse_any(input)?;
        if std::mem::replace(flag, true) {
            return Err(Syntax::Twice {
                what: word.to_string(),
            }
            .at(word.span()));
        }
        if modifiers.invokes && (modifiers.overrides || modifiers.collects) {
            return Err(Syntax::InvokeWithModifier.at(word.span()));
        }
    }
}

fn parse_inline(
    input: ParseStream,
    keyword: Option<&'static str>,
    modifiers: &mut Modifiers,
) -> Fallible<Option<Inline>> {
    let start = input.cursor();
    let Some(keyword) = keyword else {
        let is_closure = next_punct(start) == Some('|')
            || matches!(next_word(start).as_bytes(), b"async" | b"move");
        return is_closure
            .then(|| Closure::parse(input, modifiers.invokes).map(Inline::Closure))
            .transpose();
    };
    let span = Ident::parse_any(input)?.span();
    match keyword {
        _ if modifiers.invokes => Err(Syntax::InvokeOfNoProvider { keyword }.at(span)),
        "value" => Inline::parse_value(input, start).map(Some),
        "bind" => Inline::parse_bind(input, start).map(Some),
        "alias" => Inline::parse_alias(input, start).map(Some),
        _ => {
            let ahead = input.fork();
            let owner = Typed::parse(&ahead, None)?;
            let Some(fields) = take_group(&ahead, Delimiter::Brace) else {
                modifiers.takes_fields = true;
                return Ok(None);
            };
            input.advance_to(&ahead);
            Inline::parse_fields(owner, &fields).map(Some)
        }
    }
}

/// Takes the name in `override argument`.
fn overriding_argument(
    input: ParseStream,
    modifiers: Modifiers,
    arguments: &[&str],
) -> Option<String> {
    let (ident, next) = modifiers.overrides.then(|| input.cursor().ident())??;
    let name = name_of(&ident);
    let is_whole_entry = next.eof() || next_punct(next) == Some(',');
    (is_whole_entry && arguments.contains(&name.as_str()) && Ident::parse_any(input).is_ok())
        .then_some(name)
}

/// Explains what stands where the comma after `entry` belongs.
fn after_entry(input: ParseStream, entry: &Entry) -> Diagnostic {
    let word = if let [word] = entry.path.as_slice() {
        word.as_str()
    } else {
        ""
    };
    let usage = match (next_punct(input.cursor()), closest(word, KEYWORDS)) {
        (Some('<'), _) => return Syntax::GenericArguments.at(input.span()),
        (Some(';'), _) => return Syntax::Semicolon.at(input.span()),
        (None | Some('|'), Some(near)) => {
            return Syntax::UnknownEntry {
                word: word.into(),
                near,
            }
            .at(entry.spot);
        }
        (Some('='), _) if !entry.path.is_empty() => Usage::ValueOrBind(entry.label()),
        _ if input.peek(syn::token::Brace) && !entry.path.is_empty() => {
            Usage::NameAlone(entry.label())
        }
        _ => Usage::Commas,
    };
    unexpected(input, Expected::Comma, usage)
}
