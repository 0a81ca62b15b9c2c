//! Orders each body: values, effects, then the result; dependencies first, parameters left to right.
//!
//! It departs from that for two reasons. Takers of `&mut T` must run before all other takers. And
//! borrowers run before the taker that could then move the value, where the graph allows.

use super::{NodeId, NodeKind, Plan, plan::Use};
use crate::{
    diagnostics::Diagnostic,
    lean::{HashSet, LeanCollect, LeanExtend, sort_by_rank},
};

#[derive(Clone, Copy, PartialEq)]
enum State {
    Waiting,
    OnStack,
    Done,
}

struct Orderer<'a> {
    plan: &'a Plan,
    uses: Vec<Vec<Use<'a>>>,
    needs: Vec<Vec<NodeId>>,
    states: Vec<State>,
    /// A node on the stack that this one was found to need.
    blocked_by: Vec<Option<NodeId>>,
    /// The last search that visited each node.
    seen: Vec<usize>,
    searches: usize,
    /// For each node, how many of its takers by value have not run.
    owners_left: Vec<usize>,
    steps: Vec<NodeId>,
    /// Two nodes that each had to run before the other.
    conflicts: Vec<Vec<NodeId>>,
}

/// Whether the use would take the value away if it came last. An `Arc` is cheap to clone, and is not worth a detour.
fn could_move(plan: &Plan, used: &Use) -> bool {
    used.is_owning()
        && plan.held(used.leaf).0.is_unique()
        && plan
            .forms_above(used.leaf)
            .iter()
            .all(|form| form.is_unique())
}

/// A taker that also borrows the value can only ever get a clone, so it counts as a borrower.
fn also_borrows(plan: &Plan, used: &Use) -> bool {
    let mut borrows = false;
    plan.each_use(used.taker, &mut |other| {
        borrows |= !other.is_owning()
            && other.leaf.source == used.leaf.source
            && other.leaf.overlaps(used.leaf)
    });
    borrows
}

fn owns_whole(plan: &Plan, used: &Use) -> bool {
    used.is_owning() && used.leaf.path.is_empty() && !also_borrows(plan, used)
}

pub fn order(plan: &mut Plan, errors: &mut Vec<Diagnostic>) {
    for pair in plan.effects.clone().windows(2) {
        // An effect that an earlier one needs has run by then.
        if pair[0] < pair[1] {
            plan.nodes[pair[1]].after.insert(0, pair[0]);
        }
    }
    let mutations = mutations_first(plan, errors);
    mutations
        .iter()
        .for_each(|&(later, mutator, _)| plan.nodes[later].after.push(mutator));
    let mut orderer = Orderer::new(plan);
    let mut values: Vec<NodeId> = plan.bodies[0]
        .steps
        .iter()
        .copied()
        .filter(|&step| plan.is_value(step) && plan.nodes[step].condition.is_empty())
        .lean_collect();
    sort_by_rank(&mut values, &|&value| {
        if let NodeKind::Call(listed) = plan.nodes[value].kind {
            listed
        } else {
            0
        }
    });
    let mut orders = Vec::new();
    for (id, body) in plan.bodies.iter().enumerate() {
        let first = values.iter().chain(&plan.effects).filter(|_| id == 0);
        first
            .chain([&body.result])
            .for_each(|&root| orderer.visit(root));
        orderer.steps.pop();
        orders.push(std::mem::take(&mut orderer.steps));
    }
    let mut reported = HashSet::default();
    for conflict in &orderer.conflicts {
        let is_in_loop = |(later, mutator, _): &&(NodeId, NodeId, Diagnostic)| {
            conflict.contains(later) && conflict.contains(mutator)
        };
        match mutations.iter().find(is_in_loop) {
            Some((_, mutator, error)) => errors.lean_extend(reported.insert(*mutator).then(|| error.clone())),
            None => errors.lean_extend(reported.insert(conflict[0]).then(|| {
                Diagnostic::new(plan.nodes[conflict[0]].spot, format!("there is a cycle: whether `{}` is built depends on a `match` that needs it", plan.label(conflict[0])))
                    .help("match on a value that does not depend on another `match`")
            })),
        }
    }
    plan.bodies
        .iter_mut()
        .zip(orders)
        .for_each(|(body, steps)| body.steps = steps);
}

/// Each taker that must wait for a taker of `&mut`, with that one and the error if it cannot.
fn mutations_first(plan: &Plan, errors: &mut Vec<Diagnostic>) -> Vec<(NodeId, NodeId, Diagnostic)> {
    let mut waits = Vec::new();
    for uses in plan.uses(plan.in_order()) {
        for mutation in uses.iter().filter(|used| used.is_mut()) {
            let (mutator, ty, spot) = (
                plan.taker(mutation.taker, mutation.input),
                plan.held(mutation.leaf).1,
                plan.input(mutation).spot,
            );
            let others = uses.iter().filter(|other| {
                other.leaf.overlaps(mutation.leaf)
                    && !std::ptr::eq(*other, mutation)
                    && !plan.is_value(other.taker)
            });
            for other in others {
                let name = match plan.nodes[other.taker].kind {
                    NodeKind::Share(_) | NodeKind::Split(_) => {
                        format!("a taker of `{}`", plan.label(other.taker))
                    }
                    _ => plan.taker(other.taker, other.input),
                };
                if other.taker == mutation.taker || super::lending::keeps(plan, mutation) {
                    let when = if other.taker == mutation.taker {
                        "at the same time"
                    } else {
                        "while that borrow is kept"
                    };
                    errors.push(
                        Diagnostic::new(
                            spot,
                            format!("{mutator} takes `&mut {ty}`, and {name} takes it {when}"),
                        )
                        .help("let only one of them take it, or use `&` with interior mutability"),
                    );
                    break;
                }
                if !other.is_mut() {
                    let error = Diagnostic::new(spot, format!("{mutator} takes `&mut {ty}`, but {name} has to see the value first"))
                        .line("a value is changed only before any other taker sees it")
                        .help(format!("let `{}` not depend on what takes `{ty}`; if both are effects, list it first", plan.label(mutation.taker)));
                    waits.push((other.taker, mutation.taker, error));
                }
            }
        }
    }
    waits
}

