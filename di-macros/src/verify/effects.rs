//! Effects and changes that other takers do not see.

use super::needs::{Need, written_needs};
use crate::errors::{BuiltAgain, Diagnostic, Doubt};
use crate::graph::{Flow, Member, NodeId, NodeKind, Use, UsesBySource};
use crate::model::{Sharing, Table, filtered};
use crate::plan::{Access, Plan};
use crate::resolve::Graph;

pub fn doubts(Graph { flow, .. }: &Graph, plan: &Plan) -> Vec<Diagnostic> {
    let mut doubts = Vec::new();
    if !flow.effects.is_empty() {
        late_effects(flow, plan, &mut doubts);
    }
    if flow.uses.values().iter().any(Use::is_mut) {
        for &effect in &flow.effects {
            doubts.extend(
                flow.uses_of(effect)
                    .iter()
                    .find_map(|it| change_of_transient(flow, it)),
            );
        }
        let by_source = plan.flow.uses_by_source();
        for used in plan.flow.uses.pick(&plan.flow.built_uses()) {
            doubts.extend(change_of_copy(plan, &by_source, used));
        }
    }
    doubts
}

/// What may run before an effect that takes the same value: effects, changes and values, with all that they need.
fn may_run_early(flow: &Flow) -> Table<NodeId, bool> {
    let is_early = |node| flow.is_value(node) || flow.uses_of(node).iter().any(|it| it.is_mut());
    let (mut early, mut marks) = (
        filtered(&flow.built(), &is_early),
        flow.nodes.with_each(false),
    );
    early.extend(&flow.effects);
    flow.mark_with_sources(&mut marks, early, Flow::reach);
    marks
}

fn late_effects(flow: &Flow, plan: &Plan, doubts: &mut Vec<Diagnostic>) {
    let (is_early, by_source) = (may_run_early(flow), flow.uses_by_source());
    let mut position = plan.flow.nodes.with_each(usize::MAX);
    for (at, &step) in plan.flow.root().steps.iter().enumerate() {
        position[step] = at;
    }
    for &effect in &flow.effects {
        for taken in flow.uses_of(effect) {
            let borrows_first = |other: &&&Use| {
                !other.is_owning()
                    && other.place.overlaps(&taken.place)
                    && !is_early[other.taker]
                    && position[other.taker] < position[effect]
            };
            let others = flow.uses.pick(&by_source[taken.place.source]);
            if taken.is_owning()
                && !taken.holder().is_counted()
                && let Some(borrower) = others.iter().find(borrows_first)
            {
                let (ty, borrower) = (taken.want.core.clone(), flow.label(borrower.taker));
                let doubt = Doubt::LateEffect(flow.taker(taken), ty, borrower);
                doubts.push(doubt.at(flow.input(taken).spot));
                break;
            }
        }
    }
}

fn change_of_transient(flow: &Flow, change: &Use) -> Option<Diagnostic> {
    let origins = change
        .is_mut()
        .then(|| Need::new(flow, change.taker, change.input).origins())?;
    let is_built = |it: &&&Use| {
        matches!(
            flow.nodes[it.place.source].kind,
            NodeKind::Call(_) | NodeKind::Collection(_)
        )
    };
    let own = origins.iter().find(is_built)?.place.source;
    let (again, needs) = (why_built_again(flow, own), written_needs(flow));
    // A factory builds its own, whatever the provider's options. That matters if only it has takers.
    let is_seen = |need: &Need| need.gets(&|used| used.place.source == own && !used.is_mut());
    if again == BuiltAgain::InFactory && (flow.bodies.len() == 1 || needs.iter().any(is_seen)) {
        return None;
    }
    let changed = flow.held(&change.place).1;
    let is_sibling = |used: &Use| {
        used.place.source != own
            && flow.listed_id(used.place.source) == flow.listed_id(own)
            && (again == BuiltAgain::Transient || flow.held(&used.place).1.is_named_like(changed))
    };
    let other = needs
        .iter()
        .find(|it| it.node != change.taker && it.gets(&is_sibling))?;
    let doubt = Doubt::ChangeOfTransient {
        effect: flow.taker(change),
        ty: change.want.core.clone(),
        other: other.taker(),
        again,
    };
    Some(doubt.at(flow.input(change).spot))
}

/// Why another taker would get another value than this node's.
fn why_built_again(flow: &Flow, node: NodeId) -> BuiltAgain {
    let is_transient =
        |it: &Member| flow.listed[it.giver].provider.options.sharing == Sharing::Transient;
    match &flow.nodes[node].kind {
        NodeKind::Collection(members) if members.iter().any(is_transient) => {
            BuiltAgain::TransientMember
        }
        _ if flow.has_sharing(node, Sharing::Transient) => BuiltAgain::Transient,
        _ => BuiltAgain::InFactory,
    }
}

/// `&mut Option<T>` or `&mut Box<dyn Trait>` needs a wrapper, which other takers of the `T` pass by.
fn change_of_copy(plan: &Plan, by_source: &UsesBySource, change: &Use) -> Option<Diagnostic> {
    let (flow, wrapper) = (&plan.flow, &plan.flow.nodes[change.place.source]);
    if !change.is_mut() || !matches!(wrapper.kind, NodeKind::Hold) {
        return None;
    }
    for &id in &wrapper.uses {
        let (place, is_copy) = (
            &flow.uses[id].place,
            plan.ownership.access[id] != Access::Count && flow.uses[id].is_owning(),
        );
        let passes_by = |it: &&&Use| {
            it.taker != change.place.source
                && it.place.overlaps(place)
                && !it.is_mut()
                && !it.holder().is_counted()
        };
        if is_copy
            && let Some(other) = flow
                .uses
                .pick(&by_source[place.source])
                .iter()
                .find(passes_by)
        {
            let doubt = Doubt::ChangeOfCopy {
                mutator: flow.taker(change),
                wrapper: wrapper.outputs[0].ty(),
                ty: flow.held(place).1.clone(),
                other: flow.taker(other),
            };
            return Some(doubt.at(flow.input(change).spot));
        }
    }
    None
}
