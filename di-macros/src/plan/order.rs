//! Orders each body: values, effects, then the result; dependencies first, parameters left to right.
//!
//! It departs from that for two reasons. Takers of `&mut T` must run before all other takers. And
//! borrowers run before the taker that could then move the value, where the graph allows.

use super::{
    conditions::Conditions,
    mutation::{Wait, mutations_first},
    sharing::{by_value, can_use_pointer_of, needs_own_pointer, shared_places},
};
use crate::{
    errors::{Diagnostic, Matching},
    graph::{BodyId, Flow, NodeId, NodeKind, Use, UseId, UsesBySource},
    model::{Holder, Table},
};
use std::collections::HashSet;

/// How many nodes have been built.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Moment(usize);

impl Moment {
    pub fn next(self) -> Self {
        Self(self.0 + 1)
    }
}

pub struct Order {
    /// Only those within one body can be compared.
    pub built: Table<NodeId, Moment>,
    /// When the use's taker, or the closure around it, turned to its next need.
    pub reached: Table<UseId, Moment>,
}

/// What a node, which may be the closure around the use's taker, wants of a value.
#[derive(Clone, Copy)]
struct Claim<'a> {
    taker: NodeId,
    used: &'a Use,
    stake: Stake,
}

#[derive(Clone, Copy, PartialEq)]
enum Stake {
    Borrows,
    /// It borrows a `Box<dyn Trait>`, into which the value has to move.
    Boxes,
    Owns,
    /// It takes from an `Arc` or an `Rc`, or a field's copy: no order would save a clone.
    Indifferent,
}

#[derive(Clone, Copy, PartialEq)]
enum State {
    Waiting,
    OnStack,
    Done,
}

struct Orderer<'a> {
    flow: &'a Flow,
    uses: &'a UsesBySource,
    by_source: Table<NodeId, Vec<Claim<'a>>>,
    by_taker: Table<NodeId, Vec<Claim<'a>>>,
    needs: Table<NodeId, Vec<(NodeId, Option<UseId>)>>,
    states: Table<NodeId, State>,
    /// A node on the stack that this one was found to need.
    blocked_by: Table<NodeId, Option<NodeId>>,
    /// The last search that visited each node.
    seen: Table<NodeId, usize>,
    searches: usize,
    /// For each node, how many that could move all of it, in its own body, have not run.
    owners_left: Table<NodeId, usize>,
    now: Moment,
    order: Order,
    /// Nodes that each had to run before the next.
    loops: Vec<Vec<NodeId>>,
}

pub fn order(flow: &Flow, conditions: &Conditions, errors: &mut Vec<Diagnostic>) -> Order {
    let uses = flow.uses_by_source();
    let waits = mutations_first(flow, &uses, errors);
    let mut orderer = Orderer::new(flow, conditions, &uses, &waits);
    let mut values: Vec<_> = flow
        .root()
        .steps
        .iter()
        .copied()
        .filter(|&step| flow.is_value(step) && !conditions.is_conditional(step))
        .collect();
    values.sort_by_key(|&value| {
        if let NodeKind::Call(listed) = flow.nodes[value].kind {
            Some(listed)
        } else {
            None
        }
    });
    let results = flow.bodies.values().iter().map(|body| &body.result);
    for &root in values.iter().chain(&flow.effects).chain(results) {
        orderer.visit(root);
    }
    let mut reported = HashSet::new();
    for members in &orderer.loops {
        let wait = waits
            .iter()
            .find(|wait| members.contains(&wait.later) && members.contains(&wait.mutator));
        if reported.insert(wait.map_or(members[0], |wait| wait.mutator)) {
            let otherwise = || {
                Matching::ChoiceCycle {
                    label: flow.label(members[0]),
                }
                .at(flow.nodes[members[0]].spot)
            };
            errors.push(wait.map_or_else(otherwise, |wait| wait.error.clone()));
        }
    }
    orderer.order
}

/// The uses whose takers get the value from elsewhere than its place.
fn indifferent(flow: &Flow, by_source: &UsesBySource) -> Table<UseId, bool> {
    let mut is_indifferent = flow.uses.with_each(false);
    let is_simple = |&id: &UseId| {
        flow.uses[id].place.path.is_empty() && !flow.uses[id].want.form.holder.is_counted()
    };
    let with_choices = by_source
        .values()
        .iter()
        .filter(|uses| flow.bodies.len() > 1 || !uses.iter().all(is_simple));
    for uses in with_choices.flat_map(|uses| by_value(flow, uses)) {
        let shared = shared_places(flow, &uses);
        let is_moved_whole = uses
            .iter()
            .any(|&id| flow.uses[id].is_owning() && flow.uses[id].place.path.is_empty());
        for id in uses {
            let used = &flow.uses[id];
            let is_copied = is_moved_whole && used.is_owning() && !used.place.path.is_empty();
            is_indifferent[id] = !used.is_mut()
                && (is_copied || shared.iter().any(|place| place.contains(&used.place)));
        }
    }
    is_indifferent
}

