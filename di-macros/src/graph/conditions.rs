//! Which nodes only some arms of a `bind … = match` need.
//!
//! Such a node keeps its place in the one order, under a condition. Nesting it in its arm would
//! build it twice if two matches need it.

use super::{Guard, NodeId, NodeKind, Plan};
use crate::lean::{HashMap, LeanCollect, LeanExtend, insert_sorted, sort_by_rank};

pub fn assign(plan: &mut Plan) {
    if !plan
        .in_order()
        .any(|node| matches!(plan.nodes[node].kind, NodeKind::Selector(_)))
    {
        return;
    }
    let mut live: Vec<NodeId> = plan.in_order().lean_collect();
    sort_by_rank(&mut live, &|&node| usize::MAX - node);
    // `None` until a taker is met; empty once one always needs it.
    let mut needed: Vec<Option<Vec<Guard>>> = vec![None; plan.nodes.len()];
    plan.effects
        .iter()
        .for_each(|&effect| needed[effect] = Some(Vec::new()));
    let mut below: HashMap<NodeId, Vec<bool>> = HashMap::default();
    for id in live {
        let mut condition = needed[id].take().unwrap_or_default();
        let mut is_below = |selector: NodeId| {
            selector >= id && below.or_insert_with(selector, || needs_of(plan, selector))[id]
        };
        // A selector cannot decide on what it is built from; that is needed whenever the selector is.
        while let Some(at) = condition.iter().position(|guard| is_below(guard.selector)) {
            match &plan.nodes[condition.swap_remove(at).selector].condition[..] {
                [] => condition.clear(),
                outer => condition.extend(outer),
            }
        }
        let is_visible = |guard: &Guard| {
            plan.enclosing(plan.nodes[id].body)
                .any(|body| body == plan.nodes[guard.selector].body)
        };
        if plan.nodes[id].is_given() || !condition.iter().all(is_visible) {
            condition.clear();
        }
        for guard in condition {
            insert_sorted(&mut plan.nodes[id].condition, guard);
        }
        let mut need = |source: NodeId, guard: Option<Guard>| {
            let guards = guards_of(plan, id, source, guard);
            match &mut needed[source] {
                Some(known) if !known.is_empty() && !guards.is_empty() => known.lean_extend(guards),
                Some(known) => known.clear(),
                unmet => *unmet = Some(guards),
            }
        };
        plan.each_use(id, &mut |used| need(used.leaf.source, used.guard));
        plan.nodes[id].each_source(&mut |source| {
            if matches!(plan.nodes[source].kind, NodeKind::Selector(_)) {
                need(source, None);
            }
        });
    }
}

/// When `taker` needs `source`, in terms that the source's body can evaluate.
fn guards_of(plan: &Plan, mut taker: NodeId, source: NodeId, guard: Option<Guard>) -> Vec<Guard> {
    let home = plan.nodes[source].body;
    let is_visible = |guard: &Guard| {
        plan.enclosing(home)
            .any(|body| body == plan.nodes[guard.selector].body)
    };
    if let Some(guard) = guard.filter(is_visible) {
        return vec![guard];
    }
    loop {
        let node = &plan.nodes[taker];
        if !node.condition.is_empty() && node.condition.iter().all(is_visible) {
            return node.condition.clone();
        }
        match plan.bodies[node.body].closure.filter(|_| node.body != home) {
            Some(closure) => taker = closure,
            None => return Vec::new(),
        }
    }
}

/// Marks `node` and all that it is built from.
fn needs_of(plan: &Plan, node: NodeId) -> Vec<bool> {
    let (mut marked, mut pending) = (vec![false; plan.nodes.len()], vec![node]);
    while let Some(node) = pending.pop() {
        if !std::mem::replace(&mut marked[node], true) {
            plan.nodes[node].each_source(&mut |source| pending.push(source));
            if matches!(plan.nodes[node].kind, NodeKind::Closure(_)) {
                pending.push(plan.bodies[plan.body_of(node)].result);
            }
        }
    }
    marked
}
