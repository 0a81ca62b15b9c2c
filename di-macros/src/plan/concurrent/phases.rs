//! Keeps steps that nothing could overlap with out of the schedule, as plain statements.

use crate::graph::{Flow, NodeId, ValueId};
use crate::model::{Table, filtered};
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// The injector's steps under `#[concurrent]`.
#[derive(Default)]
pub struct Schedule {
    pub before: Vec<NodeId>,
    pub during: Vec<NodeId>,
    pub after: Vec<NodeId>,
    /// For each of `during`, the positions of the later ones that wait for it.
    pub waiters: Vec<Vec<usize>>,
    /// In a long schedule, the values of `during` that share a local, in the order of their declaration.
    pub shelves: Vec<Vec<ValueId>>,
}

/// `waits` has, for each of `steps`, the earlier ones that it waits for.
pub fn phases(flow: &Flow, steps: &[NodeId], waits: &Table<NodeId, Vec<NodeId>>) -> Schedule {
    let (mut position, mut waiters) = (flow.nodes.with_each(0), flow.nodes.with_each(Vec::new()));
    for (at, &step) in steps.iter().enumerate() {
        position[step] = at;
        for &other in &waits[step] {
            waiters[other].push(step);
        }
    }
    let (mut schedule, mut is_placed) = (Schedule::default(), flow.nodes.with_each(false));
    // Sync steps are taken whenever they are ready, and an async one only if it is alone.
    let key = |step: NodeId| Reverse((flow.nodes[step].shape.is_async, position[step]));
    let (mut ready, mut waiting) = (BinaryHeap::new(), flow.nodes.with_each(0));
    for &step in steps {
        waiting[step] = waits[step].len();
        if waiting[step] == 0 {
            ready.push(key(step));
        }
    }
    while let Some(Reverse((is_async, at))) = ready.pop()
        && (!is_async || ready.is_empty())
    {
        is_placed[steps[at]] = true;
        schedule.before.push(steps[at]);
        for &waiter in &waiters[steps[at]] {
            waiting[waiter] -= 1;
            if waiting[waiter] == 0 {
                ready.push(key(waiter));
            }
        }
    }
    let (mut last, mut awaited) = (Vec::new(), flow.nodes.with_each(0));
    for &step in steps {
        awaited[step] = waiters[step].len();
        if !is_placed[step] && awaited[step] == 0 {
            last.push(step);
        }
    }
    while let [step] = std::mem::take(&mut last)[..] {
        is_placed[step] = true;
        schedule.after.push(step);
        for &other in &waits[step] {
            awaited[other] -= 1;
            if !is_placed[other] && awaited[other] == 0 {
                last.push(other);
            }
        }
    }
    schedule.after.reverse();
    for &step in steps {
        if !is_placed[step] {
            position[step] = schedule.during.len();
            schedule.during.push(step);
        }
    }
    for &step in &schedule.during {
        let mut later = Vec::new();
        for waiter in filtered(&waiters[step], &|waiter| !is_placed[waiter]) {
            later.push(position[waiter]);
        }
        schedule.waiters.push(later);
    }
    schedule.shelves = shelves(flow, &schedule.during, &schedule.waiters);
    schedule
}

/// rustc's work on a future grows with the square of its locals, at each statement. Values of one
/// level can share a tuple, since none of them borrows from another.
fn shelves(flow: &Flow, during: &[NodeId], waiters: &[Vec<usize>]) -> Vec<Vec<ValueId>> {
    const FEW: usize = 32;
    let mut shelves = Vec::new();
    if during.len() <= FEW {
        return shelves;
    }
    let (mut levels, mut by_level) = (vec![0; during.len()], vec![Vec::new(); during.len()]);
    for (at, &step) in during.iter().enumerate() {
        for &waiter in &waiters[at] {
            levels[waiter] = levels[waiter].max(levels[at] + 1);
        }
        for output in 0..flow.nodes[step].outputs.len() {
            by_level[levels[at]].push((step, output));
        }
    }
    for values in &by_level {
        for shelf in values.chunks(FEW) {
            shelves.push(shelf.to_vec());
        }
    }
    shelves
}
