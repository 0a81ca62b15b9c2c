//! Orders each body: values, effects, then the result; dependencies first, parameters left to right.
//!
//! It departs from that for two reasons. Takers of `&mut T` must run before all other takers. And
//! borrowers run before the taker that could then move the value, where the graph allows.

use super::conditions::Conditions;
use super::mutation::{Wait, mutations_first};
use super::sharing::{by_value, can_use_pointer_of, needs_own_pointer, shared_places};
use crate::errors::{Diagnostic, Matching};
use crate::graph::{Flow, Node, NodeId, Use, UseId, UsesBySource};
use crate::model::{Holder, Id, Table, filtered, id, sorted_by};

id! {
    /// How many uses have been reached, and nodes built.
    pub struct Moment;
}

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
    /// It takes from the `Arc` or `Rc` of the field at this depth, which moves there once it is needed.
    SharesField(usize),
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
    /// Each is taken out when its use is reached.
    indirect: Table<UseId, Option<Stake>>,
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
    let is_certain_value = |step| flow.is_value(step) && !conditions.is_conditional(step);
    let values = filtered(&flow.root().steps, &is_certain_value);
    let as_listed = |value| (flow.listed_id(value).map_or(0, Id::index), 0);
    for root in [&sorted_by(&values, &as_listed)[..], &flow.effects].concat() {
        orderer.visit(root);
    }
    for body in flow.bodies.values() {
        orderer.visit(body.result);
    }
    let mut is_reported = flow.nodes.with_each(false);
    for members in &orderer.loops {
        let is_in_loop = |it: &&Wait| members.contains(&it.later) && members.contains(&it.mutator);
        match (waits.iter().find(is_in_loop), members[0]) {
            (Some(wait), _) if is_reported.mark(wait.mutator) => errors.push(wait.error.clone()),
            (None, first) if is_reported.mark(first) => {
                errors.push(Matching::ChoiceCycle(flow.label(first)).at(flow.nodes[first].spot))
            }
            _ => {}
        }
    }
    orderer.order
}

