//! One set of a `provider_set!`.

use super::{
    attributes::Attributes,
    stream::{name_of, take_group, take_quoted_name, unexpected},
};
use crate::errors::{Diagnostic, Expected, Fallible, Syntax, Usage};
use proc_macro2::{Delimiter, Group, Ident, Punct, TokenStream};
use quote::ToTokens;
use syn::{Attribute, Token, Visibility, ext::IdentExt, parse::ParseStream};

pub struct SetSyntax {
    pub attributes: Attributes,
    pub visibility: Visibility,
    pub ident: Ident,
    pub name: String,
    pub body: Group,
    /// A slip that leaves the name and the entries clear.
    pub error: Option<Diagnostic>,
}

impl SetSyntax {
    pub fn parse(input: ParseStream) -> Fallible<Self> {
        let attributes = Attributes(Attribute::parse_outer(input)?);
        let visibility = input.parse()?;
        let mut error = None;
        let mut slip = |expected| {
            let slip = unexpected(input, expected, Usage::Set);
            error.get_or_insert(slip).clone()
        };
        if input.peek(Token![mod])
            || input.peek(Token![let])
            || input.peek(Token![fn])
            || input.peek(Token![const])
        {
            slip(Expected::SetName);
            Ident::parse_any(input)?;
        }
        let ident = match Ident::parse_any(input) {
            Ok(ident) => ident,
            Err(_) => {
                let error = slip(Expected::SetName);
                take_quoted_name(input).ok_or(error)?
            }
        };
        let name = name_of(&ident);
        if matches!(&*name, "self" | "Self" | "super" | "crate" | "$crate" | "_") {
            return Err(Syntax::ReservedSetName { name }.at(ident.span()));
        }
        let body = match take_group(input, Delimiter::Brace) {
            Some(body) => body,
            None => {
                let error = slip(Expected::SetEntries);
                while input.cursor().punct().is_some() {
                    input.parse::<Punct>()?;
                }
                // Braces after parentheses hold the entries, and the parentheses were meant for arguments.
                let others = [Delimiter::Bracket, Delimiter::Parenthesis]
                    .into_iter()
                    .find_map(|delimiter| take_group(input, delimiter));
                let written = take_group(input, Delimiter::Brace)
                    .or(others)
                    .ok_or(error)?;
                Group::new(Delimiter::Brace, written.stream())
            }
        };
        if input.parse::<Option<Token![,]>>()?.is_none() {
            input.parse::<Option<Token![;]>>()?;
        }
        Ok(Self {
            attributes,
            visibility,
            ident,
            name,
            body,
            error,
        })
    }
}

impl ToTokens for SetSyntax {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        self.attributes.to_tokens(tokens);
        self.visibility.to_tokens(tokens);
        self.ident.to_tokens(tokens);
        self.body.to_tokens(tokens);
    }
}
