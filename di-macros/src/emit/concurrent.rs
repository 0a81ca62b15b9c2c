//! `#[concurrent]`: a loop that sweeps over the steps, and runs or polls those that are due.
//!
//! It is plain code in the injector's own future, so `?` returns as usual, and dropping that future
//! drops the providers in flight, then the values, then the cleanup.

use super::{Emitter, body::Frame};
use crate::{
    graph::{Access, Leaf, NodeId, NodeKind, Schedule, Storage},
    model::Borrow,
};
use proc_macro2::{Ident, Literal, TokenStream};
use quote::quote;

/// As in `di-core`'s `Steps`.
const WORD: usize = 32;

fn number(value: usize) -> Literal {
    Literal::usize_unsuffixed(value)
}

impl Emitter<'_> {
    pub(super) fn concurrent(&self, schedule: &Schedule, frame: &Frame) -> TokenStream {
        let (before, after) = (
            self.steps(&schedule.before, frame),
            self.steps(&schedule.after, frame),
        );
        if schedule.during.is_empty() {
            return quote!(#before #after);
        }
        let mut waiters = vec![Vec::new(); schedule.during.len()];
        for (step, waits) in schedule.waits.iter().enumerate() {
            for &other in waits {
                debug_assert!(other < step, "a sweep is in dependency order");
                waiters[other].push(number(step));
            }
        }
        let (state, pin, none, ty) = (
            self.locals.single("schedule"),
            self.private("pin"),
            self.private("None"),
            self.private("Schedule"),
        );
        let declarations = schedule.during.iter().map(|&step| self.declare(step));
        let futures = schedule
            .during
            .iter()
            .filter(|&&step| self.plan.is_async(step))
            .map(|&step| self.locals.helper("future", step, 0));
        let word_count = number(schedule.during.len().div_ceil(WORD));
        let steps: Vec<TokenStream> = schedule
            .during
            .iter()
            .enumerate()
            .map(|(at, &step)| self.scheduled(step, &number(at), frame))
            .collect();
        let words = steps.chunks(WORD).enumerate().map(|(word, steps)| {
            let word = number(word);
            quote!(if #state.any_due(#word) { #(#steps)* })
        });
        quote! {
            #before
            #(#declarations)*
            {
                #(let mut #futures = #pin!(#none);)*
                let mut #state = #ty::<#word_count>::start(&[#(&[#(#waiters),*]),*]).await;
                loop {
                    #(#words)*
                    if #state.is_done() { break; }
                    #state.idle().await;
                }
            }
            #after
        }
    }

    fn scheduled(&self, id: NodeId, step: &Literal, frame: &Frame) -> TokenStream {
        let state = self.locals.single("schedule");
        let finish = quote!(#state.finish(#step););
        let run = if self.plan.is_async(id) {
            let (slot, output, some) = (
                self.locals.helper("future", id, 0),
                self.locals.single("finished"),
                self.private("Some"),
            );
            let (future, borrowed) = self.future(id);
            let (locals, returned): (Vec<_>, Vec<_>) = borrowed.into_iter().unzip();
            let pattern = if locals.is_empty() {
                quote!(#output)
            } else {
                quote!((#output, #(#returned),*))
            };
            let bind = self.bind(id, &quote!(#output), frame, true);
            // Reborrowed into a local, the slot's address stays in a register.
            quote! {
                let mut #slot = #slot.as_mut();
                if #slot.is_none() { #slot.set(#some(#future)); }
                if let #some(#pattern) = #state.poll(#step, #slot) { #(#locals = #returned;)* #bind }
            }
        } else {
            let bind = self.bind(id, &self.expression(id), frame, true);
            quote!(#bind #finish)
        };
        let is_due = if self.plan.is_async(id) {
            quote!(#state.enter(#step))
        } else {
            quote!(#state.is_due(#step))
        };
        let guards = &self.plan.nodes[id].condition;
        if guards.is_empty() {
            return quote!(if #is_due { #run });
        }
        let condition = self.condition(guards);
        quote!(if #is_due { if #condition { #run } else { #finish } })
    }

    /// A future cannot borrow from a slot that the loop also changes. It takes a value that it mutates,
    /// and gives it back, and it holds an `Arc` of one that is moved later. Returns the future, and
    /// each slot with the name under which its value comes back.
    fn future(&self, id: NodeId) -> (TokenStream, Vec<(TokenStream, Ident)>) {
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
        let (mut staged, mut borrowed, mut count) =
            (TokenStream::new(), Vec::<(TokenStream, Ident)>::new(), 0);
        let mut stage = |leaf: &Leaf, guard| {
            count += 1;
            let (mut temporary, slot) = (
                self.locals.helper("input", NodeId::MAX, count),
                self.local(leaf, span),
            );
            if !is_owned_by_future(leaf) {
                let value = self.leaf(leaf, None, span);
                let Some(guard) = guard else {
                    staged.extend(quote!(let #temporary = #value;));
                    return quote!(#temporary);
                };
                let value = self.if_built(&[guard], &value);
                staged.extend(quote!(let #temporary = #value;));
                return quote!(#temporary.unwrap());
            }
            let (read, derefs) = if is_mut(leaf) {
                match borrowed
                    .iter()
                    .find(|(other, _)| other.to_string() == slot.to_string())
                {
                    Some((_, earlier)) => temporary = earlier.clone(),
                    None => {
                        staged.extend(quote!(let mut #temporary = #slot.take();));
                        borrowed.push((slot, temporary.clone()));
                    }
                }
                (quote!(#temporary.as_mut()), quote!(*))
            } else {
                staged.extend(quote!(let #temporary = #slot.clone();));
                (quote!(#temporary.as_ref()), quote!(**))
            };
            self.leaf(leaf, Some(quote!((#derefs #read.unwrap()))), span)
        };
        let arguments: Vec<TokenStream> = node
            .inputs
            .iter()
            .map(|input| self.supply_with(&input.supply, None, &mut stage))
            .collect();
        let (call, output, returned) = (
            self.traced_call(*listed, id, &arguments),
            self.locals.single("finished"),
            borrowed.iter().map(|(_, name)| name),
        );
        let result = if borrowed.is_empty() {
            quote!(#output)
        } else {
            quote!((#output, #(#returned),*))
        };
        (
            quote!({ #staged async move { let #output = #call.await; #result } }),
            borrowed,
        )
    }
}
