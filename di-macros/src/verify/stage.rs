//! All the warnings about one injector.

use super::{collections, effects, idle, names};
use crate::errors::Diagnostic;
use crate::model::{Id, ListedId};
use crate::plan::Plan;
use crate::resolve::Graph;

#[derive(Default)]
pub struct Doubts {
    pub warnings: Vec<Diagnostic>,
    /// rustc has words of its own for these.
    pub untaken_arguments: Vec<ListedId>,
}

pub fn doubts(graph: &Graph, plan: &Plan) -> Doubts {
    let (offers, mut doubts) = (&graph.offers, Doubts::default());
    if graph.injector.allows_unused {
        return doubts;
    }
    doubts.warnings = [
        names::doubts(graph),
        effects::doubts(graph, plan),
        idle::doubts(graph),
        collections::doubts(graph),
    ]
    .concat();
    for at in 0..graph.injector.arguments.len() {
        let id = ListedId::new(at);
        let is_taken = graph.findings.is_used[id] || offers.is_overridden[id];
        if offers.listed[id].roles.is_offered && !is_taken {
            doubts.untaken_arguments.push(id);
        }
    }
    doubts
}
