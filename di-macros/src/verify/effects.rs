//! Effects and changes that other takers do not see.

use super::needs::{origins, written_needs};
use crate::{
    errors::{BuiltAgain, Diagnostic, Doubt},
    graph::{Flow, NodeId, NodeKind, Use},
    model::{Provider, Sharing, Table},
    plan::{Access, Plan},
    resolve::Graph,
};

pub fn doubts(Graph { flow, .. }: &Graph, plan: &Plan) -> Vec<Diagnostic> {
    let has_changes = flow.uses.values().iter().any(Use::is_mut);
    let mut doubts = if flow.effects.is_empty() {
        Vec::new()
    } else {
        late_effects(flow, plan)
    };
    if has_changes {
        doubts.extend(
            flow.effects
                .iter()
                .filter_map(|&effect| change_of_transient(flow, effect)),
        );
        doubts.extend(changes_of_copies(plan));
    }
    doubts
}

/// What may run before an effect that takes the same value: effects, changes and values, with all that they need.
fn may_run_early(flow: &Flow) -> Table<NodeId, bool> {
    let is_early = |&node: &NodeId| {
        flow.is_value(node)
            || flow.nodes[node]
                .uses
                .iter()
                .any(|&id| flow.uses[id].is_mut())
    };
    let (mut pending, mut found) = (
        Vec::from_iter(flow.built().into_iter().filter(is_early)),
        flow.nodes.with_each(false),
    );
    pending.extend(&flow.effects);
    while let Some(node) = pending.pop() {
        if !std::mem::replace(&mut found[node], true) {
            pending.extend(flow.reach(node).into_iter().map(|(source, _)| source));
        }
    }
    found
}

fn late_effects(flow: &Flow, plan: &Plan) -> Vec<Diagnostic> {
    let (is_early, by_source) = (may_run_early(flow), flow.uses_by_source());
    let mut position = plan.flow.nodes.with_each(usize::MAX);
    plan.flow
        .root()
        .steps
        .iter()
        .enumerate()
        .for_each(|(at, &step)| position[step] = at);
    let late = |taken: &Use| {
        let mut others = by_source[taken.place.source]
            .iter()
            .map(|&id| &flow.uses[id]);
        let borrower = others.find(|other| {
            !other.is_owning()
                && other.place.overlaps(&taken.place)
                && !is_early[other.taker]
                && position[other.taker] < position[taken.taker]
        })?;
        let doubt = Doubt::LateEffect {
            effect: flow.taker(taken),
            ty: taken.want.core.clone(),
            borrower: flow.label(borrower.taker),
        };
        Some(doubt.at(flow.input(taken).spot))
    };
    let takes_away = |used: &&Use| used.is_owning() && !used.want.form.holder.is_counted();
    let each = |&effect: &NodeId| {
        flow.nodes[effect]
            .uses
            .iter()
            .map(|&id| &flow.uses[id])
            .filter(takes_away)
            .find_map(late)
    };
    flow.effects.iter().filter_map(each).collect()
}

fn change_of_transient(flow: &Flow, effect: NodeId) -> Option<Diagnostic> {
    let mut changes = flow.nodes[effect]
        .uses
        .iter()
        .map(|&id| &flow.uses[id])
        .filter(|used| used.is_mut());
    changes.find_map(|change| {
        let own = origins(flow, effect, change.input)
            .into_iter()
            .map(|used| used.place.source)
            .find(|&source| flow.called(source).is_some() || is_collection(flow, source))?;
        let again = why_built_again(flow, own);
        // A factory builds its own, whatever the provider's options. That matters if only it has takers.
        let is_seen = |node, input| {
            origins(flow, node, input)
                .iter()
                .any(|used| used.place.source == own && !used.is_mut())
        };
        if again == BuiltAgain::InFactory
            && (flow.bodies.len() == 1
                || written_needs(flow).any(|(node, input)| is_seen(node, input)))
        {
            return None;
        }
        let is_sibling = |used: &&Use| {
            let (source, is_same_type) = (used.place.source, || {
                flow.held(&used.place)
                    .1
                    .is_named_like(flow.held(&change.place).1)
            });
            source != own
                && flow.listed_id(source) == flow.listed_id(own)
                && (again == BuiltAgain::Transient || is_same_type())
        };
        let (node, input) = written_needs(flow).find(|&(node, input)| {
            node != effect && origins(flow, node, input).iter().any(is_sibling)
        })?;
        let doubt = Doubt::ChangeOfTransient {
            effect: flow.taker(change),
            ty: change.want.core.clone(),
            other: flow.taker_of(node, input),
            again,
        };
        Some(doubt.at(flow.input(change).spot))
    })
}

fn is_collection(flow: &Flow, node: NodeId) -> bool {
    matches!(flow.nodes[node].kind, NodeKind::Collection(_))
}

/// Why another taker would get another value than this node's.
fn why_built_again(flow: &Flow, node: NodeId) -> BuiltAgain {
    let is_transient = |provider: &Provider| provider.options.sharing == Sharing::Transient;
    match &flow.nodes[node].kind {
        NodeKind::Collection(members)
            if members
                .iter()
                .any(|member| is_transient(&flow.listed[member.giver].provider)) =>
        {
            BuiltAgain::TransientMember
        }
        _ if flow.called(node).is_some_and(is_transient) => BuiltAgain::Transient,
        _ => BuiltAgain::InFactory,
    }
}

/// `&mut Option<T>` or `&mut Box<dyn Trait>` needs a wrapper, which other takers of the `T` pass by.
fn changes_of_copies(
    Plan {
        flow, ownership, ..
    }: &Plan,
) -> Vec<Diagnostic> {
    let by_source = flow.uses_by_source();
    let copy = |change: &Use| {
        let wrapper = &flow.nodes[change.place.source];
        let wrapped = wrapper
            .uses
            .iter()
            .filter(|_| matches!(wrapper.kind, NodeKind::Hold));
        wrapped
            .filter(|&&id| ownership.access[id] != Access::Count && flow.uses[id].is_owning())
            .find_map(|&id| {
                let (place, mut others) = (
                    &flow.uses[id].place,
                    by_source[flow.uses[id].place.source]
                        .iter()
                        .map(|&id| &flow.uses[id]),
                );
                let other = others.find(|other| {
                    other.taker != change.place.source
                        && other.place.overlaps(place)
                        && !other.is_mut()
                        && !other.want.form.holder.is_counted()
                })?;
                let doubt = Doubt::ChangeOfCopy {
                    mutator: flow.taker(change),
                    wrapper: wrapper.outputs[0].ty(),
                    ty: flow.held(place).1.clone(),
                    other: flow.taker(other),
                };
                Some(doubt.at(flow.input(change).spot))
            })
    };
    flow.built_uses()
        .into_iter()
        .map(|id| &flow.uses[id])
        .filter(|used| used.is_mut())
        .filter_map(copy)
        .collect()
}