impl<'a> Orderer<'a> {
    fn new(
        flow: &'a Flow,
        conditions: &Conditions,
        uses: &'a UsesBySource,
        waits: &[Wait],
    ) -> Self {
        let mut orderer = Self {
            flow,
            uses,
            by_source: flow.nodes.with_each(Vec::new()),
            by_taker: flow.nodes.with_each(Vec::new()),
            needs: flow.nodes.with_each(Vec::new()),
            states: flow.nodes.with_each(State::Waiting),
            blocked_by: flow.nodes.with_each(None),
            seen: flow.nodes.with_each(0),
            searches: 0,
            owners_left: flow.nodes.with_each(0),
            now: Moment::default(),
            order: Order {
                built: flow.nodes.with_each(Moment::default()),
                reached: flow.uses.with_each(Moment::default()),
            },
            loops: Vec::new(),
        };
        let is_indifferent = indifferent(flow, uses);
        for taker in flow.built() {
            let guards = conditions.guards[taker]
                .iter()
                .map(|guard| (guard.selector, None));
            let (reach, body) = (flow.reach(taker), flow.nodes[taker].body);
            for id in reach.iter().filter_map(|&(_, id)| id) {
                orderer.add_claim(taker, &flow.uses[id], is_indifferent[id]);
            }
            let selectors = conditions.selectors[taker]
                .iter()
                .map(|&selector| (selector, None));
            orderer.needs[taker] = guards
                .chain(reach)
                .chain(selectors)
                .filter(|&(source, _)| flow.nodes[source].body == body)
                .collect();
            for claim in orderer.whole_claims(taker) {
                orderer.owners_left[claim] += 1;
            }
        }
        // An effect that an earlier one needs has run by then.
        for pair in flow.effects.windows(2).filter(|pair| pair[0] < pair[1]) {
            orderer.needs[pair[1]].push((pair[0], None));
        }
        waits
            .iter()
            .for_each(|wait| orderer.needs[wait.later].push((wait.mutator, None)));
        orderer.needs[flow.bodies[BodyId::injector()].result]
            .extend(flow.effects.iter().map(|&effect| (effect, None)));
        orderer
    }

    fn add_claim(&mut self, taker: NodeId, used: &'a Use, is_indifferent: bool) {
        let stake = match used.want.form {
            _ if is_indifferent || used.want.is_optional_share() => Stake::Indifferent,
            form if form.is_owned() || taker != used.taker => Stake::Owns,
            form if form.holder == Holder::Box
                && self.flow.is_erasing(used)
                && needs_own_pointer(self.flow, used) =>
            {
                Stake::Boxes
            }
            _ => Stake::Borrows,
        };
        self.by_source[used.place.source].push(Claim { taker, used, stake });
        self.by_taker[taker].push(Claim { taker, used, stake });
    }

    /// A taker that also borrows the value can only ever get a clone, so it counts as a borrower.
    fn could_move(&self, claim: &Claim) -> bool {
        let borrows = |other: &Claim| {
            other.stake == Stake::Borrows && other.used.place.overlaps(&claim.used.place)
        };
        claim.stake == Stake::Owns && !self.by_taker[claim.taker].iter().any(borrows)
    }

    /// The source of each of the taker's claims that could move a whole value, within its body.
    fn whole_claims(&self, taker: NodeId) -> Vec<NodeId> {
        let is_whole = |claim: &&Claim| {
            claim.stake == Stake::Owns
                && claim.used.place.path.is_empty()
                && self.flow.nodes[claim.used.place.source].body == self.flow.nodes[taker].body
        };
        let has_rivals = |claim: &&Claim| self.by_source[claim.used.place.source].len() > 1;
        let whole = self.by_taker[taker].iter().filter(is_whole);
        whole
            .filter(|claim| !has_rivals(claim) || self.could_move(claim))
            .map(|claim| claim.used.place.source)
            .collect()
    }

