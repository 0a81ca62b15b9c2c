//! Tells rustc the types of closures before it meets their bodies.

use super::dead_code::witness;
use crate::carry::names;
use crate::emit::body::{Context, function};
use crate::graph::BodyKind;
use proc_macro2::TokenStream;
use quote::quote;

pub fn ties(cx: &Context) -> TokenStream {
    let (flow, marker, mut locals) = (cx.flow, cx.private("TypeOf"), TokenStream::new());
    for node in flow.nodes.ids() {
        if cx.is_instance[node]
            && let Some(listed) = flow.listed_of(node)
        {
            let (function, local) = (function(cx, listed), cx.locals.for_node("provider", node));
            locals.extend(quote!(let #local = #function;));
        }
    }
    for body in flow.bodies.values() {
        let Some(closure) = body.closure else {
            continue;
        };
        let signature = cx.locals.for_node("type", closure);
        let kind = names::plain(match body.kind {
            BodyKind::Lazy => "lazy",
            BodyKind::Factory => "factory",
            _ => "async_factory",
        });
        locals.extend(quote!(let #signature = #marker::#kind();));
    }
    let mut ties = TokenStream::new();
    for (node, taken) in &cx.probes.typed_early {
        let local = cx.locals.for_node("type", *node);
        if flow.nodes[*node].is_collection() {
            locals.extend(quote!(let #local = #marker::new();));
        }
        ties.extend(witness(cx, taken, &local));
    }
    if !ties.is_empty() {
        locals.extend(quote!(if false { loop { continue; #ties } }));
    }
    locals
}
