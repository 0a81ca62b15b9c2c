//! Entries that name an item by its path, and their pins.

use super::{
    attributes::Cfg,
    inline::Inline,
    list::{EntryList, EntryPath, ModulePath, Written},
    stream::{
        comma_or_end, find_outside_angles, name_of, next_punct, next_span, spot_between,
        take_group, take_member, unexpected, within,
    },
    ty::Typed,
};
use crate::{
    errors::{Expected, Fallible, Limit, Syntax, Usage},
    model::{Entry, Filling, Pin, PinSource},
};
use proc_macro2::{Delimiter, Ident, Span, TokenStream};
use quote::ToTokens;
use syn::{Lit, LitFloat, Token, ext::IdentExt, parse::ParseStream};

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
    loop {
        let Ok(ident) = Ident::parse_any(input) else {
            return Err(match next_punct(input.cursor()) {
                _ if parent.segments.is_empty() => unexpected(input, Expected::Entry, None),
                Some('<') => Syntax::GenericArguments.at(input.span()),
                Some('*') => unexpected(input, Expected::Name, Usage::EachByPath),
                _ => unexpected(
                    input,
                    Expected::Name,
                    input.peek(syn::token::Brace).then_some(Usage::EachByPath),
                ),
            });
        };
        match input.parse()? {
            Some(colons) => parent.segments.push((ident, colons)),
            None => return Ok((parent, ident)),
        }
    }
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
    if path[0] == "Self" || matches!(&*name, "self" | "Self" | "super" | "crate" | "$crate" | "_") {
        return Err(Syntax::UnseenPath {
            first: path.remove(0),
        }
        .at(spot));
    }
    if path.len() == 1 && around.set == Some(&name) {
        return Err(Syntax::SetListsItself { set: name }.at(spot));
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
        within(&pins, |input| {
            while !input.is_empty() {
                entry.pins.push(parse_pin(
                    input,
                    list,
                    Surroundings {
                        depth: around.depth + 1,
                        ..around
                    },
                )?);
                comma_or_end(input, Usage::Pin)?;
            }
            Ok(())
        })?;
        if entry.pins.is_empty() {
            return Err(Syntax::CalledProvider {
                label: entry.label(),
            }
            .at(pins.span()));
        }
    }
    Ok(entry)
}

fn take_filling(input: ParseStream) -> Fallible<Option<(Filling, TokenStream)>> {
    if let Some(mut block) = take_group(input, Delimiter::Brace) {
        // The user had to write these braces, so no lint may call them needless.
        block.set_span(Span::call_site().located_at(block.span()));
        return Ok(Some((Filling::Block, block.into_token_stream())));
    }
    Ok(input.parse::<Option<Lit>>()?.map(|literal| {
        (
            if matches!(literal, Lit::Str(_)) {
                Filling::Text
            } else {
                Filling::Literal
            },
            literal.into_token_stream(),
        )
    }))
}

fn parse_pin(input: ParseStream, list: &mut EntryList, around: Surroundings) -> Fallible<Pin> {
    let spot = next_span(input.cursor()).into();
    let param =
        take_member(input).ok_or_else(|| unexpected(input, Expected::ParameterName, Usage::Pin))?;
    if input.parse::<Token![=]>().is_err() {
        return Err(Syntax::PinWithoutSource { param }.at(spot));
    }
    let start = input.cursor();
    if let Some((filling, expression)) = take_filling(input)? {
        let source = list.add(
            Written::Inline(Box::new(Inline::Pinned {
                filling,
                expression,
            })),
            around.cfg,
            spot_between(start, input.cursor()),
        );
        return Ok(Pin {
            param,
            source: PinSource::Provider(Box::new(source)),
            spot,
        });
    }
    let first = start.ident();
    if first.is_none() && !input.peek(Token![::]) {
        return Err(unexpected(input, Expected::Source, Usage::Pin));
    }
    let end = find_outside_angles(input.cursor(), &[',', '.']);
    let lone_name = first
        .filter(|&(_, next)| next == end)
        .map(|(ident, _)| name_of(&ident));
    let argument = lone_name.filter(|name| around.arguments.contains(&name.as_str()));
    let field = || -> Fallible<Vec<String>> {
        let mut path = Vec::new();
        while input.parse::<Option<Token![.]>>()?.is_some() {
            // `.0.1` is one token.
            match input.parse::<Option<LitFloat>>()? {
                Some(positions) => path.extend(positions.to_string().split('.').map(String::from)),
                None => path.push(
                    take_member(input)
                        .ok_or_else(|| unexpected(input, Expected::FieldName, Usage::Pin))?,
                ),
            }
        }
        if path.is_empty() {
            Err(unexpected(input, Expected::Comma, Usage::Pin))
        } else {
            Ok(path)
        }
    };
    let source = match (argument, next_punct(end) == Some('.')) {
        (Some(name), has_field) => {
            Ident::parse_any(input)?;
            if has_field {
                PinSource::ArgumentField(name, field()?)
            } else {
                PinSource::Argument(name)
            }
        }
        (None, true) => {
            let owner = Typed::parse(input, Usage::Pin)?;
            let source = PinSource::Field(owner.ty.clone(), field()?);
            list.add(Written::Type(Box::new(owner)), around.cfg, spot);
            source
        }
        (None, false) => PinSource::Provider(Box::new(parse_path_entry(input, list, around)?)),
    };
    Ok(Pin {
        param,
        source,
        spot,
    })
}
