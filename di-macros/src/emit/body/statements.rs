//! A body as statements: one `let` per step, then the result.

use super::{
    access::{supply, supply_to_infer},
    concurrent::concurrent,
    context::Context,
    step::{Frame, steps, store},
};
use crate::{
    carry::names,
    emit::pieces::{assemble, at, number},
    graph::{BodyId, BodyKind, NodeId, NodeKind, Supply},
    model::{CleanupKind, Table},
    plan::Storage,
};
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
    let argument = cx
        .source
        .arguments
        .iter()
        .find(|&&at| id.is_injector() && function.parameters[at].cleanup_kind().is_some());
    let sink = argument
        .map(|&at| super::source::argument_ident(function, at))
        .or(own_sink.clone());
    let frame = Frame {
        sink,
        output: cx.locals.for_node("output", body.result),
        inner,
    };
    let (output, schedule) = (
        &frame.output,
        cx.plan.schedule.as_ref().filter(|_| id.is_injector()),
    );
    let cleanups = body
        .steps
        .iter()
        .filter(|&&step| cx.flow.nodes[step].shape.cleanup.is_some())
        .count();
    let is_async = body.kind == BodyKind::AsyncFactory || (id.is_injector() && function.is_async());
    let awaits_rollback = is_async && cleanups > 0 && shape.cleanup == Some(CleanupKind::Async);

    let tie = quote!(if false { return #output.value(); });
    let needs_marker = awaits_rollback
        || (schedule.is_some() && shape.is_fallible)
        || body.steps.iter().any(|step| {
            cx.flow.nodes[*step].shape.is_fallible && cx.plan.demands.of_node.contains_key(step)
        });
    let marker = (needs_marker || !id.is_injector())
        .then(|| output_marker(cx, id))
        .map(|marker| quote!(let #output = #marker; #tie));
    // Declared first, so that on an error or a panic it runs after the values are dropped.
    let declared_sink = shape.cleanup.map(|kind| {
        let (krate, kind, count) = (cx.source.krate, names::plain(kind.name()), number(cleanups));
        quote!(let mut #own_sink = #krate::#kind::with_capacity(#count);)
    });
    let given = body
        .steps
        .iter()
        .filter(|&&step| cx.flow.nodes[step].is_given())
        .map(|&step| rebind(cx, step, own_sink.is_some()));
    let steps = schedule.map_or_else(
        || steps(cx, &body.steps, &frame),
        |schedule| concurrent(cx, schedule, &frame),
    );
    let value = result(cx, body.result, own_sink.as_ref(), awaits_rollback);
    if !awaits_rollback {
        return quote!(#marker #declared_sink #(#given)* #steps #value);
    }
    // rust-analyzer does not take an async block's type from the `return` in it.
    let (unwind, outcome) = (cx.private("unwind"), cx.locals.single("outcome"));
    quote! {
        #marker
        #declared_sink
        let #outcome = #unwind::catch_async({
            let #own_sink = &mut #own_sink;
            async move { #tie #(#given)* #steps #output.is(#value) }
        }).await;
        #own_sink.roll_back(#outcome).await
    }
}

fn output_marker(cx: &Context, body: BodyId) -> TokenStream {
    let (function, marker) = (&cx.source.syntax.function, cx.private("TypeOf"));
    match (
        cx.flow.bodies[body]
            .closure
            .map(|closure| cx.locals.for_node("type", closure)),
        &function.signature.output,
    ) {
        (Some(signature), _) => quote!(#signature.output()),
        // Named where it can be, which rust-analyzer follows better than the tie.
        (None, ReturnType::Type(_, ty)) if !function.output.has_impl() => {
            quote!(#marker::<#ty>::new())
        }
        (None, _) => quote!(#marker::new()),
    }
}

/// Arguments are bound anew if they are stored otherwise, or must be dropped before a rollback.
fn rebind(cx: &Context, id: NodeId, has_cleanup: bool) -> TokenStream {
    let node = &cx.flow.nodes[id];
    let is_capture = matches!(node.kind, NodeKind::Capture(_));
    if is_capture && cx.flow.bodies[node.body].kind.is_factory() {
        return TokenStream::new();
    }
    let comes_in_slot = is_capture
        && cx
            .flow
            .passed_on(id)
            .is_some_and(|used| matches!(cx.flow.input(used).supply, Supply::IfBuilt(..)));
    let rebound = (0..node.outputs.len()).filter(|&at| {
        cx.mutability((id, at)).is_some() || (has_cleanup && node.outputs[at].form.is_owned())
    });
    rebound
        .map(|at| {
            store(
                cx,
                (id, at),
                if comes_in_slot {
                    Storage::Plain
                } else {
                    cx.storage((id, at))
                },
            )
        })
        .collect()
}

fn result(cx: &Context, id: NodeId, sink: Option<&Ident>, is_sink_borrowed: bool) -> TokenStream {
    let (node, span) = (&cx.flow.nodes[id], cx.span(id));
    let parts = node.inputs.iter().map(|input| match input.supply {
        // rust-analyzer does not carry a tuple's expected type into the arms.
        Supply::Choice { .. } => supply_to_infer(cx, &input.supply, span),
        _ => supply(cx, &input.supply, span),
    });
    let value = assemble(
        &node.shape,
        parts.collect(),
        if is_sink_borrowed {
            cx.apply("take", sink)
        } else {
            quote!(#sink)
        },
    );
    if node.shape.is_fallible {
        let ok = cx.private("Ok");
        quote_spanned!(at(span)=> #ok(#value))
    } else if node.inputs.is_empty() && sink.is_none() {
        TokenStream::new()
    } else {
        value
    }
}
