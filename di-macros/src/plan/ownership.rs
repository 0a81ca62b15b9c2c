//! Decides, for the order that is set, which taker moves each value and which get clones.

use super::conditions::Conditions;
use super::demands::{Bound, Demand, DemandId};
use crate::errors::{self, Diagnostic, Obstacle, Taker};
use crate::graph::{Flow, NodeId, NodeKind, Use, UseId, UsesBySource, ValueId};
use crate::model::{Form, Holder, Injector, Peeled, Provider, Table, filtered};
use std::collections::HashMap;

pub struct Ownership {
    pub access: Table<UseId, Access>,
    /// For each value, by its node and output, that is not in a plain local.
    pub stored: HashMap<ValueId, Storage>,
    /// The values that are cloned, and whose types might not be `Clone`.
    pub clones: Table<DemandId, Demand>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Access {
    /// Shared or mutable, as the wanted form says.
    Borrow,
    Move,
    /// Another `Arc` or `Rc` to the same allocation.
    Count,
    /// Without an id, the type is known to be `Clone`.
    Clone(Option<DemandId>),
    /// A move for whichever concurrent taker starts last, and a clone for the others.
    Claim(Option<DemandId>),
}

/// What the local that holds a value is.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Storage {
    Plain,
    /// An `Option`: the value is built or moved on only some paths, or by a concurrent step.
    Slot,
    /// A `OnceCell`: filled by one concurrent step while others hold borrows.
    Cell,
    /// An `Option<Arc>`: lent to concurrent steps, then moved.
    Lent,
}

impl Ownership {
    pub fn storage(&self, value: ValueId) -> Storage {
        self.stored.get(&value).copied().unwrap_or(Storage::Plain)
    }

    pub(super) fn store_in_slots(&mut self, flow: &Flow, node: NodeId) {
        for output in 0..flow.nodes[node].outputs.len() {
            self.stored.insert((node, output), Storage::Slot);
        }
    }
}

/// Why a taker by value cannot have the value itself.
enum Hindrance<'a> {
    Later(&'a Use),
    Kept(&'a Use),
    /// It is behind a reference or an `Arc`.
    NotOwned,
    /// A factory needs it again for the next call.
    Captured,
    /// It is a field that cannot leave its struct.
    InStruct,
}

/// The uses of one node, in order.
struct Takers<'a> {
    flow: &'a Flow,
    conditions: &'a Conditions,
    by_source: &'a UsesBySource,
    source: NodeId,
    uses: Vec<&'a Use>,
    /// The borrows that outlast their calls.
    kept: Vec<&'a Use>,
}

pub fn ownership(
    injector: &Injector,
    flow: &Flow,
    conditions: &Conditions,
    errors: &mut Vec<Diagnostic>,
) -> Ownership {
    let mut ownership = Ownership {
        access: flow.uses.with_each(Access::Borrow),
        stored: HashMap::new(),
        clones: Table::default(),
    };
    let by_source = &flow.uses_by_source();
    for source in by_source.ids() {
        let is_slot = conditions.is_conditional(source) || flow.is_captured_if_built(source);
        if is_slot {
            ownership.store_in_slots(flow, source);
        }
        let uses = flow.uses.pick(&by_source[source]);
        if uses.iter().any(|used| used.is_owning()) {
            let kept = filtered(&uses, &|used| flow.keeps(used));
            let takers = Takers {
                flow,
                conditions,
                by_source,
                source,
                uses,
                kept,
            };
            takers.assign(injector, is_slot, &mut ownership, errors);
        }
    }
    ownership
}

