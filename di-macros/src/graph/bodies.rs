//! Decides in which body each node is built: the innermost one around all its takers.

use super::{
    Body, BodyId, BodyKind, NodeKind, Plan, Probes, Supply,
    search::{Found, ScopeId},
};
use crate::model::{Form, Holder, Injector};

pub fn place(injector: &Injector, catalog: &super::catalog::Catalog, found: &mut Found) -> Plan {
    let body = |kind, closure, result| Body {
        kind,
        closure,
        result,
        steps: Vec::new(),
        captures: Vec::new(),
    };
    let mut plan = Plan {
        name: injector.name.clone(),
        listed: catalog.listed.clone(),
        nodes: std::mem::take(&mut found.nodes),
        bodies: vec![body(BodyKind::Injector, None, found.result)],
        effects: found.effects.clone(),
        cleanup_argument: injector.cleanup_argument,
        clones: Vec::new(),
        probes: Probes::default(),
        schedule: None,
        is_const: injector.is_const,
    };
    let mut scopes: Vec<ScopeId> = vec![0];
    let mut homes: Vec<Option<BodyId>> = vec![None; plan.nodes.len()];
    plan.effects
        .iter()
        .chain([&found.result])
        .for_each(|&root| homes[root] = Some(0));
    // Takers come after what they take, so each node's home is final when it is reached.
    for id in (0..plan.nodes.len()).rev() {
        let Some(home) = homes[id] else { continue };
        plan.nodes[id].body = home;
        if let NodeKind::Closure(kind) = plan.nodes[id].kind {
            if let Some(Supply::Leaf(result)) =
                plan.nodes[id].inputs.pop().map(|input| input.supply)
            {
                homes[result.source] = Some(plan.bodies.len());
                scopes.push(if kind.is_factory() {
                    found.scopes[result.source]
                } else {
                    scopes[home]
                });
                plan.bodies.push(body(kind, Some(id), result.source));
            }
            continue;
        }
        plan.nodes[id].each_source(&mut |source| {
            let is_eager = plan.nodes[source].is_given() || plan.is_value(source);
            let fits = |&body: &BodyId| {
                found.is_transient[source]
                    || (scopes[body] == found.scopes[source]
                        && !(is_eager && plan.bodies[body].kind == BodyKind::Lazy))
            };
            let wanted = plan.enclosing(home).find(fits).unwrap_or_default();
            let common = |earlier| {
                plan.enclosing(wanted)
                    .find(|&body| plan.enclosing(earlier).any(|other| other == body))
            };
            homes[source] = Some(
                homes[source]
                    .map_or(Some(wanted), common)
                    .unwrap_or_default(),
            );
        });
    }
    for (id, home) in homes.into_iter().enumerate() {
        if let Some(home) = home.filter(|&home| plan.bodies[home].result != id) {
            plan.bodies[home].steps.push(id);
        }
    }
    plan
}

/// A `Lazy<T>` whose `T` is built anyway has nothing to defer, and shares the value.
pub fn share_built_lazies(plan: &mut Plan) {
    for id in 1..plan.bodies.len() {
        let Body {
            kind: BodyKind::Lazy,
            closure: Some(closure),
            result,
            ref steps,
            ..
        } = plan.bodies[id]
        else {
            continue;
        };
        let ([input], true) = (&plan.nodes[result].inputs[..], steps.is_empty()) else {
            continue;
        };
        let Supply::Leaf(leaf) = &input.supply else {
            continue;
        };
        let held = plan.held(leaf).0;
        let is_whole =
            plan.nodes[closure].outputs[0].ty.args[0] == input.ty && leaf.wanted == Form::PLAIN;
        if is_whole
            && leaf.dispatch == super::Dispatch::Concrete
            && held.borrow.is_none()
            && held.holder != Holder::Rc
        {
            let mut inputs = std::mem::take(&mut plan.nodes[result].inputs);
            inputs[0]
                .supply
                .each_mut(&mut |leaf| leaf.wanted = Form::owned(Holder::Arc));
            plan.nodes[closure].inputs = inputs;
            plan.nodes[closure].kind = NodeKind::BuiltLazy;
        }
    }
}
