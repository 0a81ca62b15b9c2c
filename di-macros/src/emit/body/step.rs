//! One step of a body: what it evaluates, and the locals that take its values.

use super::access::{condition, local, rehoused, supply, supply_to_infer};
use super::call::{call, traced_call};
use super::collection::collection;
use super::context::Context;
use crate::carry::names;
use crate::emit::items::choose_arm;
use crate::emit::pieces::{assemble, at, member, number, respanned, tuple};
use crate::graph::{BodyId, BodyKind, NodeId, NodeKind, Place, Projection, ValueId};
use crate::model::{Holder, Table};
use crate::parse::Inline;
use crate::plan::Storage;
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
    let mut steps = Vec::new();
    for &id in ids {
        if !cx.flow.nodes[id].is_given() {
            steps.push(step(cx, id, frame));
        }
    }
    steps.into_iter().collect()
}

fn step(cx: &Context, id: NodeId, frame: &Frame) -> TokenStream {
    let (guards, mut value) = (&cx.plan.conditions.guards[id], expression(cx, id, frame));
    if cx.flow.nodes[id].shape.is_async {
        value = quote_spanned!(at(cx.span(id))=> #value.await);
    }
    if guards.is_empty() {
        return bind(cx, id, value, frame, false);
    }
    let (declarations, condition) = (declare(cx, id), condition(cx, guards));
    let step = bind(cx, id, value, frame, true);
    quote!(#declarations if #condition { #step })
}

fn stored(cx: &Context, value: &Ident, storage: Storage) -> TokenStream {
    match storage {
        Storage::Plain | Storage::Cell => quote!(#value),
        Storage::Slot => cx.apply("Some", value),
        Storage::Lent => cx.apply("Some", &cx.new_pointer(Holder::Arc, value)),
    }
}

/// Binds a value's local anew, as `storage`.
pub fn store(cx: &Context, value: ValueId, storage: Storage) -> TokenStream {
    let (local, mutability) = (cx.locals.value(value), cx.mutability(value));
    let (stored, takers) = (stored(cx, local, storage), takers(cx, value));
    quote!(let #mutability #local = #stored; #takers)
}

/// Counts down the takers that claim a value.
fn takers(cx: &Context, value: ValueId) -> Option<TokenStream> {
    let count = Some(cx.handling(value).claims).filter(|&count| count > 0)?;
    let (count, left) = (number(count), cx.locals.for_value("takers", value));
    Some(quote!(let mut #left = #count;))
}

/// Declares a step's locals, empty, for it to fill later or not at all.
pub fn declare(cx: &Context, id: NodeId) -> TokenStream {
    if let NodeKind::Selector(listed) = cx.flow.nodes[id].kind {
        let local = cx.locals.value((id, 0));
        let no_arm = Literal::usize_suffixed(cx.flow.listed[listed].provider.params.len());
        return quote!(let mut #local = #no_arm;);
    }
    let mut statements = TokenStream::new();
    for output in 0..cx.flow.nodes[id].outputs.len() {
        let value = (id, output);
        if cx.handling(value).shelf.is_none() {
            let (local, empty) = (cx.locals.value(value), empty(cx, value));
            statements.extend(quote!(let mut #local = #empty;));
        }
        takers(cx, value).to_tokens(&mut statements);
    }
    statements
}

/// What stands in a value's place until it is built.
pub fn empty(cx: &Context, value: ValueId) -> TokenStream {
    if cx.storage(value) != Storage::Cell {
        return cx.private("None");
    }
    let cell = cx.private("OnceCell");
    quote!(#cell::new())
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
        let (keyword, local) = (
            (!is_declared).then(|| quote!(let)),
            cx.locals.value((id, 0)),
        );
        return quote!(#keyword #local = #value;);
    }
    let cleanup = node
        .shape
        .cleanup
        .map(|_| cx.locals.for_node("cleanup", id));
    let (mut patterns, mut after) = (Vec::new(), Vec::new());
    if let (Some(cleanup), Some(sink)) = (&cleanup, &frame.sink) {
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
            after.push(match storage {
                Storage::Cell => quote!(let _ = #place.set(#stored);),
                _ => quote!(#place = #stored;),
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
    let pattern = match node.kind {
        NodeKind::Split(_) => tuple(&patterns),
        _ => assemble(&node.shape, patterns, quote!(#cleanup)),
    };
    let checked = cx.plan.demands.is_bound[id].then(|| quote!(: __Checked<_>));
    quote!(let #pattern #checked = #value; #(#after)*)
}

fn unwrapped(cx: &Context, id: NodeId, value: TokenStream, frame: &Frame) -> TokenStream {
    if !cx.flow.nodes[id].shape.is_fallible {
        return value;
    }
    let span = at(cx.span(id));
    if cx.is_const {
        let (ok, err) = (cx.private("Ok"), cx.private("Err"));
        let inner = respanned(&cx.locals.single("inner"), span);
        let failure = cx.apply_at(&["Err"], &inner, span);
        quote_spanned!(span=> match #value { #ok(#inner) => #inner, #err(#inner) => return #failure })
    } else if let Some(demand) = cx.plan.demands.of_node[id] {
        // The steps that share a demand point at one place, so that rustc reports it once.
        let first = at(cx.plan.demands.all[demand].error.spot.last);
        let output = respanned(&frame.output, first);
        let (label, name) = (cx.flow.label(id), cx.demand(demand, first));
        quote_spanned!(first=> #output.blame(#label, #value, #name::convert)?)
    } else {
        // In parentheses of our own, `?` points at the entry and not at the whole macro call.
        quote_spanned!(span=> (#value)?)
    }
}

/// What the step evaluates; for an async provider, its future.
pub fn expression(cx: &Context, id: NodeId, frame: &Frame) -> TokenStream {
    let (node, span, mut inputs) = (&cx.flow.nodes[id], cx.span(id), Vec::new());
    for input in &node.inputs {
        inputs.push(match node.kind {
            NodeKind::Collection(_) | NodeKind::Hold => supply_to_infer(cx, &input.supply, span),
            _ => supply(cx, &input.supply, span),
        });
    }
    let only = inputs.first();
    match &node.kind {
        NodeKind::Call(listed) => traced_call(cx, &cx.flow.listed[*listed], id, &inputs),
        NodeKind::Selector(listed) => match cx.source.inline(&cx.flow.listed[*listed]) {
            Some(Inline::Choice { arms, matched, .. }) => match matched.ty.core().owner() {
                Some(owner) if owner.name() != "PathBuf" => choose_arm(arms, &quote!(&(#only)[..])),
                _ => choose_arm(arms, &quote!(#only)),
            },
            _ => call(cx, &cx.flow.listed[*listed], None, &inputs),
        },
        NodeKind::Collection(members) => collection(cx, id, members, &inputs),
        NodeKind::BuiltLazy => cx.apply("lazy_of", &only),
        NodeKind::Closure(body) => closure(cx, id, *body, &inputs, &frame.inner[*body]),
        &NodeKind::Rehouse(holder) if holder != Holder::Plain => {
            rehoused(cx, &only, cx.flow.uses[node.uses[0]].holder(), holder)
        }
        NodeKind::Split(fields) => split(cx, fields, &only, span),
        _ => quote!(#only),
    }
}

/// A tuple of the fields, moved out of `value`.
fn split(cx: &Context, fields: &[Projection], value: &dyn ToTokens, span: Span) -> TokenStream {
    let (whole, mut members) = (cx.locals.single("whole"), TokenStream::new());
    let is_private = fields.iter().any(|field| field.is_private);
    for field in fields {
        let member = match field.position {
            Some(position) if is_private => number(position).into(),
            _ => member(&field.name, at(span)),
        };
        members.extend(quote!(#whole.#member,));
    }
    let into_fields = names::plain(names::INTO_FIELDS);
    let open = is_private.then(|| quote!(let #whole = #whole.#into_fields();));
    quote!({ let #whole = #value; #open (#members) })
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
    let mut checks = TokenStream::new();
    for &step in &body.steps {
        let (node, mut values) = (&cx.flow.nodes[step], Vec::new());
        for output in 0..node.outputs.len() {
            values.push(cx.locals.value((step, output)).to_token_stream());
        }
        match node.kind {
            NodeKind::FactoryArguments { is_tuple: true } => arguments = Some(tuple(&values)),
            NodeKind::FactoryArguments { .. } => arguments = values.pop(),
            NodeKind::Capture(_) => locals.append(&mut values),
            _ => {}
        }
        if node.is_capture()
            && let Some(demand) = cx.plan.demands.of_node[step]
        {
            // At the closure's own span, the check's error takes the place of rustc's about that.
            let (name, place) = (
                cx.demand(demand, span),
                local(cx, &Place::whole(step, 0), span),
            );
            let value = match body.kind {
                BodyKind::AsyncFactory => respanned(&place, span),
                _ => quote!(#place),
            };
            checks.extend(quote_spanned!(span=> #name::check(&#value);));
        }
    }
    let (locals, values) = (tuple(&locals), tuple(captured));
    let (captures, body) = match (body.kind, captured) {
        (BodyKind::AsyncFactory, []) => (None, quote_spanned!(span=> async move { #statements })),
        // Each call's future must own what it reads, so the captures go behind one `Arc`.
        (BodyKind::AsyncFactory, _) => {
            let (all, shared) = (
                cx.locals.single("captured"),
                cx.new_pointer(Holder::Arc, &values),
            );
            let body =
                quote_spanned!(span=> { let #all = #all.clone(); async move { #statements } });
            (Some(quote!(let #all = #shared;)), body)
        }
        // All at once: one capture may be cloned out of a local that another shadows.
        _ => {
            let captures = captured.first().map(|_| quote!(let #locals = #values;));
            (captures, quote_spanned!(span=> { #statements }))
        }
    };
    let signature = cx.locals.for_node("type", id);
    quote_spanned!(span=> { #captures #checks #signature.build(move |#arguments| #body) })
}
