//! Small pieces of syntax that patterns and expressions share.

use crate::carry::names;
use crate::model::{Layout, Shape};
use crate::parse::{stream_of, trees_in};
use proc_macro2::{Delimiter, Group, Literal, Span, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::Token;

/// A span that points at the user's token, for code that lints should know is not theirs.
pub fn at(span: Span) -> Span {
    Span::mixed_site().located_at(span)
}

/// With `span` on each of the outermost tokens.
pub fn respanned(tokens: &dyn ToTokens, span: Span) -> TokenStream {
    let mut trees = trees_in(tokens);
    for tree in &mut trees {
        tree.set_span(span);
    }
    stream_of(&trees)
}

/// Lays `parts` and `cleanup` out as the shape has them, inside any `Result`.
pub fn assemble(shape: &Shape, mut parts: Vec<TokenStream>, cleanup: TokenStream) -> TokenStream {
    if shape.layout == Layout::Nested {
        parts = vec![tuple(&parts)];
    }
    if shape.cleanup.is_some() {
        parts.push(cleanup);
    }
    match shape.layout {
        Layout::Single => parts.pop().unwrap_or_default(),
        _ => tuple(&parts),
    }
}

/// Each stream that `quote!` splices in is sent to the compiler and back. This sends it once.
pub fn commas(elements: &[TokenStream]) -> TokenStream {
    let mut elements = elements.to_vec();
    for element in elements.iter_mut().rev().skip(1) {
        <Token![,]>::default().to_tokens(element);
    }
    elements.into_iter().collect()
}

pub fn tuple(elements: &[TokenStream]) -> TokenStream {
    match elements {
        [only] => quote!((#only,)),
        _ => Group::new(Delimiter::Parenthesis, commas(elements)).into_token_stream(),
    }
}

/// So many `*`.
pub struct Derefs(pub usize);

impl ToTokens for Derefs {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        for _ in 0..self.0 {
            <Token![*]>::default().to_tokens(tokens);
        }
    }
}

pub fn number(number: usize) -> Literal {
    Literal::usize_unsuffixed(number)
}

/// A field's name or position.
pub fn member(name: &str, span: Span) -> TokenTree {
    match name.parse() {
        Ok(position) => number(position).into(),
        Err(_) => names::ident(name, span).into(),
    }
}
