//! A pin's literal or block in a set. It becomes a function there, which must name its type.

use crate::{
    carry::Payload,
    model::{Entry, Filling, Handle, PinSource, Provider, Target, Ty, WrittenId},
    parse::{Inline, Typed},
};
use proc_macro2::{Span, TokenStream};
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

/// The `value` entry that fills a parameter of type `param`.
pub fn typed_value(
    filling: Filling,
    expression: &TokenStream,
    param: &Ty,
    span: Span,
) -> Option<Inline> {
    let ty = filling.ty(param);
    let is_converted =
        ty.form().is_owned() && (filling == Filling::Text || param.core().owner().is_some());
    let expression = if is_converted {
        quote_spanned!(span=> ::core::convert::From::from(#expression))
    } else {
        expression.clone()
    };
    Some(Inline::Value {
        typed: Typed::respelled(&ty, span)?,
        expression,
    })
}
