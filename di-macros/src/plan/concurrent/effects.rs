//! Effects keep their order among themselves, and against every other taker of what they take.
//!
//! This reads the graph from before lowering, so the form in which a value is taken changes nothing.

use crate::graph::{BodyKind, Flow, NodeId, NodeKind, Place, UseId};
use crate::model::Table;

/// Notes whom each step must wait for. `steps` are the injector's, in order.
pub fn add_effect_waits(resolved: &Flow, steps: &[NodeId], waits: &mut Table<NodeId, Vec<NodeId>>) {
    let mut is_effect = resolved.nodes.with_each(false);
    for &effect in &resolved.effects {
        is_effect[effect] = true;
    }
    // For each node, the effects so far that take from it, and its other takers.
    let mut effects: Table<NodeId, Vec<(NodeId, &Place)>> = resolved.nodes.with_each(Vec::new());
    let (mut others, mut last_effect) = (effects.clone(), None);
    for &step in steps {
        if resolved.effects.is_empty() || resolved.nodes.get(step).is_none() {
            continue;
        }
        let mut places = Vec::new();
        for (_, used) in resolved.reach(step) {
            if let Some(used) = used {
                add_places_behind(resolved, used, &mut places);
            }
        }
        for &place in &places {
            if is_effect[step] {
                others[place.source].retain(|&(other, taken)| {
                    if taken.overlaps(place) {
                        waits[step].push(other);
                    }
                    !taken.overlaps(place)
                });
                effects[place.source].push((step, place));
            } else {
                let last = effects[place.source]
                    .iter()
                    .rfind(|(_, taken)| taken.overlaps(place));
                waits[step].extend(last.map(|&(effect, _)| effect));
                others[place.source].push((step, place));
            }
        }
        if is_effect[step] {
            waits[step].extend(last_effect.replace(step));
        }
    }
}

/// The use's place and, if that only holds other values, theirs.
fn add_places_behind<'a>(flow: &'a Flow, used: UseId, places: &mut Vec<&'a Place>) {
    let place = &flow.uses[used].place;
    let source = &flow.nodes[place.source];
    let held = match source.kind {
        NodeKind::Hold | NodeKind::Collection(_) | NodeKind::BuiltLazy => &source.uses[..],
        NodeKind::Closure(body) if flow.bodies[body].kind == BodyKind::Lazy => {
            &flow.nodes[flow.bodies[body].result].uses
        }
        _ => &[],
    };
    for &inner in held {
        add_places_behind(flow, inner, places);
    }
    if source.body.is_injector() {
        places.push(place);
    }
}
