//! `#[concurrent]`: a loop that sweeps over the steps, and runs or polls those that are due.
//!
//! It is plain code in the injector's own future, so `?` returns as usual, and dropping that future
//! drops the providers in flight, then the values, then the cleanup.

use super::{Emitter, body::Frame};
use crate::{
    code::{Code, append, code},
    graph::{Access, Leaf, NodeId, NodeKind, Schedule, Storage},
    lean::LeanCollect,
    model::Borrow,
    syntax::Inline,
};
use proc_macro2::{Ident, Span};
use quote::quote;

/// As in `di-core`'s `Steps`.
const WORD: usize = 32;

impl Emitter<'_> {
    pub(super) fn concurrent(&self, schedule: &Schedule, frame: &Frame) -> Code {
        let (mut code, after) = (
            self.steps(&schedule.before, frame),
            self.steps(&schedule.after, frame),
        );
        if schedule.during.is_empty() {
            return code!(#code #after);
        }
        let (state, pin, none, ty) = (
            &self.locals.single("schedule"),
            &self.private("pin"),
            &self.private("None"),
            self.private("Schedule"),
        );
        let (mut futures, mut sweep) = (Code::new(), Code::new());
        for (word, ids) in schedule.during.chunks(WORD).enumerate() {
            let mut steps = Code::new();
            for (bit, &id) in ids.iter().enumerate() {
                code.add(self.declare(id));
                if self.plan.is_async(id) {
                    let future = &self.locals.helper("future", id, 0);
                    append!(futures, let mut #future = #pin!(#none););
                }
                steps.add(self.scheduled(id, word * WORD + bit, frame));
            }
            let steps = self.in_closure(ids, steps, frame);
            append!(sweep, if #state.any_due(#word) { #steps });
        }
        let (words, waiters) = (schedule.during.len().div_ceil(WORD), waiters(schedule));
        code! {
            #code
            {
                #futures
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

    /// rustc's work on an `async fn` grows with the cube of its length, so a word's steps run in a
    /// closure that is called at once.
    fn in_closure(&self, ids: &[NodeId], steps: Code, frame: &Frame) -> Code {
        let (mut is_fallible, mut may_await) = (false, false);
        for &id in ids {
            is_fallible |= self.plan.nodes[id].shape.is_fallible;
            may_await |= self.may_await(id);
        }
        if may_await || self.is_for_reading {
            return steps;
        }
        // Our span has our edition, in which a closure borrows fields one by one.
        let span = Span::mixed_site();
        // Left to LLVM, a sweep takes more instructions than `try_join!`.
        let always = quote!(#[inline(always)]);
        if !is_fallible {
            let sweep = self.private("sweep");
            return code!(span=> #sweep(#always || { #steps }););
        }
        let (output, ok) = (&frame.output, self.private("Ok"));
        code!(span=> #output.try_sweep(#always || { #steps #ok(()) })?;)
    }

    /// The expression of a `value` in the injector's list is part of the injector's own future.
    fn may_await(&self, id: NodeId) -> bool {
        matches!(self.plan.nodes[id].kind, NodeKind::Call(listed)
            if matches!(self.inline(listed), Some(Inline::Value { .. })))
    }

    fn scheduled(&self, id: NodeId, step: usize, frame: &Frame) -> Code {
        let state = &self.locals.single("schedule");
        let (is_due, run) = if self.plan.is_async(id) {
            (code!(#state.enter(#step)), self.polled(id, step, frame))
        } else {
            let bind = self.bind(id, self.expression(id), frame, true);
            let yielded = self
                .may_await(id)
                .then(|| code!(#state.may_have_yielded();));
            (
                code!(#state.is_due(#step)),
                code!(#bind #yielded #state.finish(#step);),
            )
        };
        let guards = &self.plan.nodes[id].condition;
        if guards.is_empty() {
            return code!(if #is_due { #run });
        }
        let condition = self.condition(guards);
        code!(if #is_due { if #condition { #run } else { #state.finish(#step); } })
    }

    /// Starts an async step unless it is in flight, polls it, and stores what it gives.
    fn polled(&self, id: NodeId, step: usize, frame: &Frame) -> Code {
        let (state, slot, output, some) = (
            &self.locals.single("schedule"),
            &self.locals.helper("future", id, 0),
            &self.locals.single("finished"),
            &self.private("Some"),
        );
        let (future, borrowed) = self.future(id);
        let (pattern, mut given_back) = (with_borrowed(output, &borrowed), Code::new());
        for (local, returned) in &borrowed {
            append!(given_back, #local = #returned;);
        }
        let bind = self.bind(id, code!(#output), frame, true);
        // Reborrowed into a local, the slot's address stays in a register.
        code! {
            let mut #slot = #slot.as_mut();
            if #slot.is_none() { #slot.set(#some(#future)); }
            if let #some(#pattern) = #state.poll(#step, #slot) { #given_back #bind }
        }
    }

    /// A future cannot borrow from a slot that the loop also changes. It takes a value that it mutates,
    /// and gives it back, and it holds an `Arc` of one that is moved later. Returns the future, and
    /// each slot with the name under which its value comes back.
    fn future(&self, id: NodeId) -> (Code, Vec<(Code, Ident)>) {
        let (node, span) = (&self.plan.nodes[id], self.span(id));
        let is_mut = |leaf: &Leaf| leaf.wanted.borrow == Some(Borrow::Mut);
        let is_owned_by_future = |leaf: &Leaf| {
            leaf.access == Access::Borrow && (is_mut(leaf) || self.storage(leaf) == Storage::Lent)
        };
        let mut needs_staging = false;
        self.plan.each_use(id, &mut |used| {
            needs_staging |= is_owned_by_future(used.leaf)
        });
        let (NodeKind::Call(listed), true) = (&node.kind, needs_staging) else {
            return (self.expression(id), Vec::new());
        };
        let (mut staged, mut borrowed, mut count) = (Code::new(), Vec::<(Code, Ident)>::new(), 0);
        let mut stage = |leaf: &Leaf, guard| {
            count += 1;
            let (temporary, slot) = (
                &self.locals.helper("input", NodeId::MAX, count),
                &self.local(leaf, span),
            );
            if !is_owned_by_future(leaf) {
                let value = self.leaf(leaf, None, span);
                let Some(guard) = guard else {
                    append!(staged, let #temporary = #value;);
                    return code!(#temporary);
                };
                let value = self.if_built(&[guard], value);
                append!(staged, let #temporary = #value;);
                return code!(#temporary.unwrap());
            }
            let (read, derefs) = if is_mut(leaf) {
                let known = borrowed
                    .iter()
                    .position(|(other, _)| other.to_string() == slot.to_string());
                let at = known.unwrap_or_else(|| {
                    append!(staged, let mut #temporary = #slot.take(););
                    borrowed.push((slot.clone(), temporary.clone()));
                    borrowed.len() - 1
                });
                let temporary = &borrowed[at].1;
                (code!(#temporary.as_mut()), code!(*))
            } else {
                append!(staged, let #temporary = #slot.clone(););
                (code!(#temporary.as_ref()), code!(**))
            };
            self.leaf(leaf, Some(code!((#derefs #read.unwrap()))), span)
        };
        let arguments: Vec<Code> = node
            .inputs
            .iter()
            .map(|input| self.supply_with(&input.supply, None, &mut stage))
            .lean_collect();
        let (call, output) = (
            self.traced_call(*listed, id, arguments),
            &self.locals.single("finished"),
        );
        let result = with_borrowed(output, &borrowed);
        (
            code!({ #staged async move { let #output = #call.await; #result } }),
            borrowed,
        )
    }
}

/// A future's output, in a tuple with any values that the future gives back.
fn with_borrowed(output: &Ident, borrowed: &[(Code, Ident)]) -> Code {
    let mut names = code!(#output);
    for (_, name) in borrowed {
        append!(names, , #name);
    }
    if borrowed.is_empty() {
        names
    } else {
        code!((#names))
    }
}

/// For each step, a slice of the steps that wait for it.
fn waiters(schedule: &Schedule) -> Code {
    let mut lists = vec![Code::new(); schedule.during.len()];
    for (step, waits) in schedule.waits.iter().enumerate() {
        for &other in waits {
            debug_assert!(other < step, "a sweep is in dependency order");
            let comma = (!lists[other].is_empty()).then(|| code!(,));
            lists[other].add(code!(#comma #step));
        }
    }
    let slices = lists.into_iter().map(|list| code!(&[#list]));
    Code::list(slices.lean_collect(), Span::call_site())
}
