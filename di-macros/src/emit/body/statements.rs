//! A body as statements: one `let` per step, then the result.

use super::access::{supply, supply_to_infer};
use super::concurrent::concurrent;
use super::context::Context;
use super::source::argument_ident;
use super::step::{Frame, steps, store};
use crate::carry::names;
use crate::emit::pieces::{assemble, at, number};
use crate::graph::{BodyId, BodyKind, NodeId, Supply};
use crate::model::{CleanupKind, Table};
use crate::plan::Storage;
use proc_macro2::{Ident, TokenStream};
use quote::{quote, quote_spanned};
use syn::ReturnType;

/// The injector's own body.
pub fn statements(cx: &Context) -> TokenStream {
    let mut bodies = cx.flow.bodies.with_each(TokenStream::new());
    for id in cx.flow.bodies.ids().rev() {
        bodies[id] = body(cx, id, &bodies);
    }
    std::mem::take(&mut bodies[BodyId::injector()])
}

fn body(cx: &Context, id: BodyId, inner: &Table<BodyId, TokenStream>) -> TokenStream {
    let (body, function) = (&cx.flow.bodies[id], &cx.source.syntax.function);
    let shape = &cx.flow.nodes[body.result].shape;
    let own_sink = shape.cleanup.map(|_| cx.locals.single("cleanup"));
    let takes_cleanups = |&&at: &&usize| function.parameters[at].cleanup_kind().is_some();
    let sink = match cx.source.arguments.iter().find(takes_cleanups) {
        Some(&at) if id.is_injector() => Some(argument_ident(function, at)),
        _ => own_sink.clone(),
    };
    let output = cx.locals.for_node("output", body.result);
    let frame = &Frame {
        sink,
        output,
        inner,
    };
    let (output, schedule) = (
        &frame.output,
        cx.plan.schedule.as_ref().filter(|_| id.is_injector()),
    );
    let (mut cleanups, mut converts_errors) = (0, false);
    for &step in &body.steps {
        let own = &cx.flow.nodes[step].shape;
        cleanups += usize::from(own.cleanup.is_some());
        converts_errors |= own.is_fallible && cx.plan.demands.of_node[step].is_some();
    }
    let is_async = body.kind == BodyKind::AsyncFactory || (id.is_injector() && function.is_async());
    let awaits_rollback = is_async && cleanups > 0 && shape.cleanup == Some(CleanupKind::Async);
    let (tie, mut start) = (
        quote!(if false { return #output.value(); }),
        TokenStream::new(),
    );
    if awaits_rollback
        || converts_errors
        || (schedule.is_some() && shape.is_fallible)
        || !id.is_injector()
    {
        let marker = output_marker(cx, id);
        start = quote!(let #output = #marker; #tie);
    }
    if let Some(kind) = shape.cleanup {
        // Declared first, so that on an error or a panic it runs after the values are dropped.
        let (krate, kind, count) = (cx.source.krate, names::plain(kind.name()), number(cleanups));
        start.extend(quote!(let mut #own_sink = #krate::#kind::with_capacity(#count);));
    }
    let steps = match schedule {
        Some(schedule) => concurrent(cx, schedule, frame),
        None => steps(cx, &body.steps, frame),
    };
    let value = result(cx, body.result, own_sink.as_ref(), awaits_rollback);
    let mut given = TokenStream::new();
    for &step in &body.steps {
        if cx.flow.nodes[step].is_given() {
            given.extend(rebind(cx, step, own_sink.is_some()));
        }
    }
    if !awaits_rollback {
        return quote!(#start #given #steps #value);
    }
    // rust-analyzer does not take an async block's type from the `return` in it.
    let (unwind, outcome) = (cx.private("unwind"), cx.locals.single("outcome"));
    quote! {
        #start
        let #outcome = #unwind::catch_async({
            let #own_sink = &mut #own_sink;
            async move { #tie #given #steps #output.is(#value) }
        }).await;
        #own_sink.roll_back(#outcome).await
    }
}

fn output_marker(cx: &Context, body: BodyId) -> TokenStream {
    let (function, marker) = (&cx.source.syntax.function, cx.private("TypeOf"));
    match (cx.flow.bodies[body].closure, &function.signature.output) {
        (Some(closure), _) => {
            let signature = cx.locals.for_node("type", closure);
            quote!(#signature.output())
        }
        // Named where it can be, which rust-analyzer follows better than the tie.
        (None, ReturnType::Type(_, ty)) if !function.output.has_impl() => {
            quote!(#marker::<#ty>::new())
        }
        (None, _) => quote!(#marker::new()),
    }
}

/// Arguments are bound anew if they are stored otherwise, or must be dropped before a rollback.
fn rebind(cx: &Context, id: NodeId, has_cleanup: bool) -> TokenStream {
    let (node, mut statements) = (&cx.flow.nodes[id], TokenStream::new());
    if node.is_capture() && cx.flow.body_of(id).kind.is_factory() {
        return statements;
    }
    for at in 0..node.outputs.len() {
        if cx.mutability((id, at)).is_some() || (has_cleanup && node.outputs[at].form.is_owned()) {
            // Such a capture comes in its slot.
            let storage = match cx.flow.is_captured_if_built(id) {
                true => Storage::Plain,
                false => cx.storage((id, at)),
            };
            statements.extend(store(cx, (id, at), storage));
        }
    }
    statements
}

fn result(cx: &Context, id: NodeId, sink: Option<&Ident>, is_sink_borrowed: bool) -> TokenStream {
    let (node, span) = (&cx.flow.nodes[id], cx.span(id));
    let mut parts = Vec::new();
    for input in &node.inputs {
        parts.push(match input.supply {
            // rust-analyzer does not carry a tuple's expected type into the arms.
            Supply::Choice { .. } => supply_to_infer(cx, &input.supply, span),
            _ => supply(cx, &input.supply, span),
        });
    }
    let cleanup = match is_sink_borrowed {
        true => cx.apply("take", &sink),
        false => quote!(#sink),
    };
    let value = assemble(&node.shape, parts, cleanup);
    if node.shape.is_fallible {
        let ok = cx.private("Ok");
        quote_spanned!(at(span)=> #ok(#value))
    } else if node.inputs.is_empty() && sink.is_none() {
        TokenStream::new()
    } else {
        value
    }
}
