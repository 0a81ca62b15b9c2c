//! Hands each closure the values that its body takes from outside, so that every later pass deals
//! with one body at a time.

use crate::errors::{Diagnostic, Ownership};
use crate::graph::{BodyId, Flow, Input, Node, NodeId, NodeKind, Place, Supply, Use, ValueId};
use crate::model::{Borrow, Holder};
use crate::plan::conditions::Conditions;

pub fn capture(flow: &mut Flow, conditions: &mut Conditions, errors: &mut Vec<Diagnostic>) {
    // An inner body comes after the one around it, whose closure must capture for both.
    for body in flow.bodies.ids().rev() {
        let Some(closure) = flow.bodies[body].closure else {
            continue;
        };
        let (mut values, mut steps) = (Vec::new(), Vec::new());
        for taker in flow.bodies[body].nodes() {
            for id in flow.nodes[taker].uses.clone() {
                let value = flow.uses[id].place.value();
                if flow.nodes[value.0].body == body {
                    continue;
                }
                errors.extend(refusal(flow, closure, &flow.uses[id]));
                let at = values
                    .iter()
                    .position(|&it| it == value)
                    .unwrap_or(values.len());
                if at == values.len() {
                    values.push(value);
                    steps.push(add_capture(flow, conditions, body, closure, value));
                }
                (flow.uses[id].place.source, flow.uses[id].place.output) = (steps[at], 0);
            }
        }
        steps.append(&mut flow.bodies[body].steps);
        flow.bodies[body].steps = steps;
    }
}

fn refusal(flow: &Flow, closure: NodeId, used: &Use) -> Option<Diagnostic> {
    let output = &flow.nodes[used.place.source].outputs[used.place.output];
    let (ty, taker, closure) = (output.core.clone(), flow.taker(used), flow.label(closure));
    let is_unclonable = (ty.is_dyn() || ty.owner().is_some()) && !output.form.holder.is_counted();
    let mistake = match (output.form.borrow, output.form.holder) {
        _ if used.is_mut() => Ownership::MutatedInClosure(ty, taker, closure),
        (_, Holder::Rc) => Ownership::CapturedRc(ty, taker, closure),
        (Some(Borrow::Shared | Borrow::Mut), _) if is_unclonable => Ownership::CapturedBorrow {
            lent: output.ty(),
            giver: flow.giver(used.place.source),
            taker,
            closure,
        },
        _ => return None,
    };
    Some(mistake.at(flow.input(used).spot))
}

fn add_capture(
    flow: &mut Flow,
    conditions: &mut Conditions,
    body: BodyId,
    closure: NodeId,
    (source, output): ValueId,
) -> NodeId {
    let mut value = flow.nodes[source].outputs[output].clone();
    if value.form.borrow != Some(Borrow::Static) {
        value.form.borrow = None;
    }
    let (input, spot) = (flow.nodes[closure].inputs.len(), flow.nodes[closure].spot);
    let place = Place::whole(source, output);
    flow.add_input(closure, place, value.clone(), spot);
    let Input { ty, supply, .. } = &mut flow.nodes[closure].inputs[input];
    *ty = value.core.clone();
    if conditions.is_conditional(source) {
        *supply = Supply::IfBuilt(conditions.guards[source].clone(), Box::new(supply.clone()));
    }
    conditions.guards.push(Vec::new());
    conditions.selectors.push(Vec::new());
    flow.nodes.push(Node {
        body,
        ..Node::new(NodeKind::Capture(input), vec![value], spot)
    })
}