impl<'a> Orderer<'a> {
    fn new(plan: &'a Plan) -> Self {
        let (count, uses) = (plan.nodes.len(), plan.uses(plan.in_order()));
        let mut needs = vec![Vec::new(); count];
        for id in plan.in_order() {
            let node = &plan.nodes[id];
            let is_selector = |other: &&NodeId| {
                matches!(plan.nodes[**other].kind, NodeKind::Selector(_))
                    && node.condition.iter().any(|guard| guard.selector == **other)
            };
            needs[id].lean_extend(node.after.iter().filter(is_selector).copied());
            node.each_source(&mut |source| {
                needs[id].lean_extend((plan.nodes[source].body == node.body).then_some(source))
            });
            needs[id].extend(&node.after);
        }
        needs[plan.bodies[0].result].extend(&plan.effects);
        let owners_left = uses
            .iter()
            .map(|uses| uses.iter().filter(|used| owns_whole(plan, used)).count())
            .lean_collect();
        Self {
            plan,
            uses,
            needs,
            states: vec![State::Waiting; count],
            blocked_by: vec![None; count],
            seen: vec![0; count],
            searches: 0,
            owners_left,
            steps: Vec::new(),
            conflicts: Vec::new(),
        }
    }

    fn visit(&mut self, root: NodeId) {
        if self.states[root] != State::Waiting {
            return;
        }
        // Each node, how many of its needs are visited, and how many of its inputs were looked at for borrowers.
        let mut stack = vec![(root, 0, 0)];
        self.states[root] = State::OnStack;
        while let Some(&(node, visited, looked)) = stack.last() {
            let top = stack.len() - 1;
            if let Some(&next) = self.needs[node].get(visited) {
                stack[top].1 += 1;
                match self.states[next] {
                    State::Waiting => {
                        self.states[next] = State::OnStack;
                        stack.push((next, 0, 0));
                    }
                    State::OnStack => self.conflicts.push(
                        stack
                            .iter()
                            .map(|frame| frame.0)
                            .skip_while(|&other| other != next)
                            .lean_collect(),
                    ),
                    State::Done => {}
                }
            } else if looked == 0 {
                stack[top].2 = 1;
                let borrowers = self.borrowers_to_run_first(node);
                self.needs[node].lean_extend(borrowers);
            } else {
                stack.pop();
                self.states[node] = State::Done;
                self.plan.each_use(node, &mut |used| {
                    self.owners_left[used.leaf.source] -= usize::from(owns_whole(self.plan, &used))
                });
                self.steps.push(node);
            }
        }
    }

    /// For each value that `taker` is the last to take by value: its other borrowers, if all can go first.
    fn borrowers_to_run_first(&mut self, taker: NodeId) -> Vec<NodeId> {
        let (plan, mut moved, mut first) = (self.plan, Vec::new(), Vec::new());
        plan.each_use(taker, &mut |used| {
            moved.lean_extend(could_move(plan, &used).then_some(used))
        });
        for used in &moved {
            let source = used.leaf.source;
            let own = moved
                .iter()
                .filter(|other| other.leaf.source == source && owns_whole(plan, other))
                .count();
            if used.leaf.path.is_empty()
                && plan.nodes[source].outputs.len() == 1
                && self.owners_left[source] > own
            {
                continue;
            }
            let rivals: Vec<&Use> = self.uses[source]
                .iter()
                .filter(|other| other.leaf.overlaps(used.leaf))
                .lean_collect();
            let is_pointless = rivals.iter().any(|other| {
                let is_later = other.taker != taker && self.states[other.taker] != State::Done;
                let takes_all = other.is_owning() && other.leaf.path.len() <= used.leaf.path.len();
                (is_later && takes_all && !also_borrows(plan, other))
                    || (!other.is_owning()
                        && (other.taker == taker || super::lending::keeps(plan, other)))
            });
            let borrowers: Vec<NodeId> = rivals
                .iter()
                .filter(|other| !other.is_owning() || other.leaf.path.len() > used.leaf.path.len())
                .filter(|other| other.taker != taker && self.states[other.taker] != State::Done)
                .map(|other| other.taker)
                .lean_collect();
            if !is_pointless && borrowers.iter().all(|&borrower| self.can_run_now(borrower)) {
                first.lean_extend(borrowers);
            }
        }
        first
    }

    /// Whether `node` needs nothing that is on the stack.
    fn can_run_now(&mut self, node: NodeId) -> bool {
        self.searches += 1;
        let mut path = vec![(node, 0)];
        while let Some((current, visited)) = path.pop() {
            let blocker = if self.states[current] == State::OnStack {
                Some(current)
            } else {
                self.blocked_by[current].filter(|&blocker| self.states[blocker] == State::OnStack)
            };
            if blocker.is_some() {
                path.iter()
                    .for_each(|&(waiting, _)| self.blocked_by[waiting] = blocker);
                return false;
            }
            if let Some(&next) = self.needs[current].get(visited) {
                path.push((current, visited + 1));
                if self.states[next] != State::Done
                    && std::mem::replace(&mut self.seen[next], self.searches) != self.searches
                {
                    path.push((next, 0));
                }
            }
        }
        true
    }
}
