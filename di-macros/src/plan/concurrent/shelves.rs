//! rustc's work on a future grows with the square of its locals, at each statement. So in a long
//! schedule, values share locals.

use crate::graph::{Flow, NodeId, ValueId};
use crate::model::filtered;
use crate::plan::ownership::{Ownership, Storage};

/// Values in one tuple. They are of one level of the graph, so none borrows from another.
pub struct Shelf {
    pub values: Vec<ValueId>,
    /// They are all in cells, which futures borrow from; or else none is.
    pub is_shared: bool,
}

/// `waiters` has, for each of `steps`, the positions of the later ones that wait for it.
pub fn shelves(
    flow: &Flow,
    steps: &[NodeId],
    waiters: &[Vec<usize>],
    ownership: &Ownership,
) -> Vec<Shelf> {
    const FEW: usize = 32;
    let mut shelves = Vec::new();
    if steps.len() <= FEW {
        return shelves;
    }
    let (mut levels, mut by_level) = (vec![0; steps.len()], vec![Vec::new(); steps.len()]);
    for (at, &step) in steps.iter().enumerate() {
        for &waiter in &waiters[at] {
            levels[waiter] = levels[waiter].max(levels[at] + 1);
        }
        for output in 0..flow.nodes[step].outputs.len() {
            by_level[levels[at]].push((step, output));
        }
    }
    for level in &by_level {
        for is_shared in [true, false] {
            let fits = |value| (ownership.storage(value) == Storage::Cell) == is_shared;
            for values in filtered(level, &fits).chunks(FEW) {
                let values = values.to_vec();
                shelves.push(Shelf { values, is_shared });
            }
        }
    }
    shelves
}
