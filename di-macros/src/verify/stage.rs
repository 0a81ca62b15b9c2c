//! All the warnings about one injector.

use super::{collections, effects, idle, names};
use crate::{errors::Diagnostic, model::ListedId, plan::Plan, resolve::Graph};

#[derive(Default)]
pub struct Doubts {
    pub warnings: Vec<Diagnostic>,
    /// rustc has words of its own for these.
    pub untaken_arguments: Vec<ListedId>,
}

pub fn doubts(graph: &Graph, plan: &Plan) -> Doubts {
    let Graph {
        injector,
        offers,
        findings,
        ..
    } = graph;
    if injector.allows_unused {
        return Doubts::default();
    }
    let is_untaken = |&id: &ListedId| {
        offers.listed[id].roles.is_offered
            && !findings.is_used[id]
            && !offers.overridden.contains(&id)
    };
    Doubts {
        warnings: [
            names::doubts(graph),
            effects::doubts(graph, plan),
            idle::doubts(graph),
            collections::doubts(graph),
        ]
        .concat(),
        untaken_arguments: offers
            .listed
            .ids()
            .take(injector.arguments.len())
            .filter(is_untaken)
            .collect(),
    }
}
