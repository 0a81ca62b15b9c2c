//! A value is changed through `&mut` only before any other taker sees it.

use crate::{
    errors::{Diagnostic, Ownership},
    graph::{Flow, NodeId, UsesBySource},
};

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
    for (source, uses) in by_source.iter() {
        let home = flow.nodes[source].body;
        // A change from inside a closure is refused when that captures the value.
        for &id in uses
            .iter()
            .filter(|&&id| flow.uses[id].is_mut() && flow.nodes[flow.uses[id].taker].body == home)
        {
            let mutation = &flow.uses[id];
            let others = uses
                .iter()
                .filter(|&&other| other != id)
                .map(|&other| &flow.uses[other]);
            for other in others.filter(|other| {
                other.place.overlaps(&mutation.place) && !flow.is_value(other.taker)
            }) {
                let (ty, mutator, spot) = (
                    flow.held(&mutation.place).1.clone(),
                    flow.taker(mutation),
                    flow.input(mutation).spot,
                );
                let is_kept = other.taker != mutation.taker;
                if !is_kept || flow.keeps(mutation) {
                    errors.push(
                        Ownership::MutatedAndTaken {
                            ty,
                            mutator,
                            other: flow.taker(other),
                            is_kept,
                        }
                        .at(spot),
                    );
                    break;
                }
                if !other.is_mut() {
                    let error = Ownership::MutatedTooLate {
                        ty,
                        mutator,
                        other: flow.taker(other),
                    }
                    .at(spot);
                    waits.push(Wait {
                        later: flow.lifted(other.taker, home),
                        mutator: mutation.taker,
                        error,
                    });
                }
            }
        }
    }
    waits
}
