//! The stage as a whole.

use super::check;
use super::concurrent::{Schedule, schedule};
use super::conditions::{Conditions, conditions};
use super::demands::{Demands, demands};
use super::lower::lower;
use super::order::order;
use super::ownership::{Ownership, ownership};
use crate::errors::Diagnostic;
use crate::graph::Flow;
use crate::resolve::Graph;

/// All that `emit` needs to know.
pub struct Plan {
    /// The graph's nodes under their own ids, and more. Each body's steps are in order.
    pub flow: Flow,
    pub conditions: Conditions,
    pub ownership: Ownership,
    pub demands: Demands,
    pub schedule: Option<Schedule>,
}

/// After a mistake, the plan is good only for finding more.
pub fn plan(graph: &Graph, errors: &mut Vec<Diagnostic>) -> Plan {
    let (injector, resolved) = (graph.injector, &graph.flow);
    check::signatures(injector, resolved, errors);
    check::forms(resolved, errors);
    let conditions = conditions(resolved);
    let order = order(resolved, &conditions, errors);
    let (flow, conditions) = lower(resolved, conditions, order, injector.is_concurrent, errors);
    let ownership = ownership(injector, &flow, &conditions, errors);
    check::lending(&flow, errors);
    check::environment(injector, &flow, errors);
    let demands = demands(injector, &flow, &ownership.clones);
    let (schedule, ownership) = if injector.is_concurrent && errors.is_empty() {
        let (schedule, ownership) = schedule(resolved, &flow, &conditions, ownership, errors);
        (Some(schedule), ownership)
    } else {
        (None, ownership)
    };
    Plan {
        flow,
        conditions,
        ownership,
        demands,
        schedule,
    }
}
