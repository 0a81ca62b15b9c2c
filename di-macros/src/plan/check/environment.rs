//! What a `const fn`, or a build without a heap, cannot do.

use crate::errors::{Diagnostic, HeapUser, NotConst, Signature, Unavailable};
use crate::graph::{BodyKind, Flow, Input, Node, NodeId, NodeKind};
use crate::model::{Heap, Holder, Injector, Kind, Spot};
use std::collections::HashSet;

/// `flow` is lowered, since the steps that that adds count.
pub fn environment(injector: &Injector, flow: &Flow, errors: &mut Vec<Diagnostic>) {
    if injector.heap == Heap::Std && !injector.is_const {
        return;
    }
    let mut users = Vec::new();
    for node in flow.built() {
        users.extend(heap_use(flow, node));
    }
    if injector.is_concurrent {
        users.push((HeapUser::Concurrency, injector.name_spot, Heap::Alloc));
    }
    let has = injector.heap;
    users.retain(|&(.., needs)| injector.is_const || has < needs);
    users.truncate(1);
    if injector.is_const {
        users.extend(boxed_error(flow));
    }
    for (user, spot, needs) in users {
        errors.push(match injector.is_const {
            true => Signature::ConstNeedsHeap(flow.name.clone(), user).at(spot),
            false => Unavailable::Feature { user, needs, has }.at(spot),
        });
    }
    if injector.is_const {
        calls_at_run_time(flow, errors);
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
            for used in flow.uses_of(id) {
                if used.holder() == Holder::Box && flow.held(&used.place).0.holder != Holder::Box {
                    let Input { ty, spot, .. } = flow.input(used);
                    return Some((HeapUser::Value(ty.clone()), *spot, Heap::AllocWithoutArc));
                }
            }
            let user = HeapUser::CleanupOf(flow.label(id));
            node.shape
                .cleanup
                .and(Some((user, node.spot, Heap::AllocWithoutArc)))
        }
    }
}

/// An alias may hide that two error types are one, so only an error that is surely boxed is refused.
fn boxed_error(flow: &Flow) -> Option<(HeapUser, Spot, Heap)> {
    let result = &flow.nodes[flow.root().result];
    let error = result.shape.error.as_ref()?;
    let differs = |it: &&Node| matches!(&it.shape.error, Some(own) if own.name() != error.name());
    let is_converted = flow.nodes.pick(&flow.built()).iter().any(differs);
    let is_boxed =
        error.name() == "Box" || error.path().is_some_and(|it| it.qualifier == ["di_core"]);
    (is_boxed && is_converted).then(|| (HeapUser::Value(error.clone()), result.spot, Heap::Alloc))
}

fn calls_at_run_time(flow: &Flow, errors: &mut Vec<Diagnostic>) {
    let mut seen = HashSet::new();
    for node in flow.built() {
        let Some(listed) = flow.listed_of(node) else {
            continue;
        };
        let why = match listed.provider.kind {
            _ if !seen.insert(listed.provider.id) => continue,
            Kind::Closure => NotConst::Closure,
            _ if listed.provider.is_const => continue,
            Kind::Value | Kind::Choice => NotConst::CodeInSet,
            Kind::Constructor => NotConst::FieldDefault,
            Kind::Function | Kind::Method => NotConst::Function,
            // These run no code.
            Kind::Literal
            | Kind::Fields
            | Kind::FieldList
            | Kind::Bind
            | Kind::Alias
            | Kind::TypeAlias
            | Kind::Argument => continue,
        };
        let mistake = Signature::NotConst {
            injector: flow.name.clone(),
            provider: listed.label.clone(),
            why,
        };
        errors.push(mistake.at(listed.entry));
    }
}
