//! Small pieces of syntax that patterns and expressions share.

use crate::{
    carry::names,
    model::{Layout, Shape},
};
use proc_macro2::{Literal, Span, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::Token;

/// A span that points at the user's token, for code that lints should know is not theirs.
pub fn at(span: Span) -> Span {
    Span::mixed_site().located_at(span)
}

/// With `span` on each of the outermost tokens.
pub fn respanned(tokens: impl ToTokens, span: Span) -> TokenStream {
    let respan = |mut tree: TokenTree| {
        tree.set_span(span);
        tree
    };
    tokens.into_token_stream().into_iter().map(respan).collect()
}

/// Lays `parts` and `cleanup` out as the shape has them, inside any `Result`.
pub fn assemble(shape: &Shape, mut parts: Vec<TokenStream>, cleanup: impl ToTokens) -> TokenStream {
    if shape.layout == Layout::Nested {
        parts = vec![tuple(&parts)];
    }
    if shape.cleanup.is_some() {
        parts.push(cleanup.into_token_stream());
    }
    if shape.layout == Layout::Single {
        parts.pop().unwrap_or_default()
    } else {
        tuple(&parts)
    }
}

pub fn tuple<T: ToTokens>(elements: &[T]) -> TokenStream {
    match elements {
        [only] => quote!((#only,)),
        _ => quote!((#(#elements),*)),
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
    name.parse().map_or_else(
        |_| names::ident(name, span).into(),
        |position| number(position).into(),
    )
}
