//! One set of a `provider_set!`.

use super::{
    attributes::Attributes,
    stream::{name_of, take_group, unexpected},
};
use crate::errors::{Expected, Fallible, Syntax, Usage};
use proc_macro2::{Delimiter, Group, Ident, TokenStream};
use quote::ToTokens;
use syn::{Attribute, Token, Visibility, ext::IdentExt, parse::ParseStream};

pub struct SetSyntax {
    pub attributes: Attributes,
    pub visibility: Visibility,
    pub ident: Ident,
    pub name: String,
    pub body: Group,
}

impl SetSyntax {
    pub fn parse(input: ParseStream) -> Fallible<Self> {
        let attributes = Attributes(Attribute::parse_outer(input)?);
        let visibility = input.parse()?;
        let ident = Ident::parse_any(input)
            .map_err(|_| unexpected(input, Expected::SetName, Usage::Set))?;
        let name = name_of(&ident);
        if matches!(&*name, "self" | "Self" | "super" | "crate" | "$crate" | "_") {
            return Err(Syntax::ReservedSetName { name }.at(ident.span()));
        }
        let body = take_group(input, Delimiter::Brace)
            .ok_or_else(|| unexpected(input, Expected::SetEntries, Usage::Set))?;
        if input.parse::<Option<Token![,]>>()?.is_none() {
            input.parse::<Option<Token![;]>>()?;
        }
        Ok(Self {
            attributes,
            visibility,
            ident,
            name,
            body,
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
