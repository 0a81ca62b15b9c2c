//! Hands each closure the values that its body takes from outside, so that every later pass deals
//! with one body at a time.

use crate::{
    errors::{Diagnostic, Ownership},
    graph::{BodyId, Flow, Input, Node, NodeId, NodeKind, Output, Place, Supply, Use, UseId, Want},
    model::{Borrow, Form, Holder},
    plan::conditions::Conditions,
};
use std::collections::HashMap;

pub fn capture(flow: &mut Flow, conditions: &mut Conditions, errors: &mut Vec<Diagnostic>) {
    // An inner body comes after the one around it, whose closure must capture for both.
    for body in flow.bodies.ids().rev() {
        let Some(closure) = flow.bodies[body].closure else {
            continue;
        };
        let takers = flow.bodies[body]
            .steps
            .iter()
            .chain([&flow.bodies[body].result]);
        let uses = takers.flat_map(|&taker| flow.nodes[taker].uses.iter().copied());
        let foreign: Vec<UseId> = uses
            .filter(|&id| flow.nodes[flow.uses[id].place.source].body != body)
            .collect();
        errors.extend(
            foreign
                .iter()
                .filter_map(|&id| refusal(flow, closure, &flow.uses[id])),
        );
        let (mut by_value, mut captures) = (HashMap::new(), Vec::new());
        for id in foreign {
            let (source, output) = flow.uses[id].place.value();
            let capture = *by_value.entry((source, output)).or_insert_with(|| {
                captures.push(add_capture(
                    flow,
                    conditions,
                    body,
                    closure,
                    Place::whole(source, output),
                ));
                captures[captures.len() - 1]
            });
            (flow.uses[id].place.source, flow.uses[id].place.output) = (capture, 0);
        }
        flow.bodies[body].steps.splice(..0, captures);
    }
}

fn refusal(flow: &Flow, closure: NodeId, used: &Use) -> Option<Diagnostic> {
    let output = &flow.nodes[used.place.source].outputs[used.place.output];
    let (ty, taker, closure) = (output.core.clone(), flow.taker(used), flow.label(closure));
    let is_unclonable = (ty.is_dyn() || ty.owner().is_some()) && !output.form.holder.is_counted();
    let mistake = match output.form {
        _ if used.is_mut() => Ownership::MutatedInClosure {
            ty,
            mutator: taker,
            closure,
        },
        Form {
            holder: Holder::Rc, ..
        } => Ownership::CapturedRc { ty, taker, closure },
        Form {
            borrow: Some(Borrow::Shared | Borrow::Mut),
            ..
        } if is_unclonable => Ownership::CapturedBorrow {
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
    place: Place,
) -> NodeId {
    let Output { form, core } = flow.nodes[place.source].outputs[place.output].clone();
    let form = if form.borrow == Some(Borrow::Static) {
        form
    } else {
        Form::owned(form.holder)
    };
    let (guards, input, spot) = (
        conditions.guards[place.source].clone(),
        flow.nodes[closure].inputs.len(),
        flow.nodes[closure].spot,
    );
    let id = flow.uses.push(Use {
        taker: closure,
        input,
        guard: None,
        place,
        want: Want {
            form,
            core: core.clone(),
        },
        via: Vec::new(),
    });
    let supply = if guards.is_empty() {
        Supply::Take(id)
    } else {
        Supply::IfBuilt(guards, Box::new(Supply::Take(id)))
    };
    flow.nodes[closure].inputs.push(Input {
        name: String::new(),
        ty: core.clone(),
        spot,
        supply,
    });
    flow.nodes[closure].uses.push(id);
    conditions.guards.push(Vec::new());
    conditions.selectors.push(Vec::new());
    flow.nodes.push(Node {
        body,
        ..Node::new(NodeKind::Capture(input), vec![Output { form, core }], spot)
    })
}