impl<'a> Takers<'a> {
    fn assign(
        &self,
        injector: &Injector,
        is_slot: bool,
        ownership: &mut Ownership,
        errors: &mut Vec<Diagnostic>,
    ) {
        let flow = self.flow;
        // A field cannot leave a slot alone, and a later pass or use may put the value in one.
        let is_conditional =
            |it: &&Use| it.guard.is_some() || self.conditions.is_conditional(it.taker);
        let may_be_slot = is_slot
            || (injector.is_concurrent && flow.nodes[self.source].body.is_injector())
            || self.uses.iter().any(is_conditional);
        let (mut checked, mut refusal) = (Vec::<(&Use, DemandId)>::new(), None);
        for (at, &used) in self.uses.iter().enumerate() {
            if !used.is_owning() {
                continue;
            }
            let (held, ty) = flow.held(&used.place);
            let overlaps = |other: &&Use| other.place.overlaps(&used.place);
            let access = match self.hindrance(at, may_be_slot) {
                None if !self.uses[at + 1..].iter().any(overlaps) => Access::Move,
                // Only another arm takes it later, which the borrow checker cannot know.
                None if self.hindrance(at, true).is_none() => {
                    ownership.stored.insert(used.place.value(), Storage::Slot);
                    Access::Move
                }
                _ if held.holder.is_counted() && used.holder() == held.holder => Access::Count,
                hindrance => {
                    refusal = refusal.or_else(|| self.second_owner(used));
                    let is_clone = (ty.is_primitive() && !injector.is_const)
                        || flow.nodes[flow.origin(self.source)].is_handle();
                    let known = checked
                        .iter()
                        .find(|(other, _)| other.place.is(&used.place));
                    let mut check = known.map(|&(_, check)| check);
                    if check.is_none() && !is_clone {
                        let hindrance = hindrance.unwrap_or(Hindrance::InStruct);
                        let id =
                            ownership
                                .clones
                                .push(self.demand(used, hindrance, injector.is_const));
                        checked.push((used, id));
                        check = Some(id);
                    }
                    Access::Clone(check)
                }
            };
            ownership.access[self.by_source[self.source][at]] = access;
        }
        errors.extend(refusal);
    }

