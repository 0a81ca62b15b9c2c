//! What a `const fn`, or a build without a heap, cannot do.

use crate::{
    errors::{Diagnostic, HeapUser, NotConst, Signature, Unavailable},
    graph::{BodyKind, Flow, NodeId, NodeKind},
    model::{Heap, Holder, Injector, Kind, Spot, Ty},
};
use std::collections::HashSet;

/// `flow` is lowered, since the steps that that adds count.
pub fn environment(injector: &Injector, flow: &Flow, errors: &mut Vec<Diagnostic>) {
    if injector.heap == Heap::Std && !injector.is_const {
        return;
    }
    let refusal = |(user, spot, needs): (HeapUser, Spot, Heap)| match injector.is_const {
        true => Some(
            Signature::ConstNeedsHeap {
                injector: flow.name.clone(),
                user,
            }
            .at(spot),
        ),
        false => (injector.heap < needs).then(|| {
            Unavailable::Feature {
                user,
                needs,
                has: injector.heap,
            }
            .at(spot)
        }),
    };
    let concurrency =
        injector
            .is_concurrent
            .then_some((HeapUser::Concurrency, injector.name_spot, Heap::Alloc));
    errors.extend(
        flow.built()
            .into_iter()
            .filter_map(|node| heap_use(flow, node))
            .chain(concurrency)
            .find_map(refusal),
    );
    if injector.is_const {
        errors.extend(boxed_error(flow).and_then(refusal));
        errors.extend(calls_at_run_time(flow));
    }
}

fn heap_use(flow: &Flow, id: NodeId) -> Option<(HeapUser, Spot, Heap)> {
    let node = &flow.nodes[id];
    let own = |needs| Some((HeapUser::Value(node.outputs[0].ty()), node.spot, needs));
    match node.kind {
        NodeKind::Closure(body) if flow.bodies[body].kind == BodyKind::Lazy => own(Heap::Std),
        NodeKind::BuiltLazy => own(Heap::Std),
        NodeKind::Closure(_) | NodeKind::Rehouse(Holder::Arc) => own(Heap::Alloc),
        NodeKind::Collection(_) | NodeKind::Rehouse(Holder::Box | Holder::Rc) => {
            own(Heap::AllocWithoutArc)
        }
        _ => {
            let mut uses = node.uses.iter().map(|&used| &flow.uses[used]);
            let boxing = uses.find(|used| {
                used.want.form.holder == Holder::Box
                    && flow.held(&used.place).0.holder != Holder::Box
            });
            let boxed = boxing.map(|used| flow.input(used)).map(|input| {
                (
                    HeapUser::Value(input.ty.clone()),
                    input.spot,
                    Heap::AllocWithoutArc,
                )
            });
            boxed.or(node.shape.cleanup.map(|_| {
                (
                    HeapUser::CleanupOf(flow.label(id)),
                    node.spot,
                    Heap::AllocWithoutArc,
                )
            }))
        }
    }
}

/// An alias may hide that two error types are one, so only an error that is surely boxed is refused.
fn boxed_error(flow: &Flow) -> Option<(HeapUser, Spot, Heap)> {
    let result = &flow.nodes[flow.root().result];
    let error = result.shape.error.as_ref()?;
    let is_boxed = error.name() == "Box"
        || error
            .path()
            .is_some_and(|path| path.qualifier == ["di_core"]);
    let is_other = |own: &Ty| own.name() != error.name();
    let is_converted = flow
        .built()
        .iter()
        .any(|&step| flow.nodes[step].shape.error.as_ref().is_some_and(is_other));
    (is_boxed && is_converted).then(|| (HeapUser::Value(error.clone()), result.spot, Heap::Alloc))
}

fn calls_at_run_time(flow: &Flow) -> Vec<Diagnostic> {
    let mut seen = HashSet::new();
    let built = flow
        .built()
        .into_iter()
        .filter_map(|node| flow.listed_of(node))
        .filter(|listed| seen.insert(listed.provider.id));
    let each = built.filter_map(|listed| {
        let why = match listed.provider.kind {
            Kind::Closure => NotConst::Closure,
            _ if listed.provider.is_const => return None,
            Kind::Value | Kind::Choice => NotConst::CodeInSet,
            Kind::Constructor => NotConst::FieldDefault,
            _ => NotConst::Function,
        };
        Some(
            Signature::NotConst {
                injector: flow.name.clone(),
                provider: listed.label.clone(),
                why,
            }
            .at(listed.entry),
        )
    });
    each.collect()
}
