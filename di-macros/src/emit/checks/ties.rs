//! Tells rustc the types of closures before it meets their bodies.

use super::dead_code::witness;
use crate::{
    emit::body::{Context, function},
    graph::{BodyKind, NodeKind},
};
use proc_macro2::TokenStream;
use quote::quote;

pub fn ties(cx: &Context) -> TokenStream {
    let (flow, marker) = (cx.flow, cx.private("TypeOf"));
    let instances = cx.instances.iter().filter_map(|&node| {
        let (function, local) = (
            function(cx, flow.listed_of(node)?),
            cx.locals.for_node("provider", node),
        );
        Some(quote!(let #local = #function;))
    });
    let signatures = flow.bodies.values().iter().filter_map(|body| {
        let signature = cx.locals.for_node("type", body.closure?);
        Some(match body.kind {
            BodyKind::Lazy => quote!(let #signature = #marker::lazy();),
            BodyKind::Factory => quote!(let #signature = #marker::factory();),
            _ => quote!(let #signature = #marker::async_factory();),
        })
    });
    let early = &cx.probes.typed_early;
    let maps = early
        .iter()
        .filter(|(node, _)| matches!(flow.nodes[*node].kind, NodeKind::Collection(_)))
        .map(|(node, _)| cx.locals.for_node("type", *node));
    let ties = early
        .iter()
        .map(|(node, taken)| witness(cx, taken, &cx.locals.for_node("type", *node)));
    let ties = (!early.is_empty()).then(|| quote!(if false { loop { continue; #(#ties)* } }));
    quote!(#(#instances)* #(#signatures)* #(let #maps = #marker::new();)* #ties)
}
