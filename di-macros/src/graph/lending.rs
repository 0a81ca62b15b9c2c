//! Borrows that outlast a call, and whether they outlast what they borrow from.

use super::{Dispatch, NodeId, NodeKind, Plan, plan::Use};
use crate::{
    diagnostics::Diagnostic,
    lean::HashSet,
    model::{Borrow, Head, Holder, Ty},
};

/// An `impl Trait` that does not say what it captures may capture every borrow.
fn captures_all(ty: &Ty) -> bool {
    ty.any(&|ty| {
        ty.head == Head::Impl
            && !ty
                .args
                .iter()
                .any(|bound| bound.is_static() || bound.head == Head::Captures)
    })
}

/// Whether what the taker returns may still hold this borrow.
pub fn keeps(plan: &Plan, used: &Use) -> bool {
    let node = &plan.nodes[used.taker];
    if used.is_owning() {
        return false;
    }
    let Some(provider) = plan.called(used.taker) else {
        return matches!(
            node.kind,
            NodeKind::Collection(_) | NodeKind::Hold | NodeKind::Share(_)
        );
    };
    let input = &plan.input(used).ty;
    let has_receiver = node
        .inputs
        .first()
        .is_some_and(|first| first.name == "self" && first.ty.peel().0.borrow.is_some());
    let is_held = |lifetime: &str| {
        if lifetime == "_" {
            !has_receiver || used.input == 0
        } else {
            input.shows_lifetime(&|own| own == lifetime)
        }
    };
    let returns_impl = || captures_all(provider.output.success().unwrap_or(&provider.output));
    node.shape
        .parts
        .iter()
        .any(|part| part.shows_lifetime(&is_held))
        || (!node.outputs.is_empty() && returns_impl())
}

/// Whether the place is inside a local, and not behind a reference that one holds.
fn is_local(plan: &Plan, used: &Use) -> bool {
    plan.held(used.leaf).0.borrow.is_none()
        && plan
            .forms_above(used.leaf)
            .iter()
            .all(|form| form.borrow.is_none())
}

/// Whether a borrow held by one of the node's inputs can live on in this output.
fn carries(plan: &Plan, node: NodeId, output: usize) -> bool {
    match plan.called(node) {
        Some(provider) => {
            let part = &plan.nodes[node].shape.parts[output];
            part.shows_lifetime(&|_| true)
                || captures_all(&provider.output)
                || (provider.output.has_param() && !part.args.is_empty())
        }
        None => !matches!(
            plan.nodes[node].kind,
            NodeKind::Closure(_) | NodeKind::BuiltLazy
        ),
    }
}

pub fn check(plan: &Plan, errors: &mut Vec<Diagnostic>) {
    // For each node, a borrow of a local that its values may hold.
    let mut holds: Vec<Option<Use>> = vec![None; plan.nodes.len()];
    let mut reported = HashSet::default();
    for id in plan.in_order() {
        let node = &plan.nodes[id];
        plan.each_use(id, &mut |used| {
            let is_result = node.kind == NodeKind::Result;
            let lends = !used.is_owning()
                && (is_result
                    || used.leaf.wanted.borrow == Some(Borrow::Static)
                    || keeps(plan, &used));
            let inherited = holds[used.leaf.source]
                .filter(|_| carries(plan, used.leaf.source, used.leaf.output));
            let Some(loan) = (lends && is_local(plan, &used))
                .then_some(used)
                .or(inherited)
            else {
                return;
            };
            let ty = &plan.input(&used).ty;
            let is_erased = used.leaf.dispatch == Dispatch::Dyn
                && used.is_owning()
                && used.leaf.wanted.holder != Holder::Plain
                && !ty.shows_lifetime(&|_| true);
            let escapes = is_result
                || is_erased
                || used.leaf.wanted.borrow == Some(Borrow::Static)
                || matches!(node.kind, NodeKind::Closure(_) | NodeKind::BuiltLazy);
            if !escapes {
                holds[id].get_or_insert(loan);
            } else if reported.insert((loan.taker, loan.input)) {
                errors.push(escape(plan, &loan, &used));
            }
        });
    }
}

fn escape(plan: &Plan, loan: &Use, outlives: &Use) -> Diagnostic {
    let ty = plan.held(loan.leaf).1;
    let owner = plan.label(plan.bodies[plan.nodes[loan.taker].body].result);
    let (borrower, input) = (plan.taker(loan.taker, loan.input), plan.input(loan));
    let dropped = format!(
        "`{ty}` comes from {}, and is dropped when `{owner}` returns",
        plan.giver(loan.leaf.source)
    );
    let lend = if plan.nodes[loan.taker].body == 0 {
        format!(", or take `&{ty}` as an argument of `{}`", plan.name)
    } else {
        String::new()
    };
    if loan.taker == outlives.taker {
        return Diagnostic::new(
            input.spot,
            format!(
                "{borrower} is `{}`, which would outlive the value that it borrows",
                input.ty
            ),
        )
        .line(dropped)
        .help(format!("write `{ty}` or `Arc<{ty}>`{lend}"));
    }
    let error = Diagnostic::new(
        input.spot,
        format!(
            "{borrower} keeps its borrow of `{ty}`, but {} has to outlive that",
            plan.taker(outlives.taker, outlives.input)
        ),
    )
    .line(dropped);
    let error = match plan
        .called(loan.taker)
        .filter(|provider| captures_all(&provider.output))
    {
        Some(provider) => error.help(format!(
            "if `{}` holds no borrow, add `+ use<>` to it",
            provider.output
        )),
        None => error,
    };
    error.help(format!(
        "let `{}` take `{ty}` or `Arc<{ty}>`{lend}",
        plan.label(loan.taker)
    ))
}
