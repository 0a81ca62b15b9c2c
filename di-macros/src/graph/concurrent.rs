//! `#[concurrent]`: what each step waits for, and how values are stored between steps.

use super::{Access, NodeId, Plan, Schedule, Storage, lending, plan::Use};
use crate::{
    diagnostics::Diagnostic,
    lean::{LeanCollect, LeanExtend, insert_sorted, sort_and_dedup, sort_by_rank},
};
use std::cmp::Reverse;

pub fn schedule(plan: &mut Plan, errors: &mut Vec<Diagnostic>) {
    let steps: Vec<NodeId> = plan.bodies[0]
        .steps
        .iter()
        .copied()
        .filter(|&step| !plan.nodes[step].is_given())
        .lean_collect();
    let mut waits = waits(plan, &steps);
    waits
        .iter_mut()
        .for_each(|waits| waits.retain(|&other| !plan.nodes[other].is_given()));
    let schedule = phases(plan, &steps, &waits);
    if !schedule.during.is_empty() {
        store(plan, &schedule, errors);
    }
    plan.schedule = Some(schedule);
}

/// The uses of each value, in sequential order.
fn by_value(plan: &Plan) -> Vec<Vec<Use<'_>>> {
    let body = &plan.bodies[0];
    let mut values = Vec::new();
    for mut uses in plan.uses(body.steps.iter().copied().chain([body.result])) {
        sort_by_rank(&mut uses, &|used| used.leaf.output);
        values.lean_extend(
            uses.chunk_by(|ours, theirs| ours.leaf.output == theirs.leaf.output)
                .map(<[Use]>::to_vec),
        );
    }
    values
}

fn waits(plan: &mut Plan, steps: &[NodeId]) -> Vec<Vec<NodeId>> {
    let mut waits = vec![Vec::new(); plan.nodes.len()];
    for &step in steps {
        plan.nodes[step].each_source(&mut |source| waits[step].push(source));
        waits[step].extend(&plan.nodes[step].after);
    }
    let mut is_effect = vec![false; plan.nodes.len()];
    plan.effects
        .iter()
        .for_each(|&effect| is_effect[effect] = true);
    let effects: Vec<NodeId> = steps
        .iter()
        .copied()
        .filter(|&step| is_effect[step])
        .lean_collect();
    effects
        .windows(2)
        .for_each(|pair| waits[pair[1]].push(pair[0]));
    let mut accesses = Vec::new();
    for uses in by_value(plan) {
        let mut barrier: Option<usize> = None;
        for (at, used) in uses.iter().enumerate() {
            waits[used.taker].lean_extend(barrier.map(|barrier| uses[barrier].taker));
            if is_effect[used.taker] || used.is_mut() {
                waits[used.taker].lean_extend(
                    uses[barrier.unwrap_or(0)..at]
                        .iter()
                        .map(|earlier| earlier.taker),
                );
                barrier = Some(at);
            }
        }
        // A mover waits for borrowers. It must not wait for takers that only get a clone.
        let is_early_move = |used: &&Use| {
            used.leaf.access == Access::Move
                && used.is_owning()
                && used.taker != plan.bodies[0].result
        };
        let check = uses.iter().find_map(|used| {
            if let Access::Clone(check) = used.leaf.access {
                Some(check).filter(|_| used.leaf.path.is_empty())
            } else {
                None
            }
        });
        let are_all_owners = uses.iter().all(|used| {
            used.is_owning()
                && used.leaf.path.is_empty()
                && used.leaf.wanted == plan.held(used.leaf).0
        });
        for (at, mover) in uses
            .iter()
            .enumerate()
            .filter(|(_, used)| is_early_move(used) && uses.len() > 1)
        {
            match check.filter(|_| mover.leaf.path.is_empty()) {
                _ if plan.held(mover.leaf).0.holder.is_counted() => {
                    accesses.push((mover.id(), Access::Count))
                }
                Some(check) if are_all_owners => {
                    accesses.lean_extend(uses.iter().map(|used| (used.id(), Access::Claim(check))))
                }
                Some(check) => accesses.push((mover.id(), Access::Clone(check))),
                None => waits[mover.taker].lean_extend(
                    uses[..at]
                        .iter()
                        .filter(|earlier| {
                            earlier.leaf.access != Access::Move || !earlier.leaf.path.is_empty()
                        })
                        .map(|earlier| earlier.taker),
                ),
            }
        }
    }
    for (used, access) in accesses {
        let mut claimed = None;
        plan.change(used, &mut |leaf| {
            leaf.access = access;
            claimed = matches!(access, Access::Claim(_)).then_some((leaf.source, leaf.output));
        });
        claimed.inspect(|&(node, output)| plan.nodes[node].outputs[output].storage = Storage::Slot);
    }
    for (step, waits) in waits.iter_mut().enumerate() {
        sort_and_dedup(waits);
        waits.retain(|&other| other != step);
    }
    waits
}