    fn visit(&mut self, root: NodeId) {
        if self.states[root] != State::Waiting {
            return;
        }
        // Each node, how many of its needs are done, and whether its borrowers are among those needs.
        let mut stack = vec![(root, 0, false)];
        self.states[root] = State::OnStack;
        while let Some(&(node, done, has_borrowers)) = stack.last() {
            let top = stack.len() - 1;
            match self.needs[node]
                .get(done)
                .map(|&(next, used)| (next, used, self.states[next]))
            {
                Some((next, _, State::Waiting)) => {
                    self.states[next] = State::OnStack;
                    stack.push((next, 0, false));
                }
                Some((next, used, state)) => {
                    stack[top].1 += 1;
                    used.inspect(|&used| self.order.reached[used] = self.now);
                    if state == State::OnStack {
                        self.loops.push(
                            stack
                                .iter()
                                .map(|frame| frame.0)
                                .skip_while(|&other| other != next)
                                .collect(),
                        );
                    }
                }
                None if !has_borrowers => {
                    stack[top].2 = true;
                    let borrowers = self.borrowers_to_run_first(node);
                    self.needs[node].extend(borrowers.into_iter().map(|borrower| (borrower, None)));
                }
                None => {
                    stack.pop();
                    self.finish(node);
                }
            }
        }
    }

    fn finish(&mut self, node: NodeId) {
        self.states[node] = State::Done;
        (self.order.built[node], self.now) = (self.now, self.now.next());
        for source in self.whole_claims(node) {
            self.owners_left[source] = self.owners_left[source].saturating_sub(1);
        }
    }

    /// For each value that `taker` is the last to take by value: its other borrowers, if all can go first.
    fn borrowers_to_run_first(&mut self, taker: NodeId) -> Vec<NodeId> {
        let (flow, mut first) = (self.flow, Vec::new());
        let takes_away = |claim: &&Claim| {
            matches!(claim.stake, Stake::Owns | Stake::Boxes)
                && self.by_source[claim.used.place.source].len() > 1
                && flow.is_movable(&claim.used.place)
        };
        let moves: Vec<Claim> = self.by_taker[taker]
            .iter()
            .filter(takes_away)
            .copied()
            .collect();
        for claim in &moves {
            let place = &claim.used.place;
            // The usual case, of many owners, is settled without looking at each.
            let own = moves
                .iter()
                .filter(|other| other.used.place.source == place.source)
                .count();
            let source = &flow.nodes[place.source];
            if claim.stake == Stake::Owns
                && place.path.is_empty()
                && source.outputs.len() == 1
                && source.body == flow.nodes[taker].body
                && self.owners_left[place.source] > own
            {
                continue;
            }
            let borrowers = self.borrowers_against(claim).unwrap_or_default();
            if borrowers.iter().all(|&borrower| self.can_run_now(borrower)) {
                first.extend(borrowers);
            }
        }
        first
    }

    /// Those that keep `claim` from moving its value. `None` if it could not move it anyway.
    fn borrowers_against(&self, claim: &Claim) -> Option<Vec<NodeId>> {
        let (flow, place, mut borrowers) = (self.flow, &claim.used.place, Vec::new());
        let is_rival = |other: &&Claim| {
            let shares_box =
                claim.stake == Stake::Boxes && can_use_pointer_of(claim.used, other.used);
            flow.nodes[other.taker].body == flow.nodes[claim.taker].body
                && other.used.place.overlaps(place)
                && !shares_box
        };
        for other in self.by_source[place.source].iter().filter(is_rival) {
            let is_later = other.taker != claim.taker && self.states[other.taker] != State::Done;
            match other.stake {
                Stake::Indifferent => {}
                Stake::Owns if other.used.place.contains(place) => {
                    (!is_later || !self.could_move(other)).then_some(())?
                }
                Stake::Borrows | Stake::Boxes if other.taker == claim.taker => return None,
                Stake::Borrows | Stake::Boxes if flow.keeps(other.used) => {
                    let releasers = flow
                        .releasers(other.used, self.uses)
                        .filter(|all| !all.contains(&claim.taker))?;
                    borrowers.extend(
                        releasers
                            .into_iter()
                            .filter(|&node| self.states[node] != State::Done),
                    );
                }
                _ => borrowers.extend(is_later.then_some(other.taker)),
            }
        }
        Some(borrowers)
    }

    /// Whether `node` needs nothing that is on the stack.
    fn can_run_now(&mut self, node: NodeId) -> bool {
        self.searches += 1;
        let mut path = vec![(node, 0)];
        while let Some((current, visited)) = path.pop() {
            let blocker = [Some(current), self.blocked_by[current]]
                .into_iter()
                .flatten()
                .find(|&node| self.states[node] == State::OnStack);
            if blocker.is_some() {
                path.iter()
                    .for_each(|&(waiting, _)| self.blocked_by[waiting] = blocker);
                return false;
            }
            if let Some(&(next, _)) = self.needs[current].get(visited) {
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
