//! Hands each closure the values that its body takes from outside, so that every later pass
//! deals with one body at a time.

use super::{
    BodyId, Input, Leaf, Node, NodeId, NodeKind, Plan, Storage, Supply,
    plan::{Output, Use},
};
use crate::{
    diagnostics::Diagnostic,
    lean::{HashMap, LeanExtend},
    model::{Borrow, Form, Head, Holder},
};

pub fn capture(plan: &mut Plan, errors: &mut Vec<Diagnostic>) {
    // An inner body comes after the one around it, whose closure must capture for both.
    for body in (1..plan.bodies.len()).rev() {
        let Some(closure) = plan.bodies[body].closure else {
            continue;
        };
        let mut foreign = Vec::new();
        for taker in plan.bodies[body]
            .steps
            .iter()
            .copied()
            .chain([plan.bodies[body].result])
        {
            plan.each_use(taker, &mut |used| {
                if plan.nodes[used.leaf.source].body != body {
                    errors.lean_extend(refusal(plan, closure, &used));
                    foreign.push((used.id(), used.leaf.source, used.leaf.output));
                }
            });
        }
        let mut captured: HashMap<(NodeId, usize), NodeId> = HashMap::default();
        for (used, source, output) in foreign {
            let capture = *captured.or_insert_with((source, output), || {
                add_capture(plan, body, closure, Leaf::new(source, output))
            });
            plan.change(used, &mut |leaf| (leaf.source, leaf.output) = (capture, 0));
        }
    }
    wait_for_selectors(plan);
}

fn refusal(plan: &Plan, closure: NodeId, used: &Use) -> Option<Diagnostic> {
    let Output { ty, form, .. } = &plan.nodes[used.leaf.source].outputs[used.leaf.output];
    let (taker, closure, spot) = (
        plan.taker(used.taker, used.input),
        plan.label(closure),
        plan.input(used).spot,
    );
    let is_unsized =
        matches!(ty.head, Head::Dyn | Head::Slice) || matches!(ty.name(), "str" | "Path");
    let is_unclonable = is_unsized && !form.holder.is_counted();
    if used.is_mut() {
        Some(Diagnostic::new(spot, format!("{taker} changes `{ty}` inside `{closure}`, but that value is built outside and shared"))
            .help(format!("take `&{ty}`, or mark its provider `scoped` so that each call has its own")))
    } else if form.holder == Holder::Rc {
        Some(
            Diagnostic::new(
                spot,
                format!(
                    "`{closure}` must be `Send + Sync`, so it cannot capture `Rc<{ty}>` for {taker}"
                ),
            )
            .help(format!("use `Arc<{ty}>`")),
        )
    } else if is_unclonable && matches!(form.borrow, Some(Borrow::Shared | Borrow::Mut)) {
        Some(
            Diagnostic::new(
                spot,
                format!(
                    "`{closure}` owns what it captures, but {} only lends `{}` to {taker}",
                    plan.giver(used.leaf.source),
                    form.around(ty)
                ),
            )
            .help("provide an owned value, an `Arc` or a `&'static` reference"),
        )
    } else {
        None
    }
}

fn add_capture(plan: &mut Plan, body: BodyId, closure: NodeId, place: Leaf) -> NodeId {
    let (source, spot) = (&plan.nodes[place.source], plan.nodes[closure].spot);
    let Output { ty, form, .. } = source.outputs[place.output].clone();
    let form = if form.borrow == Some(Borrow::Static) {
        form
    } else {
        Form::owned(form.holder)
    };
    let supply = Supply::Leaf(Leaf {
        wanted: form,
        ..place
    });
    let (supply, storage) = match &source.condition[..] {
        [] => (supply, Storage::Plain),
        guards => (
            Supply::IfBuilt(guards.to_vec(), Box::new(supply)),
            Storage::Slot,
        ),
    };
    plan.nodes[closure].inputs.push(Input {
        name: String::new(),
        ty: ty.clone(),
        spot,
        supply,
    });
    let capture = plan.push(Node {
        body,
        ..Node::new(
            NodeKind::Capture,
            Vec::new(),
            vec![Output { ty, form, storage }],
            spot,
        )
    });
    plan.bodies[body].captures.push(capture);
    capture
}

/// A selector is a number, which closures copy for themselves. It only has to be there first.
fn wait_for_selectors(plan: &mut Plan) {
    let mut waits = Vec::new();
    for id in plan.in_order() {
        let node = &plan.nodes[id];
        let mut wait =
            |selector: NodeId| waits.push((plan.lifted(id, plan.nodes[selector].body), selector));
        node.condition.iter().for_each(|guard| wait(guard.selector));
        node.each_source(&mut |source| {
            if matches!(plan.nodes[source].kind, NodeKind::Selector(_)) {
                wait(source);
            }
        });
    }
    for (node, selector) in waits {
        if !plan.nodes[node].after.contains(&selector) {
            plan.nodes[node].after.push(selector);
        }
    }
}
