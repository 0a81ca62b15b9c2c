//! A value is changed through `&mut` only before any other taker sees it.

use crate::errors::{Diagnostic, Ownership};
use crate::graph::{Flow, NodeId, UsesBySource};

/// `later` must wait for `mutator`.
pub struct Wait {
    pub later: NodeId,
    pub mutator: NodeId,
    /// For the case that it cannot.
    pub error: Diagnostic,
}

pub fn mutations_first(
    flow: &Flow,
    by_source: &UsesBySource,
    errors: &mut Vec<Diagnostic>,
) -> Vec<Wait> {
    let mut waits = Vec::new();
    for uses in by_source.values() {
        for &id in uses {
            let (change, home) = (&flow.uses[id], flow.nodes[flow.uses[id].place.source].body);
            // A change from inside a closure is refused when that captures the value.
            if !change.is_mut() || flow.body_taking(change) != home {
                continue;
            }
            for &other_id in uses {
                let rival = &flow.uses[other_id];
                if other_id == id
                    || !rival.place.overlaps(&change.place)
                    || flow.is_value(rival.taker)
                {
                    continue;
                }
                let (ty, spot) = (flow.held(&change.place).1.clone(), flow.input(change).spot);
                let (mutator, other) = (flow.taker(change), flow.taker(rival));
                let is_kept = rival.taker != change.taker;
                if !is_kept || flow.keeps(change) {
                    errors.push(
                        Ownership::MutatedAndTaken {
                            ty,
                            mutator,
                            other,
                            is_kept,
                        }
                        .at(spot),
                    );
                    break;
                } else if !rival.is_mut() {
                    waits.push(Wait {
                        later: flow.lifted(rival.taker, home),
                        mutator: change.taker,
                        error: Ownership::MutatedTooLate { ty, mutator, other }.at(spot),
                    });
                }
            }
        }
    }
    waits
}