/// Keeps steps that nothing could overlap with out of the schedule, as plain statements.
fn phases(plan: &Plan, steps: &[NodeId], waits: &[Vec<NodeId>]) -> Schedule {
    let mut position = vec![0; plan.nodes.len()];
    steps
        .iter()
        .enumerate()
        .for_each(|(at, &step)| position[step] = at);
    let mut waiters = vec![Vec::new(); steps.len()];
    steps.iter().for_each(|&step| {
        waits[step]
            .iter()
            .for_each(|&other| waiters[position[other]].push(position[step]))
    });
    let mut waiting: Vec<usize> = steps.iter().map(|&step| waits[step].len()).lean_collect();
    let (mut schedule, mut is_placed) = (Schedule::default(), vec![false; steps.len()]);
    // Sync steps sort first: they are taken whenever they are ready, and an async one only if it is alone.
    // The list is in reverse, so that the next step is its last.
    let key = |at: usize| Reverse((plan.is_async(steps[at]), at));
    let mut ready = Vec::new();
    for at in (0..steps.len()).rev().filter(|&at| waiting[at] == 0) {
        insert_sorted(&mut ready, key(at));
    }
    while let Some(Reverse((is_async, at))) = ready.pop() {
        if is_async && !ready.is_empty() {
            break;
        }
        is_placed[at] = true;
        schedule.before.push(steps[at]);
        for &waiter in &waiters[at] {
            waiting[waiter] -= 1;
            if waiting[waiter] == 0 {
                insert_sorted(&mut ready, key(waiter));
            }
        }
    }
    let mut awaited: Vec<usize> = waiters.iter().map(Vec::len).lean_collect();
    let mut last: Vec<usize> = (0..steps.len())
        .filter(|&at| !is_placed[at] && awaited[at] == 0)
        .lean_collect();
    while let [at] = last[..] {
        last.clear();
        is_placed[at] = true;
        schedule.after.push(steps[at]);
        for other in waits[steps[at]]
            .iter()
            .map(|&other| position[other])
            .filter(|&other| !is_placed[other])
        {
            awaited[other] -= 1;
            last.lean_extend((awaited[other] == 0).then_some(other));
        }
    }
    schedule.after.reverse();
    schedule.during = steps
        .iter()
        .copied()
        .filter(|&step| !is_placed[position[step]])
        .lean_collect();
    let mut number = vec![None; plan.nodes.len()];
    schedule
        .during
        .iter()
        .enumerate()
        .for_each(|(at, &step)| number[step] = Some(at));
    schedule.waits = schedule
        .during
        .iter()
        .map(|&step| {
            waits[step]
                .iter()
                .filter_map(|&other| number[other])
                .lean_collect()
        })
        .lean_collect();
    schedule
}

fn store(plan: &mut Plan, schedule: &Schedule, errors: &mut Vec<Diagnostic>) {
    let mut is_during = vec![false; plan.nodes.len()];
    for &step in &schedule.during {
        is_during[step] = true;
        plan.nodes[step]
            .outputs
            .iter_mut()
            .for_each(|output| output.storage = Storage::Slot);
    }
    let mut storages = Vec::new();
    for uses in by_value(plan) {
        let (source, output) = (uses[0].leaf.source, uses[0].leaf.output);
        let during = || uses.iter().filter(|used| is_during[used.taker]);
        let is_lent = during().any(|used| {
            !used.is_owning()
                && !used.is_mut()
                && (plan.is_async(used.taker) || lending::keeps(plan, used))
        });
        let is_taken = during()
            .any(|used| used.is_mut() || (used.is_owning() && used.leaf.access == Access::Move));
        if let Some(kept) = during().find(|used| used.is_mut() && lending::keeps(plan, used)) {
            errors.push(
                Diagnostic::new(
                    plan.input(kept).spot,
                    format!(
                        "{} keeps a `&mut` borrow, which `#[concurrent]` cannot lend",
                        plan.taker(kept.taker, kept.input)
                    ),
                )
                .help("let it take the value itself, or remove `#[concurrent]`"),
            );
        }
        storages.push((
            source,
            output,
            match (is_lent, is_taken) {
                (true, true) => Storage::Lent,
                (true, false) if is_during[source] => Storage::Cell,
                (false, true) => Storage::Slot,
                _ => continue,
            },
        ));
    }
    storages
        .into_iter()
        .for_each(|(node, output, storage)| plan.nodes[node].outputs[output].storage = storage);
}
