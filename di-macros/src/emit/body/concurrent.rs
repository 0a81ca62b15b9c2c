//! `#[concurrent]`: a loop that sweeps over the steps, and runs or polls those that are due.
//!
//! It is plain code in the injector's own future, so `?` returns as usual, and dropping that future
//! drops the providers in flight, then the values, then the cleanup.

use super::{
    access::{condition, if_built, local, supply_with, take},
    call::traced_call,
    context::Context,
    step::{Frame, bind, declare, empty, expression, steps},
};
use crate::{
    emit::pieces::{number, tuple},
    graph::{NodeId, NodeKind, Place, UseId},
    parse::Inline,
    plan::{Access, Schedule, Storage},
};
use proc_macro2::{Ident, Span, TokenStream};
use quote::{quote, quote_spanned};
use std::collections::HashMap;

/// As in `di-core`'s `Steps`.
const WORD: usize = 32;

pub fn concurrent(cx: &Context, schedule: &Schedule, frame: &Frame) -> TokenStream {
    let (before, after) = (
        steps(cx, &schedule.before, frame),
        steps(cx, &schedule.after, frame),
    );
    if schedule.during.is_empty() {
        return quote!(#before #after);
    }
    let (state, ty) = (cx.locals.single("schedule"), cx.private("Schedule"));
    let declarations = schedule.during.iter().map(|&id| declare(cx, id));
    let shelves = schedule.shelves.iter().enumerate().map(|(at, values)| {
        let (shelf, empties) = (
            cx.locals.numbered("values", at),
            values.iter().rev().map(|&value| empty(cx, value)),
        );
        quote!(let mut #shelf = (#(#empties,)*);)
    });
    let (futures, slots) = future_slots(cx, schedule);
    let sweep = schedule.during.chunks(WORD).enumerate().map(|(word, ids)| {
        let steps = ids
            .iter()
            .enumerate()
            .map(|(bit, &id)| scheduled(cx, id, word * WORD + bit, slots.get(&id), frame));
        let (word, steps) = (number(word), in_closure(cx, ids, steps.collect(), frame));
        quote!(if #state.any_due(#word) { #steps })
    });
    let words = number(schedule.during.len().div_ceil(WORD));
    let waiters = schedule.waiters.iter().map(|waiters| {
        let waiters = waiters.iter().copied().map(number);
        quote!(&[#(#waiters),*])
    });
    quote! {
        #before
        #(#declarations)* #(#shelves)* {
            #futures
            let mut #state = #ty::<#words>::start(&[#(#waiters),*]).await;
            loop {
                #(#sweep)*
                if #state.is_done() { break; }
                #state.idle().await;
            }
        }
        #after
    }
}

/// Declares a pinned slot for each async step, and gives its place. Where values share locals, so do these.
fn future_slots(cx: &Context, schedule: &Schedule) -> (TokenStream, HashMap<NodeId, TokenStream>) {
    let (pin, none) = (cx.private("pin"), cx.private("None"));
    let (slot, mut declarations, mut places) =
        (quote!(#pin!(#none)), TokenStream::new(), HashMap::new());
    let steps: Vec<NodeId> = schedule
        .during
        .iter()
        .copied()
        .filter(|&id| cx.flow.nodes[id].shape.is_async)
        .collect();
    for (at, ids) in steps
        .chunks(if schedule.shelves.is_empty() { 1 } else { WORD })
        .enumerate()
    {
        if let [only] = *ids {
            let local = cx.locals.for_node("future", only);
            declarations.extend(quote!(let mut #local = #slot;));
            places.insert(only, quote!(#local));
        } else {
            let (local, slots) = (
                cx.locals.numbered("futures", at),
                tuple(&vec![&slot; ids.len()]),
            );
            declarations.extend(quote!(let mut #local = #slots;));
            places.extend(
                ids.iter()
                    .zip((0..).map(number))
                    .map(|(&id, position)| (id, quote!(#local.#position))),
            );
        }
    }
    (declarations, places)
}

/// rustc's work on an `async fn` grows with the cube of its length, so a word's steps run in a
/// closure that is called at once.
fn in_closure(cx: &Context, ids: &[NodeId], steps: TokenStream, frame: &Frame) -> TokenStream {
    if ids.iter().any(|&id| may_await(cx, id)) {
        return steps;
    }
    // Our span has our edition, in which a closure borrows fields one by one.
    let span = Span::mixed_site();
    // Left to LLVM, a sweep takes more instructions than `try_join!`.
    let always = quote!(#[inline(always)]);
    if ids.iter().any(|&id| cx.flow.nodes[id].shape.is_fallible) {
        let (output, ok) = (&frame.output, cx.private("Ok"));
        quote_spanned!(span=> #output.try_sweep(#always || { #steps #ok(()) })?;)
    } else {
        let sweep = cx.private("sweep");
        quote_spanned!(span=> #sweep(#always || { #steps });)
    }
}

/// The expression of a `value` in the injector's list is part of the injector's own future.
fn may_await(cx: &Context, id: NodeId) -> bool {
    matches!(
        cx.flow
            .listed_of(id)
            .and_then(|listed| cx.source.inline(listed)),
        Some(Inline::Value { .. } | Inline::Pinned { .. })
    )
}

/// `place` is that of its future, if it is async.
fn scheduled(
    cx: &Context,
    id: NodeId,
    step: usize,
    place: Option<&TokenStream>,
    frame: &Frame,
) -> TokenStream {
    let (state, step) = (cx.locals.single("schedule"), number(step));
    let (is_due, run) = if let Some(place) = place {
        // It is started unless it is in flight. Reborrowed into a local, the slot's address stays in a register.
        let (slot, some, output) = (
            cx.locals.for_node("future", id),
            cx.private("Some"),
            cx.locals.single("finished"),
        );
        let Started { future, lent } = start(cx, id, frame);
        let (slots, returned) = (
            lent.iter().map(|(place, _)| local(cx, place, cx.span(id))),
            lent.iter().map(|(_, name)| name),
        );
        let (pattern, bind) = (
            with_lent(&output, &lent),
            bind(cx, id, quote!(#output), frame, true),
        );
        let run = quote! {
            let mut #slot = #place.as_mut();
            if #slot.is_none() { #slot.set(#some(#future)); }
            if let #some(#pattern) = #state.poll(#step, #slot) { #(#slots = #returned;)* #bind }
        };
        (quote!(#state.enter(#step)), run)
    } else {
        let bind = bind(cx, id, expression(cx, id, frame), frame, true);
        let yielded = may_await(cx, id).then(|| quote!(#state.may_have_yielded();));
        (
            quote!(#state.is_due(#step)),
            quote!(#bind #yielded #state.finish(#step);),
        )
    };
    match &cx.plan.conditions.guards[id][..] {
        [] => quote!(if #is_due { #run }),
        guards => {
            let condition = condition(cx, guards);
            quote!(if #is_due { if #condition { #run } else { #state.finish(#step); } })
        }
    }
}

struct Started<'a> {
    future: TokenStream,
    /// Each value that the future takes to change it, with the name under which it comes back.
    lent: Vec<(&'a Place, Ident)>,
}

/// A future cannot borrow from a slot that the loop also changes. It takes a value that it mutates,
/// and gives it back, and it holds an `Arc` of one that is moved later.
fn start<'a>(cx: &'a Context, id: NodeId, frame: &Frame) -> Started<'a> {
    let (node, span) = (&cx.flow.nodes[id], cx.span(id));
    let is_owned_by_future = |id: UseId| {
        cx.plan.ownership.access[id] == Access::Borrow
            && (cx.flow.uses[id].is_mut()
                || cx.storage(cx.flow.uses[id].place.value()) == Storage::Lent)
    };
    let (&NodeKind::Call(listed), true) = (
        &node.kind,
        node.uses.iter().any(|&id| is_owned_by_future(id)),
    ) else {
        return Started {
            future: expression(cx, id, frame),
            lent: Vec::new(),
        };
    };
    let (mut staged, mut lent) = (Vec::new(), Vec::<(&Place, Ident)>::new());
    let mut stage = |id: UseId| {
        let used = &cx.flow.uses[id];
        let (input, slot) = (
            cx.locals.numbered("input", staged.len()),
            local(cx, &used.place, span),
        );
        let whole = if !is_owned_by_future(id) {
            let value = take(cx, id, None, span);
            let value = used.guard.map_or_else(
                || value.clone(),
                |guard| if_built(cx, &[guard], value.clone()),
            );
            staged.push(quote!(let #input = #value;));
            return if used.guard.is_some() {
                quote!(#input.unwrap())
            } else {
                quote!(#input)
            };
        } else if !used.is_mut() {
            staged.push(quote!(let #input = #slot.clone();));
            quote!((**#input.as_ref().unwrap()))
        } else if let Some((_, known)) = lent
            .iter()
            .find(|(other, _)| other.value() == used.place.value())
        {
            quote!((*#known.as_mut().unwrap()))
        } else {
            staged.push(quote!(let mut #input = #slot.take();));
            lent.push((&used.place, input.clone()));
            quote!((*#input.as_mut().unwrap()))
        };
        take(cx, id, Some(whole), span)
    };
    let arguments: Vec<TokenStream> = node
        .inputs
        .iter()
        .map(|input| supply_with(cx, &input.supply, &mut stage))
        .collect();
    let (call, output) = (
        traced_call(cx, &cx.flow.listed[listed], id, &arguments),
        cx.locals.single("finished"),
    );
    let result = with_lent(&output, &lent);
    Started {
        future: quote!({ #(#staged)* async move { let #output = #call.await; #result } }),
        lent,
    }
}

/// A future's output, in a tuple with any values that the future gives back.
fn with_lent(output: &Ident, lent: &[(&Place, Ident)]) -> TokenStream {
    let names = lent.iter().map(|(_, name)| name);
    if lent.is_empty() {
        quote!(#output)
    } else {
        quote!((#output #(, #names)*))
    }
}
