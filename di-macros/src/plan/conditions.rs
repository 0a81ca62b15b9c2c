//! Which nodes only some arms of a `bind … = match` need.
//!
//! Such a node keeps its place in the one order, under a condition. Nesting it in its arm would
//! build it twice if two matches need it.

use crate::graph::{BodyId, Flow, Guard, NodeId, NodeKind, Use};
use crate::model::{Table, sorted};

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
        let (ours, theirs) = (self.guards_of(ours), self.guards_of(theirs));
        let excludes = |our: &Guard| {
            theirs
                .iter()
                .all(|it| it.selector == our.selector && it.arm != our.arm)
        };
        !ours.is_empty() && !theirs.is_empty() && ours.iter().all(excludes)
    }

    /// All that `guards` depend on.
    fn selectors_in(&self, guards: &[Guard]) -> Vec<NodeId> {
        let mut selectors = Vec::new();
        for guard in guards {
            selectors.push(guard.selector);
            if let Some(asker) = guard.asker {
                selectors.append(&mut self.selectors_in(&self.guards[asker]));
            }
        }
        selectors
    }

    fn guards_of<'a>(&'a self, used: &'a Use) -> &'a [Guard] {
        match &used.guard {
            Some(_) => used.guard.as_slice(),
            None => &self.guards[used.taker],
        }
    }
}

pub fn conditions(flow: &Flow) -> Conditions {
    let mut conditions = Conditions {
        guards: flow.nodes.with_each(Vec::new()),
        selectors: flow.nodes.with_each(Vec::new()),
    };
    let built = flow.built();
    if !built.iter().any(|&node| flow.nodes[node].is_selector()) {
        return conditions;
    }
    // `None` until a taker is met; empty once one always needs it.
    let mut needed: Table<NodeId, Option<Vec<Guard>>> = flow.nodes.with_each(None);
    for &effect in &flow.effects {
        needed[effect] = Some(Vec::new());
    }
    let (mut below, is_shared) = (
        flow.nodes.with_each(None),
        have_several_takers(flow, &built),
    );
    for &id in sorted(&built).iter().rev() {
        let mut guards = needed[id].take().unwrap_or_default();
        let mut is_below = |selector: NodeId| {
            selector >= id && below[selector].get_or_insert_with(|| built_from(flow, selector))[id]
        };
        // A selector cannot decide on what it is built from; that is needed whenever the selector is.
        while let Some(at) = guards.iter().position(|guard| is_below(guard.selector)) {
            match &conditions.guards[guards.swap_remove(at).selector][..] {
                [] => guards.clear(),
                outer => guards.extend(outer.iter().map(|&it| Guard { asker: None, ..it })),
            }
        }
        if !flow.nodes[id].is_given() && are_visible(flow, &guards, flow.nodes[id].body) {
            let own = &mut conditions.guards[id];
            for guard in &guards {
                if let Err(at) = own.binary_search(guard) {
                    own.insert(at, *guard);
                }
            }
        }
        let mut selectors = conditions.selectors_in(&conditions.guards[id]);
        for (source, used) in flow.sources(id) {
            let guard = used.and_then(|used| flow.uses[used].guard);
            let home = flow.nodes[source].body;
            let mut guards = when_needed(flow, &conditions, id, home, guard);
            // Who asks matters only for a transient in an arm, which is built for each asker of the match.
            for guard in &mut guards {
                let selectors = conditions.selectors_in(&[*guard]);
                let can_tell = selectors.iter().all(|&it| is_visible(flow, it, home));
                if is_shared[source] || !is_shared[guard.selector] || !can_tell {
                    guard.asker = None;
                }
            }
            match &mut needed[source] {
                Some(known) if !known.is_empty() && !guards.is_empty() => known.append(&mut guards),
                Some(known) => known.clear(),
                unmet => *unmet = Some(guards),
            }
            if used.is_none() {
                selectors.push(source);
            }
        }
        for selector in selectors {
            conditions.selectors[flow.lifted(id, flow.nodes[selector].body)].push(selector);
        }
    }
    conditions
}

fn have_several_takers(flow: &Flow, built: &[NodeId]) -> Table<NodeId, bool> {
    let (mut first, mut several) = (flow.nodes.with_each(None), flow.nodes.with_each(false));
    for &taker in built {
        for (source, _) in flow.sources(taker) {
            several[source] |= *first[source].get_or_insert(taker) != taker;
        }
    }
    several
}

fn is_visible(flow: &Flow, selector: NodeId, body: BodyId) -> bool {
    flow.enclosing(body).contains(&flow.nodes[selector].body)
}

/// Whether there are guards, and `body` can evaluate them.
fn are_visible(flow: &Flow, guards: &[Guard], body: BodyId) -> bool {
    !guards.is_empty() && guards.iter().all(|it| is_visible(flow, it.selector, body))
}

/// When `taker` needs something of the body `home`, in terms that this body can evaluate.
fn when_needed(
    flow: &Flow,
    conditions: &Conditions,
    taker: NodeId,
    home: BodyId,
    guard: Option<Guard>,
) -> Vec<Guard> {
    // The taker, or else the innermost closure around it, if `home` can tell when that is built.
    let mut asker = Some(taker);
    while let Some(node) = asker
        && !are_visible(flow, &conditions.guards[node], home)
    {
        let is_inside = flow.nodes[node].body != home;
        asker = flow.body_of(node).closure.filter(|_| is_inside);
    }
    match (guard, asker) {
        (Some(guard), _) if is_visible(flow, guard.selector, home) => {
            vec![Guard { asker, ..guard }]
        }
        (_, Some(asker)) => conditions.guards[asker].clone(),
        (_, None) => Vec::new(),
    }
}

/// Marks `node` and all that it is built from.
fn built_from(flow: &Flow, node: NodeId) -> Table<NodeId, bool> {
    let mut marks = flow.nodes.with_each(false);
    flow.mark_with_sources(&mut marks, vec![node], |flow, node| {
        match flow.nodes[node].kind {
            NodeKind::Closure(body) => vec![(flow.bodies[body].result, None)],
            _ => flow.sources(node),
        }
    });
    marks
}
