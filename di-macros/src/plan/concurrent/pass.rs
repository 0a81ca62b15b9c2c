//! The pass as a whole.

use super::effects::add_effect_waits;
use super::phases::{Schedule, phases};
use super::shelves::shelves;
use crate::errors::{self, Diagnostic};
use crate::graph::{Flow, NodeId, Use, UseId};
use crate::model::{Table, filtered, sorted};
use crate::plan::conditions::Conditions;
use crate::plan::ownership::{Access, Ownership, Storage};
use crate::plan::sharing::by_value;

/// Also gives the ownership that holds when takers may start in any order that the schedule allows.
pub fn schedule(
    resolved: &Flow,
    flow: &Flow,
    conditions: &Conditions,
    mut ownership: Ownership,
    errors: &mut Vec<Diagnostic>,
) -> (Schedule, Ownership) {
    let (by_source, mut values) = (flow.uses_by_source(), Vec::new());
    let (mut steps, mut waits) = (Vec::new(), flow.nodes.with_each(Vec::new()));
    for &step in &flow.root().steps {
        values.append(&mut by_value(flow, &by_source[step]));
        if !flow.nodes[step].is_given() {
            steps.push(step);
        }
        for (source, _) in flow.sources(step) {
            waits[step].push(source);
        }
        waits[step].extend(&conditions.selectors[step]);
    }
    add_effect_waits(resolved, &steps, &mut waits);
    for uses in &values {
        add_mutation_waits(&flow.uses.pick(uses), &mut waits);
        add_move_waits(flow, uses, &mut ownership, &mut waits);
    }
    for &step in &steps {
        let is_awaited = |other| other != step && !flow.nodes[other].is_given();
        waits[step] = filtered(&sorted(&waits[step]), &is_awaited);
    }
    let mut schedule = phases(flow, &steps, &waits);
    let mut is_during = flow.nodes.with_each(false);
    for &step in &schedule.during {
        is_during[step] = true;
        ownership.store_in_slots(flow, step);
    }
    for uses in &values {
        store(flow, uses, &is_during, &mut ownership, errors);
    }
    schedule.shelves = shelves(flow, &schedule.during, &schedule.waiters, &ownership);
    (schedule, ownership)
}

/// For each step, those that it must wait for.
type Waits = Table<NodeId, Vec<NodeId>>;

/// Nothing else uses a value while it is being changed.
fn add_mutation_waits(uses: &[&Use], waits: &mut Waits) {
    let mut last_change: Option<usize> = None;
    for (at, used) in uses.iter().enumerate() {
        if let Some(change) = last_change {
            waits[used.taker].push(uses[change].taker);
        }
        if used.is_mut() {
            for earlier in &uses[last_change.unwrap_or(0)..at] {
                waits[used.taker].push(earlier.taker);
            }
            last_change = Some(at);
        }
    }
}

/// A mover waits for borrowers. It must not wait for takers that only get a clone, so it may lose its move.
fn add_move_waits(flow: &Flow, ids: &[UseId], ownership: &mut Ownership, waits: &mut Waits) {
    let (uses, mut sequential) = (flow.uses.pick(ids), Vec::new());
    let (mut check, mut are_all_owners) = (None, true);
    for &id in ids {
        let used = &flow.uses[id];
        sequential.push(ownership.access[id]);
        if used.is_whole()
            && let Access::Clone(demand) = ownership.access[id]
        {
            check.get_or_insert(demand);
        }
        are_all_owners &=
            used.is_owning() && used.is_whole() && used.want.form == flow.held(&used.place).0;
    }
    for (at, mover) in uses.iter().enumerate() {
        let is_counted = flow.held(&mover.place).0.holder.is_counted();
        match check {
            _ if sequential[at] != Access::Move
                || uses.len() == 1
                || flow.nodes[mover.taker].is_result() => {}
            _ if is_counted => ownership.access[ids[at]] = Access::Count,
            Some(check) if are_all_owners => {
                for &id in ids {
                    ownership.access[id] = Access::Claim(check);
                }
                ownership.stored.insert(mover.place.value(), Storage::Slot);
            }
            Some(check) if mover.is_whole() => ownership.access[ids[at]] = Access::Clone(check),
            _ => {
                for earlier in 0..at {
                    if sequential[earlier] != Access::Move || !uses[earlier].is_whole() {
                        waits[mover.taker].push(uses[earlier].taker);
                    }
                }
            }
        }
    }
}

/// Chooses the local for one value, by what concurrent steps do with it.
fn store(
    flow: &Flow,
    uses: &[UseId],
    is_during: &Table<NodeId, bool>,
    ownership: &mut Ownership,
    errors: &mut Vec<Diagnostic>,
) {
    let (mut is_lent, mut is_taken, mut kept_change) = (false, false, None);
    for &id in uses {
        let used = &flow.uses[id];
        if is_during[used.taker] {
            let outlasts_sweep = flow.nodes[used.taker].shape.is_async || flow.keeps(used);
            is_lent |= !used.is_owning() && !used.is_mut() && outlasts_sweep;
            is_taken |= used.is_mut() || ownership.access[id] == Access::Move;
            if used.is_mut() && flow.keeps(used) {
                kept_change.get_or_insert(used);
            }
        }
    }
    if let Some(kept) = kept_change {
        let mistake = errors::Ownership::MutationKeptConcurrently(flow.taker(kept));
        errors.push(mistake.at(flow.input(kept).spot));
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
