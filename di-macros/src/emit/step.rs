//! One step of a body: what it evaluates, and the locals that take its values.

use super::{
    Emitter, at,
    body::Frame,
    hidden,
    shape::{assemble, member, tuple},
};
use crate::{
    carry::names,
    code::{Code, append, code, word},
    graph::{NodeId, NodeKind, Projection, Storage},
    model::Holder,
    syntax::Inline,
};
use proc_macro2::{Literal, Span};

impl Emitter<'_> {
    pub(super) fn is_mutated(&self, node: NodeId, output: usize) -> bool {
        self.plan.nodes[node].outputs[output].storage != Storage::Plain
            || self.mutated.contains(&(node, output))
    }

    pub(super) fn stored(&self, value: Code, storage: Storage) -> Code {
        match storage {
            Storage::Plain | Storage::Cell => value,
            Storage::Slot => self.apply("Some", value),
            Storage::Lent => {
                let arc = self.private("Arc");
                self.apply("Some", code!(#arc::new(#value)))
            }
        }
    }

    pub(super) fn store(&self, node: NodeId, output: usize, value: Code, storage: Storage) -> Code {
        let (local, value, mutable) = (
            self.locals.value(node, output),
            self.stored(value, storage),
            self.is_mutated(node, output).then(|| code!(mut)),
        );
        let takers = self.takers(node, output);
        code!(let #mutable #local = #value; #takers)
    }

    /// Counts down the takers that claim a value.
    fn takers(&self, node: NodeId, output: usize) -> Option<Code> {
        let count = *self.claims.get(&(node, output))?;
        let left = &self.locals.helper("takers", node, output);
        Some(code!(let mut #left = #count;))
    }

    /// Declares a step's locals, empty, for it to fill later or not at all.
    pub(super) fn declare(&self, id: NodeId) -> Code {
        let node = &self.plan.nodes[id];
        if let NodeKind::Selector(listed) = node.kind {
            let (local, none) = (
                self.locals.value(id, 0),
                Code::of(&Literal::usize_suffixed(
                    self.plan.listed[listed].provider.params.len(),
                )),
            );
            return code!(let mut #local = #none;);
        }
        let mut declarations = Code::new();
        for (at, output) in node.outputs.iter().enumerate() {
            let (local, takers) = (self.locals.value(id, at), self.takers(id, at));
            let empty = if output.storage == Storage::Cell {
                let cell = self.private("OnceCell");
                code!(#cell::new())
            } else {
                self.private("None")
            };
            append!(declarations, let mut #local = #empty; #takers);
        }
        declarations
    }

    pub(super) fn step(&self, id: NodeId, frame: &Frame) -> Code {
        let (node, value) = (&self.plan.nodes[id], self.expression(id));
        let value = if self.plan.is_async(id) {
            let span = at(self.span(id));
            code!(span=> #value.await)
        } else {
            value
        };
        if node.condition.is_empty() {
            return self.bind(id, value, frame, false);
        }
        let (declarations, condition, step) = (
            self.declare(id),
            self.condition(&node.condition),
            self.bind(id, value, frame, true),
        );
        code!(#declarations if #condition { #step })
    }

    /// Errors in a call point at the injector's entry, which does not move when a provider is edited.
    pub(super) fn span(&self, id: NodeId) -> Span {
        self.plan
            .listed_of(id)
            .map_or(self.plan.nodes[id].spot.first, |listed| listed.root.last)
    }

    /// Takes `value` apart into the step's locals, which are `declared` already or not.
    pub(super) fn bind(&self, id: NodeId, value: Code, frame: &Frame, is_declared: bool) -> Code {
        let (node, value) = (&self.plan.nodes[id], self.unwrapped(id, value, frame));
        if matches!(node.kind, NodeKind::Selector(_)) {
            let local = self.locals.value(id, 0);
            return if is_declared {
                code!(#local = #value;)
            } else {
                code!(let #local = #value;)
            };
        }
        let (mut patterns, mut after) = (Vec::new(), Code::new());
        let cleanup = node
            .shape
            .cleanup
            .map(|_| self.locals.helper("cleanup", id, 0));
        if let Some(cleanup) = &cleanup {
            after.add(self.push_cleanup(id, cleanup, frame));
        }
        for (at, output) in node.outputs.iter().enumerate() {
            let local = self.locals.value(id, at);
            if is_declared {
                let built = &self.locals.helper("built", NodeId::MAX, at);
                let stored = self.stored(code!(#built), output.storage);
                after.add(if output.storage == Storage::Cell {
                    code!(let _ = #local.set(#stored);)
                } else {
                    code!(#local = #stored;)
                });
                patterns.push(code!(#built));
            } else if output.storage == Storage::Plain {
                patterns.push(if self.is_mutated(id, at) {
                    code!(mut #local)
                } else {
                    code!(#local)
                });
            } else {
                after.add(self.store(id, at, code!(#local), output.storage));
                patterns.push(code!(#local));
            }
        }
        let pattern = match node.kind {
            NodeKind::Split(_) => tuple(patterns),
            NodeKind::Call(_)
                if patterns.is_empty() && cleanup.is_none() && self.is_for_reading =>
            {
                return code!(#value;);
            }
            _ => {
                let cleanup = cleanup.as_ref();
                assemble(&node.shape, patterns, code!(#cleanup))
            }
        };
        code!(let #pattern = #value; #after)
    }

    fn unwrapped(&self, id: NodeId, value: Code, frame: &Frame) -> Code {
        if !self.plan.nodes[id].shape.is_fallible {
            return value;
        }
        let span = at(self.span(id));
        if self.plan.is_const {
            let (ok, err, inner) = (
                self.private("Ok"),
                self.private("Err"),
                &self.locals.single("inner"),
            );
            let inner = &code!(#inner).respanned(span);
            let failure = self.call_private(&["Err"], inner.clone(), span);
            return code!(span=> match #value { #ok(#inner) => #inner, #err(#inner) => return #failure });
        }
        if self.is_for_reading {
            code!(span=> #value?)
        } else if self.names_failure(id) {
            let (output, label) = (&frame.output, &*self.plan.label(id));
            let output = code!(#output).respanned(span);
            code!(span=> #output.blame(#label, #value)?)
        } else {
            // In parentheses of our own, `?` points at the entry and not at the whole macro call.
            code!(span=> (#value)?)
        }
    }

    /// What the step evaluates; for an async provider, its future.
    pub(super) fn expression(&self, id: NodeId) -> Code {
        let (node, span) = (&self.plan.nodes[id], self.span(id));
        let is_inferred = matches!(node.kind, NodeKind::Collection(_) | NodeKind::Hold);
        let mut inputs = Vec::with_capacity(node.inputs.len());
        for input in &node.inputs {
            inputs.push(if is_inferred {
                self.supply_to_infer(&input.supply, span)
            } else {
                self.supply(&input.supply, span)
            });
        }
        let first = |inputs: Vec<Code>| inputs.into_iter().next().unwrap_or_default();
        match &node.kind {
            NodeKind::Call(listed) => self.traced_call(*listed, id, inputs),
            NodeKind::Selector(listed) => match self.inline(*listed) {
                Some(Inline::Choice { arms, matched, .. }) => {
                    let is_view = matches!(matched.ty.core().name(), "str")
                        || matched.ty.core().head == crate::model::Head::Slice;
                    let only = first(inputs);
                    let matched = if is_view { code!(&(#only)[..]) } else { only };
                    hidden::choose_arm(arms, &matched.into_stream()).into()
                }
                _ => self.call(*listed, None, inputs),
            },
            NodeKind::Collection(None) => {
                let (vec, elements) = (self.private("vec"), Code::list(inputs, Span::call_site()));
                code!(#vec![#elements])
            }
            NodeKind::Collection(Some(keys)) => self.map(id, keys, inputs),
            NodeKind::BuiltLazy => self.apply("lazy_of", first(inputs)),
            NodeKind::Closure(kind) => self.closure(id, *kind, inputs),
            NodeKind::Share(holder @ (Holder::Arc | Holder::Rc | Holder::Box)) => {
                let (mut is_boxed, only) = (false, first(inputs));
                node.inputs[0].supply.each(None, &mut |leaf, _| {
                    is_boxed = leaf.wanted.holder == Holder::Box
                });
                match (is_boxed, holder) {
                    (true, Holder::Arc) => self.apply("box_to_arc", only),
                    (true, _) => self.apply("box_to_rc", only),
                    (false, _) => {
                        let pointer = self.holder(*holder);
                        code!(#pointer::new(#only))
                    }
                }
            }
            NodeKind::Split(fields) => self.split(fields, first(inputs), span),
            _ => first(inputs),
        }
    }

    fn map(&self, id: NodeId, keys: &[String], values: Vec<Code>) -> Code {
        let mut entries = Vec::new();
        for (key, value) in keys.iter().zip(values) {
            let key = key.as_str();
            entries.push(code!((#key, #value)));
        }
        let entries = Code::list(entries, Span::call_site());
        let map = self.call_private(&["map"], code!([#entries]), self.span(id));
        let typed_early = &self.plan.probes.typed_early;
        if self.is_for_reading || typed_early.iter().all(|(typed, _)| *typed != id) {
            return map;
        }
        let marker = &self.locals.helper("type", id, 0);
        code!(#marker.is(#map))
    }

    /// A tuple of the fields, moved out of `value`.
    fn split(&self, fields: &[Projection], value: Code, span: Span) -> Code {
        let (whole, is_private) = (
            &self.locals.single("whole"),
            fields.iter().any(|field| field.is_private),
        );
        let open = is_private.then(|| {
            let open = word(names::INTO_FIELDS, Span::call_site());
            code!(let #whole = #whole.#open();)
        });
        let mut members = Vec::new();
        for field in fields {
            let name = match field.position {
                Some(position) if is_private => code!(#position),
                _ => member(&field.name, at(span)),
            };
            members.push(code!(#whole.#name));
        }
        let members = tuple(members);
        code!({ let #whole = #value; #open #members })
    }
}
