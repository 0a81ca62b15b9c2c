//! The stage as a whole.

use super::{duplicates, omissions, question::Probes, subjects::Questioner, suspicions};
use crate::{errors::Diagnostic, resolve::Graph};

/// What cannot be asked, but must be known, is an error.
pub fn probes(graph: &Graph, errors: &mut Vec<Diagnostic>) -> Probes {
    let mut questioner = Questioner::new(graph);
    for contest in graph.findings.contests.values() {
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
    let is_unbuilt = |&id: &_| {
        questioner.built[id].is_none()
            && graph.offers.listed[id].set.is_none()
            && graph.offers.listed[id].callee.written.is_some()
    };
    Probes {
        unbuilt: graph.offers.listed.ids().filter(is_unbuilt).collect(),
        ..questioner.probes
    }
}
