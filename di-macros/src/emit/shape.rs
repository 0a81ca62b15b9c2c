//! Small pieces of syntax that patterns and expressions share.

use crate::{
    carry::names,
    code::{Code, append, code},
    model::{Layout, Shape},
};
use proc_macro2::Span;

/// Lays `parts` and `cleanup` out as the shape has them, inside any `Result`.
pub fn assemble(shape: &Shape, mut parts: Vec<Code>, cleanup: Code) -> Code {
    if shape.layout == Layout::Nested {
        parts = vec![tuple(parts)];
    }
    if shape.cleanup.is_some() {
        parts.push(cleanup);
    }
    if shape.layout == Layout::Single {
        parts.pop().unwrap_or_default()
    } else {
        tuple(parts)
    }
}

pub fn tuple(elements: Vec<Code>) -> Code {
    let comma = (elements.len() == 1).then(|| code!(,));
    let elements = Code::list(elements, Span::call_site());
    code!((#elements #comma))
}

pub fn derefs(count: usize) -> Code {
    let mut stars = Code::new();
    for _ in 0..count {
        append!(stars, *);
    }
    stars
}

/// A field's name or position.
pub fn member(name: &str, span: Span) -> Code {
    match name.parse::<usize>() {
        Ok(position) => code!(#position),
        Err(_) => {
            let name = &names::ident(name, span);
            code!(#name)
        }
    }
}
