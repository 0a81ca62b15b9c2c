//! Effects keep their order among themselves, and against every other taker of what they take.
//!
//! This reads the graph from before lowering, so the form in which a value is taken changes nothing.

use crate::{
    graph::{BodyId, BodyKind, Flow, NodeId, NodeKind, Place, UseId},
    model::Table,
};

/// Pairs of a step and one that it must wait for. `steps` are the injector's, in order.
pub fn effect_waits(resolved: &Flow, steps: &[NodeId]) -> Vec<(NodeId, NodeId)> {
    if resolved.effects.is_empty() {
        return Vec::new();
    }
    let mut is_effect = resolved.nodes.with_each(false);
    resolved
        .effects
        .iter()
        .for_each(|&effect| is_effect[effect] = true);
    let mut waits = Vec::new();
    // For each node, the effects so far that take from it, and its other takers.
    let mut taken: Table<NodeId, [Vec<(NodeId, &Place)>; 2]> =
        resolved.nodes.with_each(Default::default());
    let mut last_effect = None;
    for &step in steps
        .iter()
        .filter(|&&step| resolved.nodes.get(step).is_some())
    {
        let uses = resolved
            .reach(step)
            .into_iter()
            .filter_map(|(_, used)| used);
        for place in uses.flat_map(|used| places_behind(resolved, used)) {
            let [effects, others] = &mut taken[place.source];
            let overlaps = |(_, other): &(NodeId, &Place)| other.overlaps(place);
            if is_effect[step] {
                waits.extend(
                    others
                        .extract_if(.., |other| overlaps(other))
                        .map(|(other, _)| (step, other)),
                );
                effects.push((step, place));
            } else {
                waits.extend(
                    effects
                        .iter()
                        .rfind(|effect| overlaps(effect))
                        .map(|&(effect, _)| (step, effect)),
                );
                others.push((step, place));
            }
        }
        if is_effect[step] {
            waits.extend(last_effect.replace(step).map(|earlier| (step, earlier)));
        }
    }
    waits
}

/// The use's place and, if that only holds other values, theirs.
fn places_behind(flow: &Flow, used: UseId) -> Vec<&Place> {
    let place = &flow.uses[used].place;
    let holder = match flow.nodes[place.source].kind {
        NodeKind::Hold | NodeKind::Collection(_) | NodeKind::BuiltLazy => Some(place.source),
        NodeKind::Closure(body) => {
            Some(flow.bodies[body].result).filter(|_| flow.bodies[body].kind == BodyKind::Lazy)
        }
        _ => None,
    };
    let held = holder
        .into_iter()
        .flat_map(|holder| &flow.nodes[holder].uses)
        .flat_map(|&inner| places_behind(flow, inner));
    held.filter(|held| flow.nodes[held.source].body == BodyId::injector())
        .chain([place])
        .collect()
}
