//! `#[concurrent]`: a loop that sweeps over the steps, and runs or polls those that are due.
//!
//! It is plain code in the injector's own future, so `?` returns as usual, and dropping that future
//! drops the providers in flight, then the values, then the cleanup.

use super::access::{condition, if_built, local, supply_with, take};
use super::call::traced_call;
use super::context::{Context, Local};
use super::step::{Frame, bind, declare, empty, expression, steps};
use crate::emit::pieces::{commas, number, tuple};
use crate::graph::{NodeId, NodeKind, Place, UseId};
use crate::model::{Table, filtered};
use crate::parse::Inline;
use crate::plan::{Access, Schedule, Shelf, Storage};
use proc_macro2::{Ident, Span, TokenStream};
use quote::{quote, quote_spanned};

/// As in `di-core`'s `Steps`.
const WORD: usize = 32;

pub fn concurrent(cx: &Context, schedule: &Schedule, frame: &Frame) -> TokenStream {
    let before = steps(cx, &schedule.before, frame);
    let after = steps(cx, &schedule.after, frame);
    if schedule.during.is_empty() {
        return quote!(#before #after);
    }
    let (state, ty) = (cx.locals.single("schedule"), cx.private("Schedule"));
    let futures = future_slots(cx, schedule);
    let (mut locals, mut borrows) = (Vec::new(), futures.borrows);
    for &id in &schedule.during {
        locals.push(declare(cx, id));
    }
    for (at, Shelf { values, is_shared }) in schedule.shelves.iter().enumerate() {
        let (shelf, mut empties) = (cx.locals.numbered("values", at), Vec::new());
        for &value in values {
            empties.insert(0, empty(cx, value));
        }
        locals.push(quote!(let mut #shelf = (#(#empties,)*);));
        let mutability = (!is_shared).then(|| quote!(mut));
        borrows.push(quote!(let #shelf = &#mutability #shelf;));
    }
    let mut sweep = sweep(cx, &schedule.during, &futures.places, frame);
    if !schedule.shelves.is_empty() && !may_await(cx, &schedule.during) {
        // A word's closure captures field by field. This one takes each tuple whole.
        sweep = in_closure(cx, &schedule.during, quote!(#(#borrows)* #sweep), frame);
    }
    let mut waiters = Vec::new();
    for later in &schedule.waiters {
        let later = later.iter().map(|&step| number(step));
        waiters.push(quote!(&[#(#later),*]));
    }
    let words = number(schedule.during.len().div_ceil(WORD));
    let (waiters, slots) = (commas(&waiters), futures.slots);
    quote! {
        #before
        #(#locals)* {
            #(#slots)*
            let mut #state = #ty::<#words>::start(&[#waiters]).await;
            loop {
                #sweep
                if #state.is_done() { break; }
                #state.idle().await;
            }
        }
        #after
    }
}

/// Where the async steps keep their futures.
struct Futures {
    /// The statements that declare a pinned slot for each. Where values share locals, so do these.
    slots: Vec<TokenStream>,
    /// Those that borrow these locals under their own names.
    borrows: Vec<TokenStream>,
    places: Places,
}

type Places = Table<NodeId, Option<Local>>;

fn future_slots(cx: &Context, schedule: &Schedule) -> Futures {
    let (pin, none) = (cx.private("pin"), cx.private("None"));
    let mut futures = Futures {
        slots: Vec::new(),
        borrows: Vec::new(),
        places: cx.flow.nodes.with_each(None),
    };
    let slot = quote!(#pin!(#none));
    let steps = filtered(&schedule.during, &|id| cx.flow.nodes[id].shape.is_async);
    let width = if schedule.shelves.is_empty() { 1 } else { WORD };
    for (at, ids) in steps.chunks(width).enumerate() {
        let (local, slots) = match *ids {
            [only] => (cx.locals.for_node("future", only), slot.clone()),
            _ => (
                cx.locals.numbered("futures", at),
                tuple(&vec![slot.clone(); ids.len()]),
            ),
        };
        futures.slots.push(quote!(let mut #local = #slots;));
        futures.borrows.push(quote!(let #local = &mut #local;));
        for (position, &id) in ids.iter().enumerate() {
            futures.places[id] = Some(Local(local.clone(), (ids.len() > 1).then_some(position)));
        }
    }
    futures
}

/// One pass over the steps, a word of them at a time.
fn sweep(cx: &Context, steps: &[NodeId], futures: &Places, frame: &Frame) -> TokenStream {
    let (state, mut words) = (cx.locals.single("schedule"), Vec::new());
    for ids in steps.chunks(WORD) {
        let (word, mut steps) = (words.len(), Vec::new());
        for (bit, &id) in ids.iter().enumerate() {
            let (step, place) = (word * WORD + bit, futures[id].as_ref());
            steps.push(scheduled(cx, id, step, place, frame));
        }
        let (word, mut steps) = (number(word), quote!(#(#steps)*));
        if !may_await(cx, ids) {
            steps = in_closure(cx, ids, steps, frame);
        }
        words.push(quote!(if #state.any_due(#word) { #steps }));
    }
    quote!(#(#words)*)
}

/// rustc's work on an `async fn` grows with the cube of its length, so steps run in a closure that
/// is called at once.
fn in_closure(cx: &Context, ids: &[NodeId], steps: TokenStream, frame: &Frame) -> TokenStream {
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
fn may_await(cx: &Context, steps: &[NodeId]) -> bool {
    steps.iter().any(|&id| {
        let inline = cx.flow.listed_of(id).and_then(|it| cx.source.inline(it));
        inline.and_then(Inline::expression).is_some()
    })
}

/// `place` is that of its future, if it is async.
fn scheduled(
    cx: &Context,
    id: NodeId,
    step: usize,
    place: Option<&Local>,
    frame: &Frame,
) -> TokenStream {
    let (state, step) = (cx.locals.single("schedule"), number(step));
    let (is_due, run) = if let Some(place) = place {
        // It is started unless it is in flight. Reborrowed into a local, the slot's address stays in a register.
        let (slot, some) = (cx.locals.for_node("future", id), cx.private("Some"));
        let output = cx.locals.single("finished");
        let Started { future, lent } = start(cx, id, frame);
        let mut returned = TokenStream::new();
        for (place, name) in &lent {
            let slot = local(cx, place, cx.span(id));
            returned.extend(quote!(#slot = #name;));
        }
        let (pattern, bind) = (
            with_lent(&output, &lent),
            bind(cx, id, quote!(#output), frame, true),
        );
        let run = quote! {
            let mut #slot = #place.as_mut();
            if #slot.is_none() { #slot.set(#some(#future)); }
            if let #some(#pattern) = #state.poll(#step, #slot) { #returned #bind }
        };
        (quote!(#state.enter(#step)), run)
    } else {
        let bind = bind(cx, id, expression(cx, id, frame), frame, true);
        let yielded = may_await(cx, &[id]).then(|| quote!(#state.may_have_yielded();));
        let run = quote!(#bind #yielded #state.finish(#step););
        (quote!(#state.is_due(#step)), run)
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
    let is_owned_by_future = |&id: &UseId| {
        let used = &cx.flow.uses[id];
        cx.plan.ownership.access[id] == Access::Borrow
            && (used.is_mut() || cx.storage(used.place.value()) == Storage::Lent)
    };
    let (mut staged, mut lent) = (Vec::new(), Vec::<(&Place, Ident)>::new());
    let (&NodeKind::Call(listed), true) = (&node.kind, node.uses.iter().any(is_owned_by_future))
    else {
        let future = expression(cx, id, frame);
        return Started { future, lent };
    };
    let mut stage = |id: UseId| {
        let (used, input) = (&cx.flow.uses[id], cx.locals.numbered("input", staged.len()));
        if !is_owned_by_future(&id) {
            let (mut value, mut argument) = (take(cx, id, None, span), quote!(#input));
            if let Some(guard) = used.guard {
                (value, argument) = (if_built(cx, &[guard], &value), quote!(#input.unwrap()));
            }
            staged.push(quote!(let #input = #value;));
            return argument;
        }
        let slot = local(cx, &used.place, span);
        let whole = if !used.is_mut() {
            staged.push(quote!(let #input = #slot.clone();));
            quote!((**#input.as_ref().unwrap()))
        } else if let Some((_, known)) = lent.iter().find(|it| it.0.value() == used.place.value()) {
            quote!((*#known.as_mut().unwrap()))
        } else {
            staged.push(quote!(let mut #input = #slot.take();));
            lent.push((&used.place, input.clone()));
            quote!((*#input.as_mut().unwrap()))
        };
        take(cx, id, Some(whole), span)
    };
    let mut arguments = Vec::new();
    for input in &node.inputs {
        arguments.push(supply_with(cx, &input.supply, &mut stage));
    }
    let call = traced_call(cx, &cx.flow.listed[listed], id, &arguments);
    let output = cx.locals.single("finished");
    let result = with_lent(&output, &lent);
    let future = quote!({ #(#staged)* async move { let #output = #call.await; #result } });
    Started { future, lent }
}

/// A future's output, in a tuple with any values that the future gives back.
fn with_lent(output: &Ident, lent: &[(&Place, Ident)]) -> TokenStream {
    let mut all = quote!(#output);
    for (_, name) in lent {
        all.extend(quote!(, #name));
    }
    if lent.is_empty() { all } else { quote!((#all)) }
}
