//! Keeps rustc from saying of each taker what it has said where a binding stands.

use crate::{
    carry::names,
    emit::body::{Context, associated, neighbourhood},
    model::Kind,
};
use proc_macro2::TokenStream;
use quote::quote;
use std::collections::{BTreeMap, HashSet};

/// The alias that bound values are declared with. It is their own type if each binding's check holds.
pub fn checked_alias(cx: &Context) -> Option<TokenStream> {
    cx.plan.demands.bindings.first()?;
    let (mut checks, mut by_module) = (Vec::new(), BTreeMap::new());
    // A provider that is called twice is listed twice, and checked once.
    let mut seen = HashSet::new();
    for listed in cx
        .plan
        .demands
        .bindings
        .iter()
        .map(|&id| &cx.flow.listed[id])
        .filter(|listed| seen.insert(listed.provider.id))
    {
        let name = names::binding_check(listed.provider.id);
        if listed.provider.kind != Kind::Function {
            checks.extend(associated(cx, listed, &name));
        } else if let Some(place) = neighbourhood(cx, listed) {
            by_module
                .entry(place.module.to_string())
                .or_insert((place, Vec::new()))
                .1
                .push(name);
        }
    }
    checks.extend(
        by_module
            .values()
            .map(|(place, names)| place.look_up(names, &cx.private("UNCHECKED"))),
    );
    let checked = cx.private("Checked");
    Some(
        quote!(type __Checked<__T> = <[(); { let _ = (#(#checks,)*); 0 }] as #checked<__T>>::Same;),
    )
}