    fn hindrance(&self, at: usize, is_slot: bool) -> Option<Hindrance<'a>> {
        let (flow, used) = (self.flow, self.uses[at]);
        let held = flow.held(&used.place).0;
        // A hand-over passes on even a reference as it is.
        if let NodeKind::Rehouse(Holder::Plain) = flow.nodes[used.taker].kind {
            return None;
        }
        let is_shared = held.holder.is_counted() && used.holder() != held.holder;
        if !held.is_owned() || is_shared || !flow.is_reached_through(&used.place, Form::is_unique) {
            return Some(Hindrance::NotOwned);
        }
        if flow.nodes[self.source].is_capture() && flow.body_of(self.source).kind.is_factory() {
            return Some(Hindrance::Captured);
        }
        if used.place.is_private() {
            return Some(Hindrance::InStruct);
        }
        let clashes = |other: &Use| {
            other.place.output == used.place.output
                && (is_slot || other.place.overlaps(&used.place) || other.place.is_private())
        };
        for &kept in &self.kept {
            if clashes(kept) && (is_slot || !self.has_ended(kept, used.taker)) {
                return Some(Hindrance::Kept(kept));
            }
        }
        let is_in_the_way = |other| clashes(other) && !self.conditions.are_exclusive(used, other);
        for &later in &self.uses[at + 1..] {
            if is_in_the_way(later) {
                return Some(Hindrance::Later(later));
            }
        }
        for &earlier in self.uses[..at].iter().rev() {
            if earlier.taker != used.taker {
                break;
            } else if !earlier.is_owning() && is_in_the_way(earlier) {
                return Some(Hindrance::Later(earlier));
            }
        }
        None
    }

    /// Whether each holder of a kept borrow has been moved away before `taker` runs.
    fn has_ended(&self, kept: &Use, taker: NodeId) -> bool {
        let (flow, steps) = (self.flow, &self.flow.body_of(taker).steps);
        let Some(releasers) = flow.releasers(kept, self.by_source) else {
            return false;
        };
        let end = steps.iter().position(|&step| step == taker);
        let before = &steps[..end.unwrap_or(steps.len())];
        let may_hold = |output: &Peeled| output.core.shows_borrow() || output.core.has_impl();
        let is_moved_last = |holder: NodeId| {
            let last = self.by_source[holder].last();
            last.is_none_or(|&id| flow.uses[id].is_owning())
                || !flow.nodes[holder].outputs.iter().any(may_hold)
        };
        let has_run = |&node: &NodeId| {
            before.contains(&node) && !self.conditions.is_conditional(node) && is_moved_last(node)
        };
        is_moved_last(kept.taker) && releasers.iter().all(has_run)
    }

    /// The user's taker behind a use, which may be that of a step that was added.
    fn taker(&self, used: &Use) -> Taker {
        let flow = self.flow;
        let next = match flow.nodes[used.taker].kind {
            NodeKind::Rehouse(_) | NodeKind::Split(_) | NodeKind::Hold => {
                flow.uses.pick(&self.by_source[used.taker])
            }
            _ => Vec::new(),
        };
        let sharer = next.iter().find(|next| next.holder() != Holder::Plain);
        match sharer.or(next.first()) {
            Some(next) => self.taker(next),
            None => flow.taker(used),
        }
    }

    /// A `dyn` cannot be cloned, and two boxed clones of a bound value would be two objects passing for one.
    fn second_owner(&self, used: &Use) -> Option<Diagnostic> {
        let (flow, held) = (self.flow, self.flow.held(&used.place).1);
        let is_boxed_dyn =
            |it: &Use| it.want.form == Form::owned(Holder::Box) && it.want.core.is_dyn();
        let is_rival = |&&other: &&&Use| {
            !std::ptr::eq(other, used)
                && other.place.overlaps(&used.place)
                && !self.conditions.are_exclusive(used, other)
                && (held.is_dyn() || is_boxed_dyn(other))
        };
        let rival =
            (held.is_dyn() || is_boxed_dyn(used)).then(|| self.uses.iter().find(is_rival))?;
        let ty = match rival {
            _ if held.is_dyn() => held,
            Some(_) => &used.want.core,
            None => return None,
        };
        let mistake = errors::Ownership::SecondOwner {
            ty: ty.clone(),
            taker: self.taker(used),
            rival: rival.map(|rival| self.taker(rival)),
            giver: flow.giver(self.source),
            is_in_factory: flow.is_per_call(used.taker)
                && !flow.is_per_call(flow.origin(self.source)),
        };
        Some(mistake.at(flow.input(rival.unwrap_or(&used)).spot))
    }

    /// That the value can be cloned for `used`, with the error if it cannot.
    fn demand(&self, used: &Use, hindrance: Hindrance, is_const: bool) -> Demand {
        let (flow, taker, mut blamed) = (self.flow, self.taker(used), used);
        let is_shared_here = matches!(flow.nodes[self.source].kind, NodeKind::Rehouse(_));
        let sharer = self
            .uses
            .iter()
            .find(|it| is_shared_here && it.holder().is_counted());
        let (kind, giver) = (&flow.nodes[used.taker].kind, flow.giver(self.source));
        let obstacle = match (hindrance, kind, sharer) {
            (Hindrance::Later(other), ..) if !other.is_owning() => {
                Obstacle::BorrowedLater(self.taker(other))
            }
            (Hindrance::Later(other), ..) if self.taker(other) != taker => {
                blamed = other;
                Obstacle::OwnedLater(self.taker(other))
            }
            (Hindrance::Later(other), NodeKind::Collection(_), _) if other.taker != used.taker => {
                Obstacle::InEachCollection
            }
            (Hindrance::Later(_), ..) => Obstacle::TakenTwice,
            (Hindrance::Kept(other), ..) => Obstacle::BorrowKept(self.taker(other)),
            (Hindrance::NotOwned, NodeKind::Closure(_), _) => Obstacle::OnlyLent(giver),
            (Hindrance::NotOwned, _, Some(sharer)) => Obstacle::Shared(self.taker(sharer)),
            (Hindrance::NotOwned, _, None) => Obstacle::NotGivenAway(giver),
            (Hindrance::Captured, ..) => Obstacle::NeededByEachCall {
                factory: flow.body_label(used.taker),
                is_struct: flow.called(used.taker).is_some_and(Provider::is_struct),
            },
            (Hindrance::InStruct, ..) => Obstacle::StructInUse,
        };
        let ty = flow.held(&used.place).1.clone();
        let mistake = errors::Ownership::NotClone {
            ty: ty.clone(),
            taker,
            obstacle,
            is_const,
        };
        let bound = if is_const { Bound::Copy } else { Bound::Clone };
        let error = mistake.at(flow.input(blamed).spot);
        Demand { ty, bound, error }
    }
}
