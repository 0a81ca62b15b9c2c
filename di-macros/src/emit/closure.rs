//! Factories and lazy values: their captures, around a body of their own.

use super::{Emitter, at, shape::tuple};
use crate::{
    code::{Code, code, word},
    graph::{BodyKind, NodeId, NodeKind},
    lean::LeanCollect,
};
use proc_macro2::Span;

impl Emitter<'_> {
    pub(super) fn closure(&self, id: NodeId, kind: BodyKind, captured: Vec<Code>) -> Code {
        let inner = self.plan.body_of(id);
        let (body, statements) = (&self.plan.bodies[inner], self.body(inner));
        let local = |node: NodeId, output: usize| {
            let local = self.locals.value(node, output);
            code!(#local)
        };
        let mut arguments = code!(_);
        for &step in &body.steps {
            match self.plan.nodes[step].kind {
                NodeKind::FactoryArguments { is_tuple: false } => arguments = local(step, 0),
                NodeKind::FactoryArguments { is_tuple: true } => {
                    let outputs = 0..self.plan.nodes[step].outputs.len();
                    arguments = tuple(outputs.map(|at| local(step, at)).lean_collect());
                }
                _ => {}
            }
        }
        let span = at(self.span(id));
        let (captures, closure) = match kind {
            // Each call's future must own what it reads, so the captures go behind one `Arc`.
            BodyKind::AsyncFactory if !captured.is_empty() => {
                let (all, arc, values) = (
                    &self.locals.single("captured"),
                    self.private("Arc"),
                    tuple(captured),
                );
                (
                    Some(code!(let #all = #arc::new(#values);)),
                    code!(span=> move |#arguments| { let #all = #all.clone(); async move { #statements } }),
                )
            }
            BodyKind::AsyncFactory => (
                None,
                code!(span=> move |#arguments| async move { #statements }),
            ),
            _ => {
                let arguments = kind.is_factory().then_some(arguments);
                // All at once: one capture may be cloned out of a local that another shadows.
                let captures = (!captured.is_empty()).then(|| {
                    let locals = body.captures.iter().map(|&capture| local(capture, 0));
                    let (locals, values) = (tuple(locals.lean_collect()), tuple(captured));
                    code!(let #locals = #values;)
                });
                (captures, code!(span=> move |#arguments| { #statements }))
            }
        };
        if self.is_for_reading {
            let kind = word(&format!("{kind:?}"), Span::call_site());
            return code!({ #captures #kind::new(#closure) });
        }
        let signature = &self.locals.helper("type", id, 0);
        code!(span=> { #captures #signature.build(#closure) })
    }
}
