//! Entries that name an item by its path, and their pins.

use super::{Cfg, Cursor, EntryList, EntryPath, Typed, Written, entry::generic_arguments};
use crate::{
    diagnostics::{Diagnostic, Fallible},
    lean::LeanCollect,
    model::{Entry, Pin, PinSource},
};
use proc_macro2::{Delimiter, TokenTree};

impl EntryList {
    pub(super) fn path_entry(
        &mut self,
        cursor: &mut Cursor,
        cfg: Option<&Cfg>,
        arguments: &[&str],
        depth: usize,
    ) -> Fallible<Entry> {
        let start = cursor.clone();
        if matches!(
            cursor.word(0),
            "let" | "return" | "if" | "for" | "while" | "match" | "use" | "fn" | "pub"
        ) {
            return Err(Diagnostic::new(cursor.span(), "expected an entry, found a statement")
                .help("this is a list of providers and sets, separated by commas; put code in a provider or in `value Type = expression`"));
        }
        cursor.eat_pair(':', ':');
        let mut segments = Vec::new();
        loop {
            if cursor.punct(0) == '<' && !segments.is_empty() {
                return Err(generic_arguments(cursor));
            }
            if !segments.is_empty()
                && (cursor.punct(0) == '*' || cursor.group(0, Delimiter::Brace).is_some())
            {
                return Err(cursor
                    .expected("a name")
                    .help("list each provider by its path, or list their module's set"));
            }
            let parent = cursor.since(&start);
            let (ident, name) = cursor.ident(if segments.is_empty() {
                "a provider, a set or another entry"
            } else {
                "a name"
            })?;
            segments.push(EntryPath {
                parent,
                ident,
                name,
            });
            if !cursor.eat_pair(':', ':') {
                break;
            }
        }
        // Macros cannot tell a type from a module, so this goes by convention.
        let is_method = segments.len() > 1
            && segments[segments.len() - 2]
                .name
                .starts_with(char::is_uppercase);
        let method = if is_method {
            segments.pop().map(|segment| segment.name)
        } else {
            None
        };
        let spot = cursor.since(&start).spot();
        let names: Vec<String> = segments
            .iter()
            .map(|segment| segment.name.trim_start_matches('$').into())
            .lean_collect();
        let path = segments.pop().filter(|last| {
            !matches!(
                &*last.name,
                "self" | "Self" | "super" | "crate" | "$crate" | "_"
            )
        });
        let path = path.filter(|_| names[0] != "Self").ok_or_else(|| {
            Diagnostic::new(
                spot,
                format!("the macro cannot see what `{}` stands for", names[0]),
            )
            .help("write the name of the provider, type or set")
        })?;
        if names.len() == 1 && self.set_name.as_ref() == names.first() {
            return Err(
                Diagnostic::new(spot, format!("the set `{}` lists itself", names[0]))
                    .help("remove this entry; a provider cannot share its set's name"),
            );
        }
        let mut entry = Entry {
            path: names,
            method,
            ..self.push(Written::Path(path), cfg.cloned(), spot)
        };
        if let Some(list) = cursor.eat_group(Delimiter::Parenthesis) {
            let mut pins = Cursor::inside(&list);
            if depth > MOST_NESTED_PINS {
                return Err(Diagnostic::new(
                    list.span(),
                    format!(
                        "pins are nested more than {MOST_NESTED_PINS} deep here, which is the limit"
                    ),
                )
                .help("list the inner provider, with its pins, as an entry of its own"));
            }
            if pins.is_empty() {
                return Err(Diagnostic::new(
                    list.span(),
                    "an entry names a provider, and the injector calls it",
                )
                .help(format!(
                    "write `{}`, or pin a parameter with `{0}(parameter = source)`",
                    entry.label()
                )));
            }
            while !pins.is_empty() {
                entry.pins.push(self.pin(&mut pins, cfg, arguments, depth)?);
                pins.expect_comma_or_end()?;
            }
        }
        Ok(entry)
    }

    fn pin(
        &mut self,
        cursor: &mut Cursor,
        cfg: Option<&Cfg>,
        arguments: &[&str],
        depth: usize,
    ) -> Fallible<Pin> {
        let form = "write `parameter = source`, where the source is an argument, a field such as `Config.url`, or a provider";
        let spot = cursor.span().into();
        let param =
            member(cursor).ok_or_else(|| cursor.expected("a parameter's name").help(form))?;
        if !cursor.eat('=') {
            return Err(
                Diagnostic::new(spot, format!("`{param}` is not followed by `= source`"))
                    .help(form),
            );
        }
        if cursor.word(0).is_empty() && cursor.punct(0) != ':' {
            return Err(cursor.expected("a source").help(form));
        }
        let mut ahead = cursor.clone();
        let owner = ahead.take_until(&|cursor| matches!(cursor.punct(0), ',' | '.'));
        let argument = arguments
            .iter()
            .find(|name| owner.len() == 1 && owner.word(0).trim_start_matches("r#") == **name);
        let source = match (argument, ahead.eat('.')) {
            (Some(name), false) => {
                *cursor = ahead;
                PinSource::Argument((*name).into())
            }
            (None, false) => PinSource::Provider(Box::new(self.path_entry(
                cursor,
                cfg,
                arguments,
                depth + 1,
            )?)),
            (_, true) => {
                let owner = Typed::parse(cursor)?;
                cursor
                    .expect('.', "`.`")
                    .map_err(|error| error.help(form))?;
                let field =
                    member(cursor).ok_or_else(|| cursor.expected("a field's name").help(form))?;
                match argument {
                    Some(name) => PinSource::ArgumentField((*name).into(), field),
                    None => {
                        self.written
                            .push((Written::Type(owner.clone()), cfg.cloned()));
                        PinSource::Field(owner.ty, field)
                    }
                }
            }
        };
        if !cursor.is_empty() && cursor.punct(0) != ',' {
            return Err(cursor.expected("`,`").help(form));
        }
        Ok(Pin {
            param,
            source,
            spot,
        })
    }
}

const MOST_NESTED_PINS: usize = 32;

/// A field's or a parameter's name, or a position.
fn member(cursor: &mut Cursor) -> Option<String> {
    match cursor.tree(0)? {
        TokenTree::Literal(position) => position
            .to_string()
            .parse::<u32>()
            .ok()
            .map(|_| cursor.take(1).text()),
        _ => cursor.eat_ident().map(|(_, name)| name),
    }
}
