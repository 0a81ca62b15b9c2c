//! The pass as a whole.

use super::capture::capture;
use super::lowering::Lowering;
use super::reform::reform;
use crate::errors::Diagnostic;
use crate::graph::Flow;
use crate::plan::conditions::Conditions;
use crate::plan::order::Order;

/// Gives the flow with its new steps, each body in order, and the conditions with theirs.
pub fn lower(
    resolved: &Flow,
    conditions: Conditions,
    order: Order,
    is_concurrent: bool,
    errors: &mut Vec<Diagnostic>,
) -> (Flow, Conditions) {
    let mut lowering = Lowering::new(resolved.clone(), conditions, order);
    reform(&mut lowering, is_concurrent);
    let (mut flow, mut conditions) = lowering.finish();
    capture(&mut flow, &mut conditions, errors);
    (flow, conditions)
}
