//! The pass as a whole.

use super::{
    effects::effect_waits,
    phases::{Schedule, phases},
};
use crate::{
    errors::{self, Diagnostic},
    graph::{Flow, NodeId, Use, UseId},
    model::Table,
    plan::{
        conditions::Conditions,
        ownership::{Access, Ownership, Storage},
        sharing::by_value,
    },
};

/// Also gives the ownership that holds when takers may start in any order that the schedule allows.
pub fn schedule(
    resolved: &Flow,
    flow: &Flow,
    conditions: &Conditions,
    mut ownership: Ownership,
    errors: &mut Vec<Diagnostic>,
) -> (Schedule, Ownership) {
    let steps: Vec<NodeId> = flow
        .root()
        .steps
        .iter()
        .copied()
        .filter(|&step| !flow.nodes[step].is_given())
        .collect();
    let by_source = flow.uses_by_source();
    let values: Vec<Vec<UseId>> = flow
        .root()
        .steps
        .iter()
        .flat_map(|&source| by_value(flow, &by_source[source]))
        .collect();

    let mut waits: Table<NodeId, Vec<NodeId>> = flow.nodes.with_each(Vec::new());
    for &step in &steps {
        waits[step].extend(flow.sources(step).iter().map(|&(source, _)| source));
        waits[step].extend(&conditions.selectors[step]);
    }
    let mut pairs = effect_waits(resolved, &steps);
    for uses in &values {
        pairs.extend(mutation_waits(flow, uses));
        pairs.extend(move_waits(flow, uses, &mut ownership));
    }
    pairs
        .into_iter()
        .for_each(|(step, other)| waits[step].push(other));
    for &step in &steps {
        waits[step].sort_unstable();
        waits[step].dedup();
        waits[step].retain(|&other| other != step && !flow.nodes[other].is_given());
    }

    let schedule = phases(flow, &steps, &waits);
    let mut is_during = flow.nodes.with_each(false);
    for &step in &schedule.during {
        is_during[step] = true;
        ownership.stored.extend(
            (0..flow.nodes[step].outputs.len()).map(|output| ((step, output), Storage::Slot)),
        );
    }
    for uses in &values {
        store(flow, uses, &is_during, &mut ownership, errors);
    }
    (schedule, ownership)
}

/// Nothing else uses a value while it is being changed.
fn mutation_waits(flow: &Flow, uses: &[UseId]) -> Vec<(NodeId, NodeId)> {
    let (mut waits, mut last_change) = (Vec::new(), None);
    let taker = |at: usize| flow.uses[uses[at]].taker;
    for (at, &id) in uses.iter().enumerate() {
        waits.extend(last_change.map(|change| (taker(at), taker(change))));
        if flow.uses[id].is_mut() {
            waits.extend((last_change.unwrap_or(0)..at).map(|earlier| (taker(at), taker(earlier))));
            last_change = Some(at);
        }
    }
    waits
}

/// A mover waits for borrowers. It must not wait for takers that only get a clone, so it may lose its move.
fn move_waits(flow: &Flow, uses: &[UseId], ownership: &mut Ownership) -> Vec<(NodeId, NodeId)> {
    let is_whole = |id: UseId| flow.uses[id].place.path.is_empty();
    let check = uses.iter().find_map(|&id| match ownership.access[id] {
        Access::Clone(check) if is_whole(id) => Some(check),
        _ => None,
    });
    let are_all_owners = uses.iter().all(|&id| {
        let used = &flow.uses[id];
        used.is_owning() && is_whole(id) && used.want.form == flow.held(&used.place).0
    });
    let sequential: Vec<Access> = uses.iter().map(|&id| ownership.access[id]).collect();
    let mut waits = Vec::new();
    for (at, &id) in uses
        .iter()
        .enumerate()
        .filter(|&(at, _)| sequential[at] == Access::Move && uses.len() > 1)
    {
        let mover = &flow.uses[id];
        match check.filter(|_| is_whole(id)) {
            _ if flow.nodes[mover.taker].is_result() => {}
            _ if flow.held(&mover.place).0.holder.is_counted() => {
                ownership.access[id] = Access::Count
            }
            Some(check) if are_all_owners => {
                uses.iter()
                    .for_each(|&id| ownership.access[id] = Access::Claim(check));
                ownership.stored.insert(mover.place.value(), Storage::Slot);
            }
            Some(check) => ownership.access[id] = Access::Clone(check),
            None => {
                let earlier = (0..at).filter(|&earlier| {
                    sequential[earlier] != Access::Move || !is_whole(uses[earlier])
                });
                waits.extend(earlier.map(|earlier| (mover.taker, flow.uses[uses[earlier]].taker)));
            }
        }
    }
    waits
}

/// Chooses the local for one value, by what concurrent steps do with it.
fn store(
    flow: &Flow,
    uses: &[UseId],
    is_during: &Table<NodeId, bool>,
    ownership: &mut Ownership,
    errors: &mut Vec<Diagnostic>,
) {
    let during = || {
        uses.iter()
            .map(|&id| (&flow.uses[id], ownership.access[id]))
            .filter(|(used, _)| is_during[used.taker])
    };
    let outlasts_sweep = |used: &Use| flow.nodes[used.taker].shape.is_async || flow.keeps(used);
    let is_lent =
        during().any(|(used, _)| !used.is_owning() && !used.is_mut() && outlasts_sweep(used));
    let is_taken = during().any(|(used, access)| used.is_mut() || access == Access::Move);
    if let Some((kept, _)) = during().find(|(used, _)| used.is_mut() && flow.keeps(used)) {
        errors.push(
            errors::Ownership::MutationKeptConcurrently {
                mutator: flow.taker(kept),
            }
            .at(flow.input(kept).spot),
        );
    }
    let place = &flow.uses[uses[0]].place;
    let storage = match (is_lent, is_taken) {
        (true, true) => Storage::Lent,
        (true, false) if is_during[place.source] => Storage::Cell,
        (false, true) => Storage::Slot,
        _ => return,
    };
    ownership.stored.insert(place.value(), storage);
}
