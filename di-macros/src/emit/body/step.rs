//! One step of a body: what it evaluates, and the locals that take its values.

use super::{
    access::{condition, from_box, supply, supply_to_infer},
    call::{call, traced_call},
    collection::collection,
    context::Context,
};
use crate::{
    carry::names,
    emit::{
        items::choose_arm,
        pieces::{assemble, at, member, number, respanned, tuple},
    },
    graph::{BodyId, BodyKind, NodeId, NodeKind, Projection},
    model::{Holder, Table},
    parse::Inline,
    plan::Storage,
};
use proc_macro2::{Ident, Literal, Span, TokenStream};
use quote::{ToTokens, quote, quote_spanned};

/// What the steps of one body share.
pub struct Frame<'a> {
    /// Takes the cleanups.
    pub sink: Option<Ident>,
    /// A marker for the body's return type.
    pub output: Ident,
    /// The statements of the closures in it.
    pub inner: &'a Table<BodyId, TokenStream>,
}

pub fn steps(cx: &Context, ids: &[NodeId], frame: &Frame) -> TokenStream {
    ids.iter()
        .filter(|&&id| !cx.flow.nodes[id].is_given())
        .map(|&id| step(cx, id, frame))
        .collect()
}

fn step(cx: &Context, id: NodeId, frame: &Frame) -> TokenStream {
    let (guards, mut value) = (&cx.plan.conditions.guards[id], expression(cx, id, frame));
    if cx.flow.nodes[id].shape.is_async {
        value = quote_spanned!(at(cx.span(id))=> #value.await);
    }
    if guards.is_empty() {
        return bind(cx, id, value, frame, false);
    }
    let (declarations, condition, step) = (
        declare(cx, id),
        condition(cx, guards),
        bind(cx, id, value, frame, true),
    );
    quote!(#declarations if #condition { #step })
}

fn stored(cx: &Context, value: &Ident, storage: Storage) -> TokenStream {
    match storage {
        Storage::Plain | Storage::Cell => quote!(#value),
        Storage::Slot => cx.apply("Some", value),
        Storage::Lent => cx.apply("Some", cx.new_pointer(Holder::Arc, value)),
    }
}

/// Binds a value's local anew, as `storage`.
pub fn store(cx: &Context, value: (NodeId, usize), storage: Storage) -> TokenStream {
    let local = cx.locals.value(value);
    let (mutability, stored, takers) = (
        cx.mutability(value),
        stored(cx, local, storage),
        takers(cx, value),
    );
    quote!(let #mutability #local = #stored; #takers)
}

/// Counts down the takers that claim a value.
fn takers(cx: &Context, value: (NodeId, usize)) -> Option<TokenStream> {
    let (count, left) = (
        number(*cx.claims.get(&value)?),
        cx.locals.for_value("takers", value),
    );
    Some(quote!(let mut #left = #count;))
}

/// Declares a step's locals, empty, for it to fill later or not at all.
pub fn declare(cx: &Context, id: NodeId) -> TokenStream {
    if let NodeKind::Selector(listed) = cx.flow.nodes[id].kind {
        let (local, no_arm) = (
            cx.locals.value((id, 0)),
            Literal::usize_suffixed(cx.flow.listed[listed].provider.params.len()),
        );
        return quote!(let mut #local = #no_arm;);
    }
    let each = (0..cx.flow.nodes[id].outputs.len()).map(|output| {
        let (value, takers) = ((id, output), takers(cx, (id, output)));
        let (local, empty) = (cx.locals.value(value), empty(cx, value));
        if cx.is_shelved(value) {
            quote!(#takers)
        } else {
            quote!(let mut #local = #empty; #takers)
        }
    });
    each.collect()
}

/// What stands in a value's place until it is built.
pub fn empty(cx: &Context, value: (NodeId, usize)) -> TokenStream {
    let cell = cx.private("OnceCell");
    if cx.storage(value) == Storage::Cell {
        quote!(#cell::new())
    } else {
        cx.private("None")
    }
}

/// Takes `value` apart into the step's locals, which are `declared` already or not.
pub fn bind(
    cx: &Context,
    id: NodeId,
    value: TokenStream,
    frame: &Frame,
    is_declared: bool,
) -> TokenStream {
    let (node, value) = (&cx.flow.nodes[id], unwrapped(cx, id, value, frame));
    if node.is_selector() {
        let local = cx.locals.value((id, 0));
        return if is_declared {
            quote!(#local = #value;)
        } else {
            quote!(let #local = #value;)
        };
    }
    let cleanup = node
        .shape
        .cleanup
        .map(|_| cx.locals.for_node("cleanup", id));
    let (mut patterns, mut after) = (Vec::new(), Vec::new());
    if let Some((cleanup, sink)) = cleanup.as_ref().zip(frame.sink.as_ref()) {
        let label = cx.flow.label(id);
        after.push(quote!(#sink.push_from(#label, #cleanup);));
    }
    for output in 0..node.outputs.len() {
        let (local, storage) = (cx.locals.value((id, output)), cx.storage((id, output)));
        patterns.push(if is_declared {
            let built = cx.locals.numbered("built", output);
            let (place, stored) = (
                cx.place_of((id, output), local.span()),
                stored(cx, &built, storage),
            );
            after.push(if storage == Storage::Cell {
                quote!(let _ = #place.set(#stored);)
            } else {
                quote!(#place = #stored;)
            });
            quote!(#built)
        } else if storage == Storage::Plain {
            let mutability = cx.mutability((id, output));
            quote!(#mutability #local)
        } else {
            after.push(store(cx, (id, output), storage));
            quote!(#local)
        });
    }
    let pattern = if let NodeKind::Split(_) = node.kind {
        tuple(&patterns)
    } else {
        assemble(&node.shape, patterns, cleanup)
    };
    let checked = cx
        .plan
        .demands
        .bound
        .contains(&id)
        .then(|| quote!(: __Checked<_>));
    quote!(let #pattern #checked = #value; #(#after)*)
}

fn unwrapped(cx: &Context, id: NodeId, value: TokenStream, frame: &Frame) -> TokenStream {
    if !cx.flow.nodes[id].shape.is_fallible {
        return value;
    }
    let span = at(cx.span(id));
    if cx.is_const {
        let (ok, err, inner) = (
            cx.private("Ok"),
            cx.private("Err"),
            respanned(cx.locals.single("inner"), span),
        );
        let failure = cx.apply_at(&["Err"], &inner, span);
        quote_spanned!(span=> match #value { #ok(#inner) => #inner, #err(#inner) => return #failure })
    } else if let Some(&demand) = cx.plan.demands.of_node.get(&id) {
        // The steps that share a demand point at one place, so that rustc reports it once.
        let first = at(cx.plan.demands.all[demand].error.spot.last);
        let (output, label, name) = (
            respanned(&frame.output, first),
            cx.flow.label(id),
            cx.demand(demand, first),
        );
        quote_spanned!(first=> #output.blame(#label, #value, #name::convert)?)
    } else {
        // In parentheses of our own, `?` points at the entry and not at the whole macro call.
        quote_spanned!(span=> (#value)?)
    }
}

/// What the step evaluates; for an async provider, its future.
pub fn expression(cx: &Context, id: NodeId, frame: &Frame) -> TokenStream {
    let (node, span) = (&cx.flow.nodes[id], cx.span(id));
    let write = if matches!(node.kind, NodeKind::Collection(_) | NodeKind::Hold) {
        supply_to_infer
    } else {
        supply
    };
    let inputs: Vec<TokenStream> = node
        .inputs
        .iter()
        .map(|input| write(cx, &input.supply, span))
        .collect();
    let only = inputs.first();
    match &node.kind {
        NodeKind::Call(listed) => traced_call(cx, &cx.flow.listed[*listed], id, &inputs),
        NodeKind::Selector(listed) => match cx.source.inline(&cx.flow.listed[*listed]) {
            Some(Inline::Choice { arms, matched, .. }) => {
                let is_view = matched
                    .ty
                    .core()
                    .owner()
                    .is_some_and(|owner| owner.name() != "PathBuf");
                choose_arm(
                    arms,
                    &if is_view {
                        quote!(&(#only)[..])
                    } else {
                        quote!(#only)
                    },
                )
            }
            _ => call(cx, &cx.flow.listed[*listed], None, &inputs),
        },
        NodeKind::Collection(members) => collection(cx, id, members, &inputs),
        NodeKind::BuiltLazy => cx.apply("lazy_of", only),
        NodeKind::Closure(body) => closure(cx, id, *body, &inputs, &frame.inner[*body]),
        NodeKind::Rehouse(holder) => match (cx.flow.uses[node.uses[0]].want.form.holder, holder) {
            (_, Holder::Plain) => quote!(#only),
            (Holder::Box, _) => cx.apply(from_box(*holder), only),
            _ => cx.new_pointer(*holder, only),
        },
        NodeKind::Split(fields) => split(cx, fields, &only, span),
        _ => quote!(#only),
    }
}

/// A tuple of the fields, moved out of `value`.
fn split(cx: &Context, fields: &[Projection], value: &dyn ToTokens, span: Span) -> TokenStream {
    let (whole, is_private) = (
        cx.locals.single("whole"),
        fields.iter().any(|field| field.is_private),
    );
    let open = is_private
        .then(|| names::plain(names::INTO_FIELDS))
        .map(|open| quote!(let #whole = #whole.#open();));
    let members = fields.iter().map(|field| {
        field.position.filter(|_| is_private).map_or_else(
            || member(&field.name, at(span)),
            |position| number(position).into(),
        )
    });
    quote!({ let #whole = #value; #open (#(#whole.#members,)*) })
}

/// A factory or a lazy value: its captures, around a body of its own.
fn closure(
    cx: &Context,
    id: NodeId,
    body: BodyId,
    captured: &[TokenStream],
    statements: &TokenStream,
) -> TokenStream {
    let (body, span) = (&cx.flow.bodies[body], at(cx.span(id)));
    let (mut arguments, mut locals) = (body.kind.is_factory().then(|| quote!(_)), Vec::new());
    let mut checks = Vec::new();
    for &step in &body.steps {
        let values =
            || (0..cx.flow.nodes[step].outputs.len()).map(|output| cx.locals.value((step, output)));
        match cx.flow.nodes[step].kind {
            NodeKind::FactoryArguments { is_tuple: true } => {
                arguments = Some(tuple(&values().collect::<Vec<_>>()))
            }
            NodeKind::FactoryArguments { .. } => {
                arguments = Some(values().next().into_token_stream())
            }
            NodeKind::Capture(position) => {
                locals.extend(values());
                // At the closure's own span, the check's error takes the place of rustc's about that.
                checks.extend(cx.plan.demands.of_node.get(&step).map(|&demand| {
                    let name = cx.demand(demand, span);
                    let value = if body.kind == BodyKind::AsyncFactory {
                        let (all, position) = (cx.locals.single("captured"), number(position));
                        respanned(quote!(#all.#position), span)
                    } else {
                        let mut local = cx.locals.value((step, 0)).clone();
                        local.set_span(local.span().located_at(span));
                        quote!(#local)
                    };
                    quote_spanned!(span=> #name::check(&#value);)
                }));
            }
            _ => {}
        }
    }
    let (captures, closure) = match (body.kind, captured.is_empty(), tuple(captured)) {
        (BodyKind::AsyncFactory, true, _) => (
            None,
            quote_spanned!(span=> move |#arguments| async move { #statements }),
        ),
        // Each call's future must own what it reads, so the captures go behind one `Arc`.
        (BodyKind::AsyncFactory, false, values) => {
            let (all, shared) = (
                cx.locals.single("captured"),
                cx.new_pointer(Holder::Arc, values),
            );
            (
                Some(quote!(let #all = #shared;)),
                quote_spanned! {span=>
                    move |#arguments| { let #all = #all.clone(); async move { #statements } }
                },
            )
        }
        // All at once: one capture may be cloned out of a local that another shadows.
        (_, is_empty, values) => {
            let locals = tuple(&locals);
            (
                (!is_empty).then(|| quote!(let #locals = #values;)),
                quote_spanned!(span=> move |#arguments| { #statements }),
            )
        }
    };
    let signature = cx.locals.for_node("type", id);
    quote_spanned!(span=> { #captures #(#checks)* #signature.build(#closure) })
}
