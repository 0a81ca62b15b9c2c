//! Keeps steps that nothing could overlap with out of the schedule, as plain statements.

use super::shelves::Shelf;
use crate::graph::{Flow, NodeId};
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
    /// In the order of their declaration. A short schedule has none.
    pub shelves: Vec<Shelf>,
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
    schedule
}
