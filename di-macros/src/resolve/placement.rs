//! Decides in which body each node is built: the innermost one around all its takers.

use super::recipe::ScopeId;
use crate::graph::{Body, BodyId, BodyKind, Dispatch, Flow, NodeId, NodeKind, Supply};
use crate::model::{Form, Holder, Table};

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

pub fn place(draft: Draft) -> Flow {
    let (mut flow, lifetimes) = (draft.flow, draft.lifetimes);
    let mut homes: Table<NodeId, Option<BodyId>> = flow.nodes.with_each(None);
    let mut scopes: Table<BodyId, ScopeId> = Table::default();
    homes[draft.result] = Some(add_body(&mut flow, BodyKind::Injector, None, draft.result));
    scopes.push(ScopeId::outermost());
    for &effect in &flow.effects {
        homes[effect] = Some(BodyId::injector());
    }
    // Takers come first, so each node's home is final when it is reached.
    for id in flow.nodes.ids().rev() {
        let Some(home) = homes[id] else { continue };
        flow.nodes[id].body = home;
        if let Some(result) = lifetimes[id].result
            && let Some(kind) = BodyKind::of(&flow.nodes[id].outputs[0].core)
        {
            homes[result] = Some(add_body(&mut flow, kind, Some(id), result));
            scopes.push(match kind {
                BodyKind::Lazy => scopes[home],
                _ => lifetimes[result].scope,
            });
        }
        let enclosing = flow.enclosing(home);
        for (source, _) in flow.sources(id) {
            // Without closures there is one body.
            if flow.bodies.len() == 1 {
                homes[source] = Some(home);
                continue;
            }
            let is_eager = flow.nodes[source].is_given() || flow.is_value(source);
            let fits = |&body: &BodyId| {
                let is_too_late = is_eager && flow.bodies[body].kind == BodyKind::Lazy;
                lifetimes[source].is_transient
                    || (scopes[body] == lifetimes[source].scope && !is_too_late)
            };
            let innermost = enclosing
                .iter()
                .position(fits)
                .unwrap_or(enclosing.len() - 1);
            let earlier = flow.enclosing(homes[source].unwrap_or(home));
            homes[source] = enclosing[innermost..]
                .iter()
                .find(|it| earlier.contains(it))
                .copied();
        }
    }
    for id in homes.ids() {
        if let Some(home) = homes[id]
            && flow.bodies[home].result != id
        {
            flow.bodies[home].steps.push(id);
        }
    }
    keep_deferring_bodies(flow)
}

fn add_body(flow: &mut Flow, kind: BodyKind, closure: Option<NodeId>, result: NodeId) -> BodyId {
    flow.bodies.push(Body {
        kind,
        closure,
        result,
        steps: Vec::new(),
    })
}

/// A `Lazy<T>` whose `T` is built anyway has nothing to defer. It shares the value, and needs no body.
fn keep_deferring_bodies(mut flow: Flow) -> Flow {
    for body in std::mem::take(&mut flow.bodies).values() {
        if share_built_value(&mut flow, body) {
            continue;
        }
        let id = flow.bodies.push(body.clone());
        for node in body.nodes() {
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
    let inputs = &flow.nodes[body.result].inputs[..];
    let (Some(closure), BodyKind::Lazy, [], [input]) =
        (body.closure, body.kind, &body.steps[..], inputs)
    else {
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
