//! Entries that name an item by its path, and their pins.

use super::attributes::Cfg;
use super::inline::Inline;
use super::list::{EntryList, EntryPath, ModulePath, Written};
use super::stream::{
    find_outside_angles, for_each_in, is_reserved, name_of, next_punct, next_span, skip,
    spot_between, take_group, take_member, unexpected,
};
use super::ty::Typed;
use crate::errors::{Expected, Fallible, Limit, Syntax, Usage};
use crate::model::{Entry, Filling, Pin, PinSource};
use proc_macro2::{Delimiter, Ident, Span};
use quote::quote;
use syn::ext::IdentExt;
use syn::parse::ParseStream;
use syn::{Lit, LitFloat, Token};

/// What stands around an entry.
#[derive(Clone, Copy, Default)]
pub struct Surroundings<'a> {
    /// The names of the injector's arguments.
    pub arguments: &'a [&'a str],
    /// The `provider_set!` that it is in.
    pub set: Option<&'a str>,
    pub cfg: Option<&'a Cfg>,
    /// How many pins.
    pub depth: usize,
}

fn parse_path(input: ParseStream) -> Fallible<(ModulePath, Ident)> {
    let mut parent = ModulePath::default();
    if input.cursor().ident().is_none() {
        parent.root = input.parse()?;
    }
    while let Ok(ident) = Ident::parse_any(input) {
        match input.parse()? {
            Some(colons) => parent.segments.push((ident, colons)),
            None => return Ok((parent, ident)),
        }
    }
    let is_several = input.peek(Token![*]) || input.peek(syn::token::Brace);
    Err(match next_punct(input.cursor()) {
        _ if parent.segments.is_empty() => unexpected(input, Expected::Entry, None),
        Some('<') => Syntax::GenericArguments.at(input.span()),
        _ => unexpected(
            input,
            Expected::Name,
            is_several.then_some(Usage::EachByPath),
        ),
    })
}

pub fn parse_path_entry(
    input: ParseStream,
    list: &mut EntryList,
    around: Surroundings,
) -> Fallible<Entry> {
    let start = input.cursor();
    let (mut parent, mut ident) = parse_path(input)?;
    let spot = spot_between(start, input.cursor());
    let (mut path, mut name, mut method) = (parent.names(), name_of(&ident), None);
    // Macros cannot tell a type from a module, so this goes by convention.
    if let Some(owner) = path.pop_if(|owner| owner.starts_with(char::is_uppercase))
        && let Some((owner_ident, _)) = parent.segments.pop()
    {
        (method, ident) = (Some(std::mem::replace(&mut name, owner)), owner_ident);
    }
    path.push(name.clone());
    if path[0] == "$crate" {
        path[0] = "crate".into();
    }
    if path[0] == "Self" || is_reserved(&name) {
        return Err(Syntax::UnseenPath(path.remove(0)).at(spot));
    }
    if path.len() == 1 && around.set == Some(&name) {
        return Err(Syntax::SetListsItself(name).at(spot));
    }
    let written = Written::Path(EntryPath {
        parent,
        ident,
        name,
    });
    let mut entry = Entry {
        path,
        method,
        ..list.add(written, around.cfg, spot)
    };
    if let Some(pins) = take_group(input, Delimiter::Parenthesis) {
        if around.depth > Limit::NESTING {
            return Err(Limit::PinNesting.at(pins.span()));
        }
        let depth = around.depth + 1;
        let inside = Surroundings { depth, ..around };
        for_each_in(&pins, Some(Usage::Pin), &mut |input| {
            entry.pins.push(parse_pin(input, list, inside)?);
            Ok(())
        })?;
        if entry.pins.is_empty() {
            return Err(Syntax::CalledProvider(entry.label()).at(pins.span()));
        }
    }
    Ok(entry)
}

fn take_filling(input: ParseStream) -> Fallible<Option<Inline>> {
    if let Some(mut block) = take_group(input, Delimiter::Brace) {
        // The user had to write these braces, so no lint may call them needless.
        block.set_span(Span::call_site().located_at(block.span()));
        return Ok(Some(Inline::Pinned(Filling::Block, quote!(#block))));
    }
    Ok(match input.parse()? {
        Some(Lit::Str(text)) => Some(Inline::Pinned(Filling::Text, quote!(#text))),
        Some(literal) => Some(Inline::Pinned(Filling::Literal, quote!(#literal))),
        None => None,
    })
}

fn parse_pin(input: ParseStream, list: &mut EntryList, around: Surroundings) -> Fallible<Pin> {
    let spot = next_span(input.cursor()).into();
    let Some(param) = take_member(input) else {
        return Err(unexpected(input, Expected::ParameterName, Usage::Pin));
    };
    if !skip::<Token![=]>(input) {
        return Err(Syntax::PinWithoutSource(param).at(spot));
    }
    let source = parse_source(input, list, around)?;
    Ok(Pin {
        param,
        source,
        spot,
    })
}

fn parse_source(
    input: ParseStream,
    list: &mut EntryList,
    around: Surroundings,
) -> Fallible<PinSource> {
    let start = input.cursor();
    if let Some(inline) = take_filling(input)? {
        let spot = spot_between(start, input.cursor());
        let source = list.add(Written::Inline(Box::new(inline)), around.cfg, spot);
        return Ok(PinSource::Provider(Box::new(source)));
    }
    if start.ident().is_none() && !input.peek(Token![::]) {
        return Err(unexpected(input, Expected::Source, Usage::Pin));
    }
    let end = find_outside_angles(start, &[',', '.']);
    let has_field = next_punct(end) == Some('.');
    if let Some((ident, next)) = start.ident()
        && next == end
        && around.arguments.contains(&&*name_of(&ident))
    {
        let name = name_of(&Ident::parse_any(input)?);
        if has_field {
            return Ok(PinSource::ArgumentField(name, parse_fields(input)?));
        }
        Ok(PinSource::Argument(name))
    } else if has_field {
        let owner = Typed::parse(input, Usage::Pin)?;
        let (source, spot) = (
            PinSource::Field(owner.ty.clone(), parse_fields(input)?),
            owner.spot,
        );
        list.add(Written::Type(Box::new(owner)), around.cfg, spot);
        Ok(source)
    } else {
        let source = parse_path_entry(input, list, around)?;
        Ok(PinSource::Provider(Box::new(source)))
    }
}

/// `.db.url`.
fn parse_fields(input: ParseStream) -> Fallible<Vec<String>> {
    let mut path = Vec::new();
    while skip::<Token![.]>(input) {
        // `.0.1` is one token.
        if let Some(positions) = input.parse::<Option<LitFloat>>()? {
            for position in positions.to_string().split('.') {
                path.push(position.into());
            }
        } else if let Some(field) = take_member(input) {
            path.push(field);
        } else {
            return Err(unexpected(input, Expected::FieldName, Usage::Pin));
        }
    }
    if path.is_empty() {
        return Err(unexpected(input, Expected::Comma, Usage::Pin));
    }
    Ok(path)
}
