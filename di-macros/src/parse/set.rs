//! One set of a `provider_set!`.

use super::attributes::Attributes;
use super::stream::{
    is_reserved, name_of, next_word, skip, take_group, take_quoted_name, unexpected,
};
use crate::errors::{Diagnostic, Expected, Fallible, Syntax, Usage};
use proc_macro2::{Delimiter, Group, Ident, Punct, TokenStream};
use quote::ToTokens;
use syn::ext::IdentExt;
use syn::parse::ParseStream;
use syn::{Attribute, Token, Visibility};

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
        if matches!(&*next_word(input.cursor()), "mod" | "let" | "fn" | "const") {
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
        if is_reserved(&name) {
            return Err(Syntax::ReservedSetName(name).at(ident.span()));
        }
        let body = match take_group(input, Delimiter::Brace) {
            Some(body) => body,
            None => {
                let error = slip(Expected::SetEntries);
                while input.cursor().punct().is_some() {
                    input.parse::<Punct>()?;
                }
                // Braces after parentheses hold the entries, and the parentheses were meant for arguments.
                let other = take_group(input, Delimiter::Bracket)
                    .or_else(|| take_group(input, Delimiter::Parenthesis));
                let written = take_group(input, Delimiter::Brace).or(other).ok_or(error)?;
                Group::new(Delimiter::Brace, written.stream())
            }
        };
        if !skip::<Token![,]>(input) {
            skip::<Token![;]>(input);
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
