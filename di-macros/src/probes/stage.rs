//! The stage as a whole.

use super::question::Probes;
use super::subjects::Questioner;
use super::{duplicates, omissions, suspicions};
use crate::errors::Diagnostic;
use crate::graph::Listed;
use crate::resolve::Graph;

/// What cannot be asked, but must be known, is an error.
pub fn probes(graph: &Graph, errors: &mut Vec<Diagnostic>) -> Probes {
    let mut questioner = Questioner::new(graph);
    for contest in graph.findings.contests() {
        errors.extend(duplicates::contest(&mut questioner, contest).err());
        questioner.end_group();
    }
    duplicates::instances(&mut questioner);
    questioner.end_group();
    omissions::needs(&mut questioner);
    omissions::idle_decorators(&mut questioner);
    questioner.end_group();
    omissions::dropped_values(&mut questioner);
    suspicions::hidden_effects(&mut questioner);
    for id in graph.offers.listed.ids() {
        let Listed { set, callee, .. } = &graph.offers.listed[id];
        if questioner.built[id].is_none() && set.is_none() && callee.written.is_some() {
            questioner.probes.unbuilt.push(id);
        }
    }
    questioner.probes
}
