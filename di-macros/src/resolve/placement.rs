//! Decides in which body each node is built: the innermost one around all its takers.

use super::recipe::ScopeId;
use crate::{
    graph::{Body, BodyId, BodyKind, Dispatch, Flow, NodeId, NodeKind, Supply},
    model::{Form, Holder, Table},
};

/// A flow without bodies. Each node comes after all that it takes from.
pub struct Draft {
    pub flow: Flow,
    pub lifetimes: Table<NodeId, Lifetime>,
    pub result: NodeId,
}

pub struct Lifetime {
    /// The outermost scope that the node can be built in.
    pub scope: ScopeId,
    /// It is built wherever its one taker is.
    pub is_transient: bool,
    /// If it is a closure, its body's result.
    pub result: Option<NodeId>,
}

pub fn place(
    Draft {
        mut flow,
        lifetimes,
        result,
    }: Draft,
) -> Flow {
    flow.bodies.push(Body {
        kind: BodyKind::Injector,
        closure: None,
        result,
        steps: Vec::new(),
    });
    let mut scopes: Table<BodyId, ScopeId> = Table::from_iter([ScopeId::outermost()]);
    let mut homes: Table<NodeId, Option<BodyId>> = flow.nodes.with_each(None);
    for &root in flow.effects.iter().chain([&result]) {
        homes[root] = Some(BodyId::injector());
    }
    // Takers come first, so each node's home is final when it is reached.
    for id in flow.nodes.ids().rev() {
        let Some(home) = homes[id] else { continue };
        flow.nodes[id].body = home;
        if let Some((result, kind)) = lifetimes[id]
            .result
            .and_then(|result| Some((result, BodyKind::of(&flow.nodes[id].outputs[0].core)?)))
        {
            homes[result] = Some(flow.bodies.push(Body {
                kind,
                closure: Some(id),
                result,
                steps: Vec::new(),
            }));
            scopes.push(if kind.is_factory() {
                lifetimes[result].scope
            } else {
                scopes[home]
            });
        }
        for (source, _) in flow.sources(id) {
            let is_eager = flow.nodes[source].is_given() || flow.is_value(source);
            let fits = |&body: &BodyId| {
                lifetimes[source].is_transient
                    || (scopes[body] == lifetimes[source].scope
                        && !(is_eager && flow.bodies[body].kind == BodyKind::Lazy))
            };
            let wanted = flow.enclosing(home).find(fits).unwrap_or_default();
            let around_both = |earlier| {
                flow.enclosing(wanted)
                    .find(|&body| flow.enclosing(earlier).any(|other| other == body))
            };
            homes[source] = homes[source].map_or(Some(wanted), around_both);
        }
    }
    for (id, home) in homes.iter().filter_map(|(id, home)| Some((id, (*home)?))) {
        if flow.bodies[home].result != id {
            flow.bodies[home].steps.push(id);
        }
    }
    keep_deferring_bodies(flow)
}

/// A `Lazy<T>` whose `T` is built anyway has nothing to defer. It shares the value, and needs no body.
fn keep_deferring_bodies(mut flow: Flow) -> Flow {
    for body in std::mem::take(&mut flow.bodies).values() {
        if share_built_value(&mut flow, body) {
            continue;
        }
        let id = flow.bodies.push(body.clone());
        for &node in body.steps.iter().chain([&body.result]) {
            flow.nodes[node].body = id;
        }
        if let Some(closure) = body.closure {
            flow.nodes[closure].kind = NodeKind::Closure(id);
        }
    }
    flow
}

/// Returns whether the body's closure has become a `BuiltLazy`.
fn share_built_value(flow: &mut Flow, body: &Body) -> bool {
    let (Some(closure), BodyKind::Lazy, [], [input]) = (
        body.closure,
        body.kind,
        &body.steps[..],
        &flow.nodes[body.result].inputs[..],
    ) else {
        return false;
    };
    let Supply::Take(id) = input.supply else {
        return false;
    };
    let (used, held) = (&flow.uses[id], flow.held(&flow.uses[id].place).0);
    let is_whole =
        flow.nodes[closure].outputs[0].core.args[0] == input.ty && used.want.form == Form::PLAIN;
    let can_share = is_whole
        && used.want.dispatch() == Dispatch::Concrete
        && held.is_owned()
        && held.holder != Holder::Rc;
    if can_share {
        let inputs = vec![input.clone()];
        (flow.uses[id].taker, flow.uses[id].want.form) = (closure, Form::owned(Holder::Arc));
        let node = &mut flow.nodes[closure];
        (node.kind, node.inputs, node.uses) = (NodeKind::BuiltLazy, inputs, vec![id]);
    }
    can_share
}
