//! Keeps steps that nothing could overlap with out of the schedule, as plain statements.

use crate::{
    graph::{Flow, NodeId},
    model::Table,
};
use std::{
    cmp::Reverse,
    collections::{BTreeMap, BinaryHeap},
};

/// The injector's steps under `#[concurrent]`.
#[derive(Debug, Default)]
pub struct Schedule {
    pub before: Vec<NodeId>,
    pub during: Vec<NodeId>,
    pub after: Vec<NodeId>,
    /// For each of `during`, the positions of the later ones that wait for it.
    pub waiters: Vec<Vec<usize>>,
    /// In a long schedule, the values of `during` that share a local, in the order of their declaration.
    pub shelves: Vec<Vec<(NodeId, usize)>>,
}

/// `waits` has, for each of `steps`, the earlier ones that it waits for.
pub fn phases(flow: &Flow, steps: &[NodeId], waits: &Table<NodeId, Vec<NodeId>>) -> Schedule {
    let (mut position, mut waiters) = (flow.nodes.with_each(0), flow.nodes.with_each(Vec::new()));
    for (at, &step) in steps.iter().enumerate() {
        position[step] = at;
        waits[step]
            .iter()
            .for_each(|&other| waiters[other].push(step));
    }
    let (mut schedule, mut is_placed) = (Schedule::default(), flow.nodes.with_each(false));

    // Sync steps are taken whenever they are ready, and an async one only if it is alone.
    let key = |step: NodeId| Reverse((flow.nodes[step].shape.is_async, position[step], step));
    let mut waiting: Table<NodeId, usize> = waits.values().iter().map(Vec::len).collect();
    let mut ready: BinaryHeap<_> = steps
        .iter()
        .copied()
        .filter(|&step| waiting[step] == 0)
        .map(key)
        .collect();
    while let Some(Reverse((is_async, _, step))) = ready.pop()
        && (!is_async || ready.is_empty())
    {
        is_placed[step] = true;
        schedule.before.push(step);
        for &waiter in &waiters[step] {
            waiting[waiter] -= 1;
            ready.extend((waiting[waiter] == 0).then(|| key(waiter)));
        }
    }

    let mut awaited: Table<NodeId, usize> = waiters.values().iter().map(Vec::len).collect();
    let mut last: Vec<NodeId> = steps
        .iter()
        .copied()
        .filter(|&step| !is_placed[step] && awaited[step] == 0)
        .collect();
    while let [step] = std::mem::take(&mut last)[..] {
        is_placed[step] = true;
        schedule.after.push(step);
        for &other in waits[step].iter().filter(|&&other| !is_placed[other]) {
            awaited[other] -= 1;
            last.extend((awaited[other] == 0).then_some(other));
        }
    }
    schedule.after.reverse();

    schedule.during = steps
        .iter()
        .copied()
        .filter(|&step| !is_placed[step])
        .collect();
    schedule
        .during
        .iter()
        .enumerate()
        .for_each(|(at, &step)| position[step] = at);
    let still_waiting = |&step: &NodeId| {
        waiters[step]
            .iter()
            .filter(|&&waiter| !is_placed[waiter])
            .map(|&waiter| position[waiter])
            .collect()
    };
    schedule.waiters = schedule.during.iter().map(still_waiting).collect();
    schedule.shelves = shelves(flow, &schedule);
    schedule
}

/// rustc's work on a future grows with the square of its locals, at each statement. Values of one
/// level can share a tuple, since none of them borrows from another.
fn shelves(
    flow: &Flow,
    Schedule {
        during, waiters, ..
    }: &Schedule,
) -> Vec<Vec<(NodeId, usize)>> {
    const FEW: usize = 32;
    if during.len() <= FEW {
        return Vec::new();
    }
    let (mut levels, mut by_level) = (vec![0; during.len()], BTreeMap::<usize, Vec<_>>::new());
    for (at, &step) in during.iter().enumerate() {
        for &waiter in &waiters[at] {
            levels[waiter] = levels[waiter].max(levels[at] + 1);
        }
        let values = (0..flow.nodes[step].outputs.len()).map(|output| (step, output));
        by_level.entry(levels[at]).or_default().extend(values);
    }
    by_level
        .values()
        .flat_map(|values| values.chunks(FEW))
        .map(Vec::from)
        .collect()
}
