//! Small pieces of syntax that patterns and expressions share.

use crate::{
    carry::names,
    model::{Layout, Shape},
};
use proc_macro2::{Literal, Span, TokenStream, TokenTree};
use quote::quote;

/// Lays `parts` and `cleanup` out as the shape has them, inside any `Result`.
pub fn assemble(shape: &Shape, mut parts: Vec<TokenStream>, cleanup: TokenStream) -> TokenStream {
    if shape.layout == Layout::Nested {
        parts = vec![tuple(&parts)];
    }
    parts.extend(shape.cleanup.map(|_| cleanup));
    if shape.layout == Layout::Single {
        parts.into_iter().collect()
    } else {
        tuple(&parts)
    }
}

pub fn tuple(elements: &[TokenStream]) -> TokenStream {
    match elements {
        [only] => quote!((#only,)),
        _ => quote!((#(#elements),*)),
    }
}

pub fn derefs(count: usize) -> TokenStream {
    (0..count).map(|_| quote!(*)).collect()
}

/// A field's name or position.
pub fn member(name: &str, span: Span) -> TokenTree {
    match name.parse() {
        Ok(position) => Literal::u32_unsuffixed(position).into(),
        Err(_) => names::ident(name, span).into(),
    }
}
