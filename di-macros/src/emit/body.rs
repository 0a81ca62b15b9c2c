//! A body as statements: one `let` per step, then the result.

use super::{Emitter, at, shape::assemble};
use crate::{
    code::{Code, code},
    graph::{BodyId, BodyKind, NodeId, NodeKind, Output, Storage, Supply},
    lean::LeanCollect,
    model::{CleanupKind, Ty},
    syntax::InjectorSyntax,
};
use proc_macro2::{Ident, Literal, TokenStream};
use quote::{format_ident, quote};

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
    pub(super) fn names_failure(&self, node: NodeId) -> bool {
        let node = &self.plan.nodes[node];
        let result = &self.plan.nodes[self.plan.bodies[node.body].result];
        node.shape.is_fallible
            && !self.plan.is_const
            && !is_plain_conversion(node.shape.error.as_ref(), result.shape.error.as_ref())
    }

    pub(super) fn body(&self, id: BodyId) -> Code {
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
        let schedule = self.plan.schedule.as_ref().filter(|_| id == 0);
        let output = &frame.output;
        let tie = quote!(if false { return #output.value(); });
        let mut head = TokenStream::new();
        if let Some(closure) = body.closure.filter(|_| !self.is_for_reading) {
            let signature = self.locals.helper("type", closure, 0);
            head.extend(quote!(let #output = #signature.output(); #tie));
        } else if !self.is_for_reading
            && (awaits_rollback
                || (schedule.is_some() && result.shape.is_fallible)
                || body.steps.iter().any(|&step| self.names_failure(step)))
        {
            let marker = self.private("TypeOf");
            // Named where it can be, which rust-analyzer follows better than the tie.
            let named = self
                .source
                .syntax
                .function
                .output
                .iter()
                .filter(|output| !output.ty.has_impl())
                .map(|output| &output.tokens);
            head.extend(quote!(let #output = #marker #(::<#named>)* ::new(); #tie));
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
        let mut steps = Code::new();
        for &step in &body.steps {
            if self.plan.nodes[step].is_given() {
                steps.add(self.given(step, own.is_some()));
            }
        }
        match schedule {
            Some(schedule) => steps.add(self.concurrent(schedule, &frame)),
            None => steps.add(self.steps(&body.steps, &frame)),
        }
        let sink = own.map(|(_, sink)| sink);
        let handed_back = if awaits_rollback {
            self.apply("take", Code::of(&sink))
        } else {
            Code::of(&sink)
        };
        let span = result.spot.first;
        let parts = result
            .inputs
            .iter()
            .map(|input| match input.supply {
                // rust-analyzer does not carry a tuple's expected type into the arms.
                Supply::Choice { .. } if !self.is_for_reading => {
                    self.supply_to_infer(&input.supply, span)
                }
                _ => self.supply(&input.supply, span),
            })
            .lean_collect();
        let mut value = assemble(&result.shape, parts, handed_back);
        if result.shape.is_fallible {
            let (ok, span) = (self.private("Ok"), at(span));
            value = code!(span=> #ok(#value));
        } else if result.shape.parts.is_empty() && sink.is_none() {
            value = Code::new();
        }
        if !awaits_rollback {
            return code!(#head #steps #value);
        }
        // rust-analyzer does not take an async block's type from the `return` above.
        let value = if self.is_for_reading {
            value
        } else {
            code!(#output.is(#value))
        };
        let (unwind, outcome, tie) = (
            self.private("unwind"),
            self.locals.single("outcome"),
            (!self.is_for_reading).then_some(tie),
        );
        quote! {
            #head
            let #outcome = #unwind::catch_async({ let #sink = &mut #sink; async move { #tie #steps #value } }).await;
            #sink.roll_back(#outcome).await
        }.into()
    }

    /// The statement that hands a step's cleanup to the body's.
    pub(super) fn push_cleanup(
        &self,
        id: NodeId,
        cleanup: &Ident,
        frame: &Frame,
    ) -> Option<TokenStream> {
        let (sink, label) = (frame.sink.as_ref()?, self.plan.label(id));
        Some(quote!(#sink.push_from(#label, #cleanup);))
    }

    pub(super) fn steps(&self, steps: &[NodeId], frame: &Frame) -> Code {
        let mut code = Code::new();
        for &step in steps {
            if !self.plan.nodes[step].is_given() {
                code.add(self.step(step, frame));
            }
        }
        code
    }

    /// Arguments are rebound if they are stored otherwise, or must be dropped before a rollback.
    fn given(&self, id: NodeId, has_cleanup: bool) -> Code {
        let node = &self.plan.nodes[id];
        let is_stored = self
            .plan
            .passed_on(id)
            .is_some_and(|input| matches!(input.supply, Supply::IfBuilt(..)));
        let is_fixed =
            node.kind == NodeKind::Capture && self.plan.bodies[node.body].kind.is_factory();
        let rebind = |(at, output): (usize, &Output)| {
            let (local, is_mutated) = (self.locals.value(id, at), self.is_mutated(id, at));
            let is_dropped_first =
                has_cleanup && output.form.borrow.is_none() && !self.is_for_reading;
            match output.storage {
                _ if is_fixed => None,
                Storage::Plain if !(is_mutated || is_dropped_first) => None,
                _ => Some(self.store(
                    id,
                    at,
                    code!(#local),
                    if is_stored {
                        Storage::Plain
                    } else {
                        output.storage
                    },
                )),
            }
        };
        let mut code = Code::new();
        for output in node.outputs.iter().enumerate() {
            code.add(rebind(output));
        }
        code
    }
}
