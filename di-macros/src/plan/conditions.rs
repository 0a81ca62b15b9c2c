//! Which nodes only some arms of a `bind … = match` need.
//!
//! Such a node keeps its place in the one order, under a condition. Nesting it in its arm would
//! build it twice if two matches need it.

use crate::{
    graph::{BodyId, Flow, Guard, NodeId, NodeKind, Use},
    model::Table,
};
use std::collections::HashMap;

pub struct Conditions {
    /// A node is built if one of its guards holds; always, if it has none.
    pub guards: Table<NodeId, Vec<Guard>>,
    /// The selectors that must be there first. They are numbers, which closures copy for themselves.
    pub selectors: Table<NodeId, Vec<NodeId>>,
}

impl Conditions {
    pub fn is_conditional(&self, node: NodeId) -> bool {
        !self.guards[node].is_empty()
    }

    /// Whether no run of the body reaches both uses.
    pub fn are_exclusive(&self, ours: &Use, theirs: &Use) -> bool {
        let [ours, theirs] = [ours, theirs].map(|used| {
            if used.guard.is_some() {
                used.guard.as_slice()
            } else {
                &self.guards[used.taker]
            }
        });
        let excludes = |our: &Guard| {
            theirs
                .iter()
                .all(|their| our.selector == their.selector && our.arm != their.arm)
        };
        !ours.is_empty() && !theirs.is_empty() && ours.iter().all(excludes)
    }
}

pub fn conditions(flow: &Flow) -> Conditions {
    let mut conditions = Conditions {
        guards: flow.nodes.with_each(Vec::new()),
        selectors: flow.nodes.with_each(Vec::new()),
    };
    let mut built = flow.built();
    if !built.iter().any(|&node| flow.nodes[node].is_selector()) {
        return conditions;
    }
    built.sort_unstable();
    // `None` until a taker is met; empty once one always needs it.
    let mut needed: Table<NodeId, Option<Vec<Guard>>> = flow.nodes.with_each(None);
    flow.effects
        .iter()
        .for_each(|&effect| needed[effect] = Some(Vec::new()));
    let mut below = HashMap::new();
    for &id in built.iter().rev() {
        let mut guards = needed[id].take().unwrap_or_default();
        let mut is_below = |selector: NodeId| {
            selector >= id
                && below
                    .entry(selector)
                    .or_insert_with(|| built_from(flow, selector))[id]
        };
        // A selector cannot decide on what it is built from; that is needed whenever the selector is.
        while let Some(at) = guards.iter().position(|guard| is_below(guard.selector)) {
            match &conditions.guards[guards.swap_remove(at).selector][..] {
                [] => guards.clear(),
                outer => guards.extend(outer),
            }
        }
        if !flow.nodes[id].is_given()
            && guards
                .iter()
                .all(|guard| is_visible(flow, guard, flow.nodes[id].body))
        {
            guards.sort_unstable();
            guards.dedup();
            conditions.guards[id] = guards;
        }
        let sources = flow.sources(id);
        for &(source, used) in &sources {
            let guards = when_needed(
                flow,
                &conditions,
                id,
                source,
                used.and_then(|used| flow.uses[used].guard),
            );
            match &mut needed[source] {
                Some(known) if !known.is_empty() && !guards.is_empty() => known.extend(guards),
                Some(known) => known.clear(),
                unmet => *unmet = Some(guards),
            }
        }
        let choices = sources
            .iter()
            .filter(|(_, used)| used.is_none())
            .map(|&(selector, _)| selector);
        for selector in conditions.guards[id]
            .iter()
            .map(|guard| guard.selector)
            .chain(choices)
        {
            conditions.selectors[flow.lifted(id, flow.nodes[selector].body)].push(selector);
        }
    }
    conditions
}

fn is_visible(flow: &Flow, guard: &Guard, body: BodyId) -> bool {
    flow.enclosing(body)
        .any(|body| body == flow.nodes[guard.selector].body)
}

/// When `taker` needs `source`, in terms that the source's body can evaluate.
fn when_needed(
    flow: &Flow,
    conditions: &Conditions,
    mut taker: NodeId,
    source: NodeId,
    guard: Option<Guard>,
) -> Vec<Guard> {
    let home = flow.nodes[source].body;
    if let Some(guard) = guard.filter(|guard| is_visible(flow, guard, home)) {
        return vec![guard];
    }
    loop {
        let (guards, body) = (&conditions.guards[taker], flow.nodes[taker].body);
        if !guards.is_empty() && guards.iter().all(|guard| is_visible(flow, guard, home)) {
            return guards.clone();
        }
        match flow.bodies[body].closure.filter(|_| body != home) {
            Some(closure) => taker = closure,
            None => return Vec::new(),
        }
    }
}

/// Marks `node` and all that it is built from.
fn built_from(flow: &Flow, node: NodeId) -> Table<NodeId, bool> {
    let (mut marked, mut pending) = (flow.nodes.with_each(false), vec![node]);
    while let Some(node) = pending.pop() {
        if !std::mem::replace(&mut marked[node], true) {
            pending.extend(flow.sources(node).iter().map(|&(source, _)| source));
            if let NodeKind::Closure(body) = flow.nodes[node].kind {
                pending.push(flow.bodies[body].result);
            }
        }
    }
    marked
}
