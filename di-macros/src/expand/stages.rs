//! From an injector's model to its plan.

use crate::errors::Diagnostic;
use crate::model::Injector;
use crate::plan::{Plan, plan};
use crate::probes::{Probes, probes};
use crate::resolve::{ResultReading, may_return_whole_result, resolve};
use crate::verify::{Doubts, broken_law, doubts, unused_entries};

pub struct Planned {
    pub plan: Plan,
    pub probes: Probes,
    pub doubts: Doubts,
}

/// The errors are none if all the mistakes are in items that have reported them already.
pub fn plan_injector(injector: &Injector) -> Result<Planned, Vec<Diagnostic>> {
    if may_return_whole_result(injector)
        && let Ok(planned) = attempt(injector, ResultReading::Whole)
    {
        return Ok(planned);
    }
    attempt(injector, ResultReading::Unwrapped)
}

fn attempt(injector: &Injector, reading: ResultReading) -> Result<Planned, Vec<Diagnostic>> {
    let mut errors = Vec::new();
    let Some(graph) = resolve(injector, reading, &mut errors) else {
        return Err(errors);
    };
    let probes = probes(&graph, &mut errors);
    errors.extend(unused_entries(&graph, &probes.unprovable));
    let plan = plan(&graph, &mut errors);
    if !errors.is_empty() || graph.listing.has_broken_entry {
        return Err(errors);
    }
    if let Some(bug) = broken_law(&plan) {
        return Err(vec![bug]);
    }
    Ok(Planned {
        doubts: doubts(&graph, &plan),
        plan,
        probes,
    })
}
