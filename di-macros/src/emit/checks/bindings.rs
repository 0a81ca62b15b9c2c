//! Keeps rustc from saying of each taker what it has said where a binding stands.

use crate::carry::names;
use crate::emit::body::{Context, associated, neighbourhood};
use crate::model::Kind;
use proc_macro2::TokenStream;
use quote::quote;
use std::collections::{HashMap, HashSet};

/// The alias that bound values are declared with. It is their own type if each binding's check holds.
pub fn checked_alias(cx: &Context) -> Option<TokenStream> {
    cx.plan.demands.bindings.first()?;
    let (mut checks, mut modules, mut positions) = (Vec::new(), Vec::new(), HashMap::new());
    // A provider that is called twice is listed twice, and checked once.
    let mut seen = HashSet::new();
    for listed in cx.flow.listed.pick(&cx.plan.demands.bindings) {
        let name = names::binding_check(listed.provider.id);
        if !seen.insert(listed.provider.id) {
            continue;
        } else if listed.provider.kind != Kind::Function {
            checks.extend(associated(cx, listed, &name));
        } else if let Some(place) = neighbourhood(cx, listed) {
            let at = *positions
                .entry(place.module.to_string())
                .or_insert(modules.len());
            if at == modules.len() {
                modules.push((place, Vec::new()));
            }
            modules[at].1.push(name);
        }
    }
    for (place, names) in &modules {
        checks.push(place.look_up(names, &cx.private("UNCHECKED")));
    }
    let checked = cx.private("Checked");
    Some(
        quote! { type __Checked<__T> = <[(); { let _ = (#(#checks,)*); 0 }] as #checked<__T>>::Same; },
    )
}
