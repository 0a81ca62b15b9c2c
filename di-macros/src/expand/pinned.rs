//! A pin's block in a set. It becomes a function there, which must name its type.

use crate::carry::Payload;
use crate::model::{Entry, PinSource, Provider, Target, Ty, WrittenId};
use crate::parse::{Inline, Typed};
use proc_macro2::TokenStream;
use quote::quote_spanned;

/// The type of the parameter that each of the entry's pins is for, by the pin's source.
pub fn note_pinned_types(entry: &Entry, payload: &Payload, types: &mut Vec<(WrittenId, Ty)>) {
    let target = entry.pins.first().and_then(|_| payload.read());
    let Some(provider) = target.as_ref().and_then(|it| named_provider(entry, it)) else {
        return;
    };
    for pin in &entry.pins {
        if let PinSource::Provider(source) = &pin.source
            && let Some(written) = source.written()
            && let Some(param) = provider.param(&pin.param)
        {
            types.push((written, param.ty.clone()));
        }
    }
}

fn named_provider<'a>(entry: &Entry, target: &'a Target) -> Option<&'a Provider> {
    let is_meant = |provider: &&Provider| match &entry.method {
        Some(method) => provider.name.ends_with(&format!("::{method}")),
        None => true,
    };
    match target {
        Target::Provider(provider) => Some(&**provider).filter(is_meant),
        Target::Set(set) => set
            .entries
            .iter()
            .find_map(|member| member.provider().filter(is_meant)),
        _ => None,
    }
}

/// The `value` entry that does what the provider for a block does.
pub fn typed_value(block: &Provider, expression: &TokenStream) -> Option<Inline> {
    let span = block.spot.first;
    // The parameter may be a `&str`, for which the block gives either that or a `String`.
    let expression = if matches!(block.output.name(), "String" | "PathBuf" | "Vec") {
        quote_spanned!(span=> ::core::convert::From::from(#expression))
    } else {
        expression.clone()
    };
    let typed = Typed::respelled(&block.output, span)?;
    (block.output != Ty::unit()).then_some(Inline::Value { typed, expression })
}
