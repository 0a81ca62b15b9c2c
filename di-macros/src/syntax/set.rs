//! One set of a `provider_set!`.

use super::{Attributes, Cursor, Visibility};
use crate::diagnostics::{Diagnostic, Fallible};
use proc_macro2::{Delimiter, Group, Ident};

const FORM: &str = "write `provider_set! { pub name { entries… } }`";

pub struct SetSyntax {
    pub attributes: Attributes,
    pub visibility: Visibility,
    pub ident: Ident,
    pub name: String,
    pub body: Group,
}

impl SetSyntax {
    pub fn parse(cursor: &mut Cursor) -> Fallible<Self> {
        let attributes = Attributes::parse(cursor);
        let visibility = Visibility::parse(cursor);
        let (ident, name) = cursor
            .ident("the set's name")
            .map_err(|error| error.help(FORM))?;
        if matches!(&*name, "self" | "Self" | "super" | "crate" | "$crate" | "_") {
            return Err(
                Diagnostic::new(ident.span(), format!("a set cannot be called `{name}`"))
                    .help(FORM),
            );
        }
        let body = cursor
            .eat_group(Delimiter::Brace)
            .ok_or_else(|| cursor.expected("the set's entries in `{ … }`").help(FORM))?;
        let _ = cursor.eat(',') || cursor.eat(';');
        Ok(Self {
            attributes,
            visibility,
            ident,
            name,
            body,
        })
    }
}
