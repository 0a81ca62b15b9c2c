//! One step of a body: what it evaluates, and the locals that take its values.

use super::body::Frame;
use super::{
    Emitter, at, hidden,
    shape::{assemble, member, tuple},
};
use crate::{
    carry::names,
    graph::{NodeId, NodeKind, Storage},
    model::Holder,
    syntax::Inline,
};
use proc_macro2::{Literal, Span, TokenStream};
use quote::{ToTokens, format_ident, quote, quote_spanned};

impl Emitter<'_> {
    pub(super) fn is_mutated(&self, node: NodeId, output: usize) -> bool {
        self.plan.nodes[node].outputs[output].storage != Storage::Plain
            || self.mutated.contains(&(node, output))
    }

    pub(super) fn stored(&self, value: &TokenStream, storage: Storage) -> TokenStream {
        let arc = self.private("Arc");
        match storage {
            Storage::Plain | Storage::Cell => value.clone(),
            Storage::Slot => self.apply("Some", value),
            Storage::Lent => self.apply("Some", &quote!(#arc::new(#value))),
        }
    }

    pub(super) fn store(
        &self,
        node: NodeId,
        output: usize,
        value: &TokenStream,
        storage: Storage,
    ) -> TokenStream {
        let (local, value, mutable) = (
            self.locals.value(node, output),
            self.stored(value, storage),
            self.is_mutated(node, output).then(|| quote!(mut)),
        );
        let takers = self.takers(node, output);
        quote!(let #mutable #local = #value; #takers)
    }

    /// Counts down the takers that claim a value.
    fn takers(&self, node: NodeId, output: usize) -> Option<TokenStream> {
        let count = Literal::usize_unsuffixed(*self.claims.get(&(node, output))?);
        let left = self.locals.helper("takers", node, output);
        Some(quote!(let mut #left = #count;))
    }

    /// Declares a step's locals, empty, for it to fill later or not at all.
    pub(super) fn declare(&self, id: NodeId) -> TokenStream {
        let node = &self.plan.nodes[id];
        if let NodeKind::Selector(listed) = node.kind {
            let (local, none) = (
                self.locals.value(id, 0),
                Literal::usize_suffixed(self.plan.listed[listed].provider.params.len()),
            );
            return quote!(let mut #local = #none;);
        }
        let each = node.outputs.iter().enumerate().map(|(at, output)| {
            let (local, cell, takers) = (
                self.locals.value(id, at),
                self.private("OnceCell"),
                self.takers(id, at),
            );
            let empty = if output.storage == Storage::Cell {
                quote!(#cell::new())
            } else {
                self.private("None")
            };
            quote!(let mut #local = #empty; #takers)
        });
        each.collect()
    }

    pub(super) fn step(&self, id: NodeId, frame: &Frame) -> TokenStream {
        let (node, value) = (&self.plan.nodes[id], self.expression(id));
        let value = if self.plan.is_async(id) {
            quote_spanned!(at(self.span(id))=> #value.await)
        } else {
            value
        };
        if node.condition.is_empty() {
            return self.bind(id, &value, frame, false);
        }
        let (declarations, condition, step) = (
            self.declare(id),
            self.condition(&node.condition),
            self.bind(id, &value, frame, true),
        );
        quote!(#declarations if #condition { #step })
    }

    /// Errors in a call point at the injector's entry, which does not move when a provider is edited.
    pub(super) fn span(&self, id: NodeId) -> Span {
        self.plan
            .listed_of(id)
            .map_or(self.plan.nodes[id].spot.first, |listed| listed.root.last)
    }

    /// Takes `value` apart into the step's locals, which are `declared` already or not.
    pub(super) fn bind(
        &self,
        id: NodeId,
        value: &TokenStream,
        frame: &Frame,
        is_declared: bool,
    ) -> TokenStream {
        let (node, span) = (&self.plan.nodes[id], at(self.span(id)));
        let value = self.unwrapped(id, value, frame, span);
        if matches!(node.kind, NodeKind::Selector(_)) {
            let local = self.locals.value(id, 0);
            return if is_declared {
                quote!(#local = #value;)
            } else {
                quote!(let #local = #value;)
            };
        }
        let (mut patterns, mut after) = (Vec::new(), TokenStream::new());
        let cleanup = node
            .shape
            .cleanup
            .map(|_| self.locals.helper("cleanup", id, 0));
        if let Some(cleanup) = &cleanup {
            after.extend(self.push_cleanup(id, cleanup, frame));
        }
        for (at, output) in node.outputs.iter().enumerate() {
            let local = self.locals.value(id, at);
            if is_declared {
                let built = self.locals.helper("built", NodeId::MAX, at);
                let stored = self.stored(&quote!(#built), output.storage);
                after.extend(if output.storage == Storage::Cell {
                    quote!(let _ = #local.set(#stored);)
                } else {
                    quote!(#local = #stored;)
                });
                patterns.push(quote!(#built));
            } else if output.storage == Storage::Plain {
                patterns.push(if self.is_mutated(id, at) {
                    quote!(mut #local)
                } else {
                    local.to_token_stream()
                });
            } else {
                after.extend(self.store(id, at, &quote!(#local), output.storage));
                patterns.push(quote!(#local));
            }
        }
        let pattern = match node.kind {
            NodeKind::Split(_) => tuple(&patterns),
            NodeKind::Call(_)
                if patterns.is_empty() && cleanup.is_none() && self.is_for_reading =>
            {
                return quote!(#value;);
            }
            _ => assemble(&node.shape, patterns, quote!(#cleanup)),
        };
        quote!(let #pattern = #value; #after)
    }

    fn unwrapped(&self, id: NodeId, value: &TokenStream, frame: &Frame, span: Span) -> TokenStream {
        if !self.plan.nodes[id].shape.is_fallible {
            return value.clone();
        }
        if self.plan.is_const {
            let (ok, err, mut inner) = (
                self.private("Ok"),
                self.private("Err"),
                self.locals.single("inner"),
            );
            inner.set_span(span);
            let failure = self.call_private(&["Err"], &quote!(#inner), span);
            return quote_spanned!(span=> match #value { #ok(#inner) => #inner, #err(#inner) => return #failure });
        }
        let (mut output, label) = (frame.output.clone(), self.plan.label(id));
        output.set_span(span);
        if self.names_failure(id) && !self.is_for_reading {
            quote_spanned!(span=> #output.blame(#label, #value)?)
        } else {
            {
                // In parentheses of our own, `?` points at the entry and not at the whole macro call.
                let value = if self.is_for_reading {
                    value.clone()
                } else {
                    quote_spanned!(span=> (#value))
                };
                quote_spanned!(span=> #value?)
            }
        }
    }

    /// What the step evaluates; for an async provider, its future.
    pub(super) fn expression(&self, id: NodeId) -> TokenStream {
        let (node, span) = (&self.plan.nodes[id], self.span(id));
        let is_inferred = matches!(node.kind, NodeKind::Collection(_) | NodeKind::Hold);
        let each = node.inputs.iter().map(|input| {
            if is_inferred {
                self.supply_to_infer(&input.supply, span)
            } else {
                self.supply(&input.supply, span)
            }
        });
        let inputs: Vec<TokenStream> = each.collect();
        let only = inputs.first().cloned().unwrap_or_default();
        match &node.kind {
            NodeKind::Call(listed) => self.traced_call(*listed, id, &inputs),
            NodeKind::Selector(listed) => match self.inline(*listed) {
                Some(Inline::Choice { arms, matched, .. }) => {
                    let is_view = matches!(matched.ty.core().name(), "str")
                        || matched.ty.core().head == crate::model::Head::Slice;
                    hidden::choose_arm(arms, &if is_view { quote!(&(#only)[..]) } else { only })
                }
                _ => self.call(*listed, None, &inputs),
            },
            NodeKind::Collection(None) => {
                let vec = self.private("vec");
                quote!(#vec![#(#inputs),*])
            }
            NodeKind::Collection(Some(keys)) => {
                let map = self.call_private(&["map"], &quote!([#((#keys, #inputs)),*]), span);
                if self.is_for_reading
                    || self
                        .plan
                        .probes
                        .typed_early
                        .iter()
                        .all(|(typed, _)| *typed != id)
                {
                    return map;
                }
                let marker = self.locals.helper("type", id, 0);
                quote!(#marker.is(#map))
            }
            NodeKind::BuiltLazy => self.apply("lazy_of", &only),
            NodeKind::Closure(kind) => self.closure(id, *kind, &inputs),
            NodeKind::Share(Holder::Plain) => only,
            NodeKind::Share(holder) => {
                let (mut is_boxed, pointer) = (false, self.holder(*holder));
                node.inputs[0].supply.each(None, &mut |leaf, _| {
                    is_boxed = leaf.wanted.holder == Holder::Box
                });
                if is_boxed {
                    self.apply(
                        if *holder == Holder::Arc {
                            "box_to_arc"
                        } else {
                            "box_to_rc"
                        },
                        &only,
                    )
                } else {
                    quote!(#pointer::new(#only))
                }
            }
            NodeKind::Split(fields) => {
                let (whole, is_private) = (
                    self.locals.single("whole"),
                    fields.iter().any(|field| field.is_private),
                );
                let open = is_private
                    .then(|| format_ident!("{}", names::INTO_FIELDS))
                    .into_iter();
                let members = fields.iter().map(|field| {
                    member(
                        &field
                            .position
                            .filter(|_| is_private)
                            .map_or(field.name.clone(), |at| at.to_string()),
                        at(span),
                    )
                });
                let fields = tuple(
                    &members
                        .map(|member| quote!(#whole.#member))
                        .collect::<Vec<_>>(),
                );
                quote!({ let #whole = #only; #(let #whole = #whole.#open();)* #fields })
            }
            _ => only,
        }
    }
}
