//! A body as statements: one `let` per step, then the result.

use super::{
    Emitter, at, hidden,
    shape::{assemble, member, tuple},
};
use crate::{
    carry::names,
    graph::{BodyId, BodyKind, NodeId, NodeKind, Storage},
    model::{CleanupKind, Holder, Ty},
    syntax::{InjectorSyntax, Inline},
};
use proc_macro2::{Ident, Literal, Span, TokenStream};
use quote::{ToTokens, format_ident, quote, quote_spanned};

/// What the steps of one body share.
pub struct Frame {
    /// Takes the cleanups.
    pub sink: Option<Ident>,
    /// A marker for the body's return type.
    pub output: Ident,
}

/// Whether converting between the two with `?` surely does not involve `di_core::Error`.
fn is_plain_conversion(from: Option<&Ty>, to: Option<&Ty>) -> bool {
    to.is_some_and(|to| {
        let is_foreign = to.path().is_none_or(|path| {
            matches!(
                path.qualifier.last().map(String::as_str),
                Some("io" | "fmt" | "anyhow")
            )
        });
        is_foreign
            || matches!(to.name(), "Box" | "String")
            || (to.name() != "Error" && from.is_some_and(|from| from.name() == to.name()))
    })
}

impl Emitter<'_> {
    fn names_failure(&self, node: NodeId) -> bool {
        let node = &self.plan.nodes[node];
        let result = &self.plan.nodes[self.plan.bodies[node.body].result];
        node.shape.is_fallible
            && !self.plan.is_const
            && !is_plain_conversion(node.shape.error.as_ref(), result.shape.error.as_ref())
    }

    pub(super) fn body(&self, id: BodyId) -> TokenStream {
        let (body, krate) = (&self.plan.bodies[id], self.source.krate);
        let result = &self.plan.nodes[body.result];
        let argument = self
            .plan
            .cleanup_argument
            .filter(|_| id == 0)
            .map(|(at, _)| {
                let (position, parameter) = self.source.parameters[at];
                InjectorSyntax::argument_ident(
                    parameter,
                    position,
                    &self.source.syntax.function.ident,
                )
            });
        let own = result
            .shape
            .cleanup
            .map(|kind| (kind, self.locals.single("cleanup")));
        let frame = Frame {
            sink: argument.or(own.clone().map(|(_, sink)| sink)),
            output: self.locals.helper("output", body.result, 0),
        };
        let cleanups = body
            .steps
            .iter()
            .filter(|&&step| self.plan.nodes[step].shape.cleanup.is_some())
            .count();
        let is_async = body.kind == BodyKind::AsyncFactory
            || (id == 0 && self.source.syntax.function.has_keyword("async"));
        let awaits_rollback =
            is_async && cleanups > 0 && result.shape.cleanup == Some(CleanupKind::Async);
        let output = &frame.output;
        let tie = quote!(if false { return #output.value(); });
        let mut head = TokenStream::new();
        if let Some(closure) = body.closure.filter(|_| !self.is_for_reading) {
            let signature = self.locals.helper("type", closure, 0);
            head.extend(quote!(let #output = #signature.output(); #tie));
        } else if !self.is_for_reading
            && (awaits_rollback || body.steps.iter().any(|&step| self.names_failure(step)))
        {
            let marker = self.private("TypeOf");
            head.extend(quote!(let #output = #marker::new(); #tie));
        }
        // Declared first, so that on an error or a panic it runs after the values are dropped.
        if let Some((kind, sink)) = &own {
            let (kind, count) = (
                format_ident!("{}", kind.name()),
                Literal::usize_unsuffixed(cleanups),
            );
            head.extend(if self.is_for_reading {
                quote!(let mut #sink = #kind::default();)
            } else {
                quote!(let mut #sink = #krate::#kind::with_capacity(#count);)
            });
        }
        let mut steps: TokenStream = body
            .steps
            .iter()
            .filter(|&&step| self.plan.nodes[step].is_given())
            .map(|&step| self.given(step, own.is_some()))
            .collect();
        match self.plan.schedule.as_ref().filter(|_| id == 0) {
            Some(schedule) => steps.extend(self.concurrent(schedule, &frame)),
            None => steps.extend(self.steps(&body.steps, &frame)),
        }
        let sink = own.map(|(_, sink)| sink);
        let handed_back = if awaits_rollback {
            self.apply("take", &quote!(#sink))
        } else {
            quote!(#sink)
        };
        let span = result.spot.first;
        let parts = result
            .inputs
            .iter()
            .map(|input| self.supply(&input.supply, span))
            .collect();
        let mut value = assemble(&result.shape, parts, handed_back);
        if result.shape.is_fallible {
            let ok = self.private("Ok");
            value = quote_spanned!(at(span)=> #ok(#value));
        } else if result.shape.parts.is_empty() && sink.is_none() {
            value = TokenStream::new();
        }
        if !awaits_rollback {
            return quote!(#head #steps #value);
        }
        let (unwind, outcome, tie) = (
            self.private("unwind"),
            self.locals.single("outcome"),
            (!self.is_for_reading).then_some(tie),
        );
        quote! {
            #head
            let #outcome = #unwind::catch_async({ let #sink = &mut #sink; async move { #tie #steps #value } }).await;
            #sink.roll_back(#outcome).await
        }
    }

    pub(super) fn steps(&self, steps: &[NodeId], frame: &Frame) -> TokenStream {
        steps
            .iter()
            .filter(|&&step| !self.plan.nodes[step].is_given())
            .map(|&step| self.step(step, frame))
            .collect()
    }

    /// Arguments are rebound if they are stored otherwise, or must be dropped before a rollback.
    fn given(&self, id: NodeId, has_cleanup: bool) -> TokenStream {
        let node = &self.plan.nodes[id];
        let is_stored = node.kind == NodeKind::Capture && self.is_captured_in_slot(id);
        let is_fixed =
            node.kind == NodeKind::Capture && self.plan.bodies[node.body].kind.is_factory();
        let rebind = |(at, output): (usize, &crate::graph::Output)| {
            let (local, is_mutated) = (self.locals.value(id, at), self.is_mutated(id, at));
            let is_dropped_first =
                has_cleanup && output.form.borrow.is_none() && !self.is_for_reading;
            match output.storage {
                _ if is_fixed => None,
                Storage::Plain if !(is_mutated || is_dropped_first) => None,
                _ => Some(self.store(
                    id,
                    at,
                    &quote!(#local),
                    if is_stored {
                        Storage::Plain
                    } else {
                        output.storage
                    },
                )),
            }
        };
        node.outputs.iter().enumerate().filter_map(rebind).collect()
    }

    fn is_captured_in_slot(&self, capture: NodeId) -> bool {
        let body = &self.plan.bodies[self.plan.nodes[capture].body];
        let input = body
            .closure
            .zip(body.captures.iter().position(|&other| other == capture))
            .map(|(closure, at)| &self.plan.nodes[closure].inputs[at]);
        input.is_some_and(|input| matches!(input.supply, crate::graph::Supply::IfBuilt(..)))
    }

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

    fn store(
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

    fn step(&self, id: NodeId, frame: &Frame) -> TokenStream {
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
        if let (Some(cleanup), Some(sink)) = (&cleanup, &frame.sink) {
            let label = self.plan.label(id);
            after.extend(quote!(#sink.push_from(#label, #cleanup);));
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
            let (ok, err, inner) = (
                self.private("Ok"),
                self.private("Err"),
                self.locals.single("inner"),
            );
            return quote_spanned!(span=> match #value { #ok(#inner) => #inner, #err(#inner) => return #err(#inner) });
        }
        let (output, label) = (&frame.output, self.plan.label(id));
        if self.names_failure(id) && !self.is_for_reading {
            quote_spanned!(span=> #output.blame(#label, #value)?)
        } else {
            quote_spanned!(span=> #value?)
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
            NodeKind::Collection(Some(keys)) => self.apply("map", &quote!([#((#keys, #inputs)),*])),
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
                quote!({ let #whole = (#only) #(.#open())*; (#(#whole.#members,)*) })
            }
            _ => only,
        }
    }

    fn closure(&self, id: NodeId, kind: BodyKind, captured: &[TokenStream]) -> TokenStream {
        let inner = self.plan.body_of(id);
        let (body, statements) = (&self.plan.bodies[inner], self.body(inner));
        let arguments = body
            .steps
            .iter()
            .find_map(|&step| match self.plan.nodes[step].kind {
                NodeKind::FactoryArguments { is_tuple } => {
                    let locals: Vec<TokenStream> = (0..self.plan.nodes[step].outputs.len())
                        .map(|at| self.locals.value(step, at).to_token_stream())
                        .collect();
                    Some(if is_tuple {
                        tuple(&locals)
                    } else {
                        locals.into_iter().collect()
                    })
                }
                _ => None,
            });
        let (arguments, locals) = (
            arguments.unwrap_or(quote!(_)),
            body.captures
                .iter()
                .map(|&capture| self.locals.value(capture, 0)),
        );
        let span = at(self.span(id));
        let (captures, closure) = match kind {
            // Each call's future must own what it reads, so the captures go behind one `Arc`.
            BodyKind::AsyncFactory if !captured.is_empty() => {
                let (all, arc) = (self.locals.single("captured"), self.private("Arc"));
                (
                    quote!(let #all = #arc::new((#(#captured,)*));),
                    quote_spanned!(span=> move |#arguments| { let #all = #all.clone(); async move { #statements } }),
                )
            }
            BodyKind::AsyncFactory => (
                TokenStream::new(),
                quote_spanned!(span=> move |#arguments| async move { #statements }),
            ),
            _ => {
                let arguments = kind.is_factory().then_some(arguments);
                // All at once: one capture may be cloned out of a local that another shadows.
                let (locals, values) = (
                    tuple(&locals.map(ToTokens::to_token_stream).collect::<Vec<_>>()),
                    tuple(captured),
                );
                let captures = if captured.is_empty() {
                    TokenStream::new()
                } else {
                    quote!(let #locals = #values;)
                };
                (
                    captures,
                    quote_spanned!(span=> move |#arguments| { #statements }),
                )
            }
        };
        if self.is_for_reading {
            let kind = format_ident!("{}", format!("{kind:?}"));
            return quote!({ #captures #kind::new(#closure) });
        }
        let signature = self.locals.helper("type", id, 0);
        quote_spanned!(span=> { #captures #signature.build(#closure) })
    }
}