/// The stakes of the uses whose takers get the value from elsewhere than its place.
fn indirect_stakes(flow: &Flow, by_source: &UsesBySource) -> Table<UseId, Option<Stake>> {
    let mut stakes = flow.uses.with_each(None);
    let is_simple = |used: &&Use| used.is_whole() && !used.holder().is_counted();
    let is_moved = |used: &&Use| used.is_whole() && used.is_owning();
    for uses in by_source.values() {
        if flow.bodies.len() == 1 && flow.uses.pick(uses).iter().all(is_simple) {
            continue;
        }
        for uses in by_value(flow, uses) {
            let shared = shared_places(flow, &uses);
            let is_moved_whole = flow.uses.pick(&uses).iter().any(is_moved);
            for id in uses {
                let used = &flow.uses[id];
                let is_copied = is_moved_whole && used.is_owning() && !used.is_whole();
                // The outermost comes last.
                let place = shared.iter().rfind(|place| place.contains(&used.place));
                stakes[id] = match place {
                    _ if used.is_mut() => None,
                    Some(field)
                        if !is_moved_whole && !field.path.is_empty() && flow.is_movable(field) =>
                    {
                        Some(Stake::SharesField(field.path.len()))
                    }
                    _ => (is_copied || place.is_some()).then_some(Stake::Indifferent),
                };
            }
        }
    }
    stakes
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
            indirect: indirect_stakes(flow, uses),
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

        for taker in flow.built() {
            let mut needs = Vec::new();
            for guard in &conditions.guards[taker] {
                needs.push((guard.selector, None));
            }
            for (source, used) in flow.reach(taker) {
                match used {
                    Some(id) => orderer.add_claim(taker, &flow.uses[id], orderer.indirect[id]),
                    // A closure captures its values first, and then the selectors.
                    None if flow.nodes[taker].is_handle() => continue,
                    None => {}
                }
                needs.push((source, used));
            }
            for &selector in &conditions.selectors[taker] {
                needs.push((selector, None));
            }
            needs.retain(|&(source, _)| flow.nodes[source].body == flow.nodes[taker].body);
            orderer.needs[taker] = needs;
            for claim in orderer.whole_claims(taker) {
                orderer.owners_left[claim] += 1;
            }
        }
        for pair in flow.effects.windows(2) {
            // An effect that an earlier one needs has run by then.
            if pair[0] < pair[1] {
                orderer.needs[pair[1]].push((pair[0], None));
            }
        }
        for wait in waits {
            orderer.needs[wait.later].push((wait.mutator, None));
        }
        for &effect in &flow.effects {
            orderer.needs[flow.root().result].push((effect, None));
        }
        orderer
    }

    fn add_claim(&mut self, taker: NodeId, used: &'a Use, indirect: Option<Stake>) {
        let is_erased_into_box = || {
            used.holder() == Holder::Box
                && self.flow.is_erasing(used)
                && needs_own_pointer(self.flow, used)
        };
        let stake = if let Some(stake) = indirect {
            stake
        } else if used.want.is_optional_share() {
            Stake::Indifferent
        } else if used.is_owning() || taker != used.taker {
            Stake::Owns
        } else if is_erased_into_box() {
            Stake::Boxes
        } else {
            Stake::Borrows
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
        let mut sources = Vec::new();
        for claim in &self.by_taker[taker] {
            let source = claim.used.place.source;
            if claim.stake == Stake::Owns
                && claim.used.is_whole()
                && self.flow.nodes[source].body == self.flow.nodes[taker].body
                && (self.by_source[source].len() == 1 || self.could_move(claim))
            {
                sources.push(source);
            }
        }
        sources
    }

    fn visit(&mut self, root: NodeId) {
        if self.states[root] != State::Waiting {
            return;
        }
        // Each node, how many of its needs are done, and whether its borrowers are among those needs.
        let mut stack = vec![(root, 0, false)];
        self.states[root] = State::OnStack;
        while let [.., (node, done, has_borrowers)] = &mut stack[..] {
            let node = *node;
            match self.needs[node].get(*done) {
                Some(&(next, _)) if self.states[next] == State::Waiting => {
                    self.states[next] = State::OnStack;
                    stack.push((next, 0, false));
                }
                Some(&(_, Some(used))) if self.indirect[used].is_some() => {
                    for &borrower in self.borrowers_before_sharing(node, used).iter().rev() {
                        self.needs[node].insert(*done, (borrower, None));
                    }
                }
                Some(&(next, used)) => {
                    *done += 1;
                    if let Some(used) = used {
                        self.order.reached[used] = self.tick();
                    }
                    if self.states[next] == State::OnStack {
                        let mut members = Vec::new();
                        for &(member, ..) in &stack {
                            if member == next || !members.is_empty() {
                                members.push(member);
                            }
                        }
                        self.loops.push(members);
                    }
                }
                None if !*has_borrowers => {
                    *has_borrowers = true;
                    for borrower in self.borrowers_to_run_first(node) {
                        self.needs[node].push((borrower, None));
                    }
                }
                None => {
                    stack.pop();
                    self.finish(node);
                }
            }
        }
    }

    fn tick(&mut self) -> Moment {
        self.now = self.now.next();
        self.now
    }

    fn finish(&mut self, node: NodeId) {
        self.states[node] = State::Done;
        self.order.built[node] = self.tick();
        for source in self.whole_claims(node) {
            self.owners_left[source] = self.owners_left[source].saturating_sub(1);
        }
    }

    /// For each value that `taker` is the last to take by value: its other borrowers, if all can go first.
    fn borrowers_to_run_first(&mut self, taker: NodeId) -> Vec<NodeId> {
        let (flow, mut first) = (self.flow, Vec::new());
        let moves = filtered(&self.by_taker[taker], &|claim| {
            matches!(claim.stake, Stake::Owns | Stake::Boxes)
                && self.by_source[claim.used.place.source].len() > 1
                && flow.is_movable(&claim.used.place)
        });
        for claim in &moves {
            // The usual case, of many owners, is settled without looking at each.
            let (source, mut own) = (claim.used.place.source, 0);
            for other in &moves {
                own += usize::from(other.used.place.source == source);
            }
            let Node { outputs, body, .. } = &flow.nodes[source];
            let is_simple =
                claim.used.is_whole() && outputs.len() == 1 && *body == flow.nodes[taker].body;
            if claim.stake == Stake::Owns && is_simple && self.owners_left[source] > own {
                continue;
            }
            first.append(&mut self.borrowers_that_can_run(claim));
        }
        first
    }

    /// The borrowers of a struct, if `used` is the first need for a field of it that is shared.
    fn borrowers_before_sharing(&mut self, taker: NodeId, used: UseId) -> Vec<NodeId> {
        let (used, stake) = (&self.flow.uses[used], self.indirect[used].take());
        match stake {
            Some(stake @ Stake::SharesField(_)) => {
                self.borrowers_that_can_run(&Claim { taker, used, stake })
            }
            _ => Vec::new(),
        }
    }

    fn borrowers_that_can_run(&mut self, claim: &Claim) -> Vec<NodeId> {
        let mut borrowers = self.borrowers_against(claim).unwrap_or_default();
        if !borrowers.iter().all(|&borrower| self.can_run_now(borrower)) {
            borrowers.clear();
        }
        borrowers
    }

    /// Those that keep `claim` from moving its value. `None` if it could not move it anyway.
    fn borrowers_against(&self, claim: &Claim) -> Option<Vec<NodeId>> {
        let (flow, mut place, mut borrowers) = (self.flow, claim.used.place.clone(), Vec::new());
        if let Stake::SharesField(depth) = claim.stake {
            place.path.truncate(depth);
        }
        for other in &self.by_source[place.source] {
            let shares_box =
                claim.stake == Stake::Boxes && can_use_pointer_of(claim.used, other.used);
            let is_beside = flow.nodes[other.taker].body == flow.nodes[claim.taker].body;
            let is_later = other.taker != claim.taker && self.states[other.taker] != State::Done;
            match other.stake {
                _ if shares_box || !is_beside || !other.used.place.overlaps(&place) => {}
                Stake::SharesField(_)
                    if other.stake == claim.stake && self.states[other.taker] == State::Done =>
                {
                    return None;
                }
                Stake::SharesField(_) | Stake::Indifferent => {}
                Stake::Owns if other.used.place.contains(&place) => {
                    (!is_later || !self.could_move(other)).then_some(())?
                }
                Stake::Borrows | Stake::Boxes if other.taker == claim.taker => return None,
                Stake::Borrows | Stake::Boxes if flow.keeps(other.used) => {
                    for releaser in flow.releasers(other.used, self.uses)? {
                        if releaser == claim.taker {
                            return None;
                        } else if self.states[releaser] != State::Done {
                            borrowers.push(releaser);
                        }
                    }
                }
                _ if is_later => borrowers.push(other.taker),
                _ => {}
            }
        }
        Some(borrowers)
    }

    /// Whether `node` needs nothing that is on the stack.
    fn can_run_now(&mut self, node: NodeId) -> bool {
        self.searches += 1;
        let mut path = vec![(node, 0)];
        while let Some((current, visited)) = path.pop() {
            let is_on_stack = |node: &NodeId| self.states[*node] == State::OnStack;
            let blocker = Some(current)
                .filter(is_on_stack)
                .or(self.blocked_by[current].filter(is_on_stack));
            if blocker.is_some() {
                for &(waiting, _) in &path {
                    self.blocked_by[waiting] = blocker;
                }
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
