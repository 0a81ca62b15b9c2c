//! Code that exists for rustc to check, and never runs.

use super::Emitter;
use crate::{
    code::{Code, append, code, native::Ident, word},
    diagnostics::Diagnostic,
    graph::{BodyKind, NodeId, NodeKind, Plan, Subject, Taker, Witness},
    lean::{LeanCollect, sort_and_dedup},
};
use proc_macro2::Span;

/// The generic providers that checks call, in order.
pub fn instances(plan: &Plan) -> Vec<NodeId> {
    let of_witness = |witness: &Witness| {
        if let Taker::Node(node) = witness.taker {
            Some(node)
        } else {
            None
        }
    };
    let of_subject = |subject: &Subject| match subject {
        Subject::Value(value) => value.instance,
        Subject::Need(witness) => of_witness(witness),
    };
    let nodes = plan.probes.subjects.iter().filter_map(of_subject).chain(
        plan.probes
            .typed_early
            .iter()
            .filter_map(|(_, witness)| of_witness(witness)),
    );
    let mut instances = nodes
        .filter(|&node| {
            plan.called(node)
                .is_some_and(|provider| provider.is_generic())
        })
        .lean_collect();
    sort_and_dedup(&mut instances);
    instances
}

pub fn clone_trait(check: usize, span: Span) -> Ident {
    word(
        &format!(
            "CanBeTakenTwice{}",
            if check == 0 {
                String::new()
            } else {
                check.to_string()
            }
        ),
        span,
    )
}

/// Makes rustc print `error` when the trait that follows is not implemented.
pub fn on_unimplemented(error: &Diagnostic) -> Code {
    let (mut message, mut label) = (error.headline.clone(), String::new());
    for line in &error.lines {
        let text = if line.starts_with("help: ") {
            &mut label
        } else {
            &mut message
        };
        if !text.is_empty() {
            text.push('\n');
        }
        text.push_str(line);
    }
    let escape = |text: String| text.replace('{', "{{").replace('}', "}}");
    let (message, label) = (&*escape(message), &*escape(label));
    code!(#[diagnostic::on_unimplemented(message = #message, label = #label)])
}

impl Emitter<'_> {
    /// A trait for each value that is cloned, which carries our error.
    pub(super) fn clone_functions(&self) -> Code {
        let mut items = Code::new();
        for (check, error) in self.plan.clones.iter().enumerate() {
            let (message, name) = (
                on_unimplemented(error),
                &clone_trait(check, Span::call_site()),
            );
            if self.plan.is_const {
                let (copy, function) = (
                    &self.private("Copy"),
                    self.clone_function(Some(check), Span::call_site()),
                );
                append!(items,
                    #message trait #name: #copy {}
                    #[diagnostic::do_not_recommend] impl<T: #copy> #name for T {}
                    const fn #function<T: #name>(__value: &T) -> T { *__value }
                );
            } else {
                let clone = &self.private("Clone");
                append!(items,
                    #message trait #name { fn clone(__value: &Self) -> Self; }
                    #[diagnostic::do_not_recommend] impl<T: #clone> #name for T {
                        #[inline(always)] fn clone(__value: &T) -> T { #clone::clone(__value) }
                    }
                );
            }
        }
        items
    }

    /// Tells rustc the types of closures before it meets their bodies.
    pub(super) fn before_body(&self) -> Code {
        let (mut code, marker) = (Code::new(), &self.private("TypeOf"));
        for &node in &self.instances {
            if let NodeKind::Call(listed) = self.plan.nodes[node].kind {
                let (local, function) = (
                    &self.locals.helper("provider", node, 0),
                    self.function(listed),
                );
                append!(code, let #local = #function;);
            }
        }
        for body in &self.plan.bodies[1..] {
            let kind = match body.kind {
                BodyKind::Lazy => code!(lazy),
                BodyKind::Factory => code!(factory),
                _ => code!(async_factory),
            };
            let signature = body
                .closure
                .map(|closure| self.locals.helper("type", closure, 0));
            let signature = signature.as_ref();
            append!(code, let #signature = #marker::#kind(););
        }
        let mut ties = Code::new();
        for (node, witness) in &self.plan.probes.typed_early {
            let local = &self.locals.helper("type", *node, 0);
            if matches!(self.plan.nodes[*node].kind, NodeKind::Collection(_)) {
                append!(code, let #local = #marker::new(););
            }
            ties.add(self.witness(witness, &code!(#local)));
        }
        if !ties.is_empty() {
            append!(code, if false { loop { continue; #ties } });
        }
        code
    }
}
