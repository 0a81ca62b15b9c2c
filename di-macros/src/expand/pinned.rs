//! A pin's block in a set. It becomes a function there, which must name its type.

use crate::{
    carry::Payload,
    model::{Entry, Handle, PinSource, Provider, Target, Ty, WrittenId},
    parse::{Inline, Typed},
};
use proc_macro2::TokenStream;
use quote::quote_spanned;

/// The type of the parameter that each of the entry's pins is for, by the pin's source.
pub fn pinned_types(entry: &Entry, payload: &Payload) -> Vec<(WrittenId, Ty)> {
    let Some(target) = entry.pins.first().and_then(|_| payload.read()) else {
        return Vec::new();
    };
    let members = match &target {
        Target::Set(set) => set.entries.iter().map(|member| &member.target).collect(),
        single => vec![single],
    };
    let is_meant = |provider: &Provider| {
        entry
            .method
            .as_ref()
            .is_none_or(|method| provider.name.ends_with(&format!("::{method}")))
    };
    let params = members.into_iter().find_map(|member| match member {
        Target::Provider(provider) if is_meant(provider) => Some(&provider.params),
        _ => None,
    });
    let each = entry.pins.iter().filter_map(|pin| match &pin.source {
        PinSource::Provider(source) => match source.handle {
            Handle::Written(written) => Some((
                written,
                params?
                    .iter()
                    .find(|param| param.name == pin.param)?
                    .ty
                    .clone(),
            )),
            Handle::Member(_) => None,
        },
        _ => None,
    });
    each.collect()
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
    Some(Inline::Value {
        typed: Typed::respelled(&block.output, span).filter(|_| block.output != Ty::unit())?,
        expression,
    })
}
