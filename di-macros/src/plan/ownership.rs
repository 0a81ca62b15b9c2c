//! Decides, for the order that is set, which taker moves each value and which get clones.

use super::{
    conditions::Conditions,
    demands::{Bound, Demand, DemandId},
};
use crate::{
    errors::{self, Diagnostic, Obstacle, Taker},
    graph::{Flow, NodeId, NodeKind, Supply, Use, UseId, UsesBySource},
    model::{Form, Holder, Injector, Table},
};
use std::collections::HashMap;

pub struct Ownership {
    pub access: Table<UseId, Access>,
    /// For each value, by its node and output, that is not in a plain local.
    pub stored: HashMap<(NodeId, usize), Storage>,
    /// The values that are cloned, and whose types might not be `Clone`.
    pub clones: Table<DemandId, Demand>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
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
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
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
    pub fn storage(&self, value: (NodeId, usize)) -> Storage {
        if self.stored.is_empty() {
            Storage::Plain
        } else {
            self.stored.get(&value).copied().unwrap_or(Storage::Plain)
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
    for (source, ids) in by_source.iter() {
        let is_slot = conditions.is_conditional(source) || is_captured_if_built(flow, source);
        if is_slot {
            ownership.stored.extend(
                (0..flow.nodes[source].outputs.len())
                    .map(|output| ((source, output), Storage::Slot)),
            );
        }
        if ids.iter().any(|&id| flow.uses[id].is_owning()) {
            let uses: Vec<&Use> = ids.iter().map(|&id| &flow.uses[id]).collect();
            let kept = uses
                .iter()
                .copied()
                .filter(|used| flow.keeps(used))
                .collect();
            Takers {
                flow,
                conditions,
                by_source,
                source,
                uses,
                kept,
            }
            .assign(injector, is_slot, &mut ownership, errors);
        }
    }
    ownership
}

fn is_captured_if_built(flow: &Flow, node: NodeId) -> bool {
    let is_capture = matches!(flow.nodes[node].kind, NodeKind::Capture(_));
    is_capture
        && flow
            .passed_on(node)
            .is_some_and(|used| matches!(flow.input(used).supply, Supply::IfBuilt(..)))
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
        let may_be_slot = is_slot
            || (injector.is_concurrent && flow.nodes[self.source].body.is_injector())
            || self
                .uses
                .iter()
                .any(|used| used.guard.is_some() || self.conditions.is_conditional(used.taker));
        let (mut checked, mut refusal): (Vec<(&Use, DemandId)>, _) = (Vec::new(), None);
        for (at, &used) in self
            .uses
            .iter()
            .enumerate()
            .filter(|(_, used)| used.is_owning())
        {
            let (held, ty) = flow.held(&used.place);
            ownership.access[self.by_source[self.source][at]] =
                match self.hindrance(at, may_be_slot) {
                    None if !self.uses[at + 1..]
                        .iter()
                        .any(|other| other.place.overlaps(&used.place)) =>
                    {
                        Access::Move
                    }
                    // Only another arm takes it later, which the borrow checker cannot know.
                    None if self.hindrance(at, true).is_none() => {
                        ownership.stored.insert(used.place.value(), Storage::Slot);
                        Access::Move
                    }
                    _ if held.holder.is_counted() && used.want.form.holder == held.holder => {
                        Access::Count
                    }
                    hindrance => {
                        refusal = refusal.or_else(|| self.second_owner(used));
                        let is_clone = (ty.is_primitive() && !injector.is_const)
                            || flow.nodes[flow.origin(self.source)].is_handle();
                        let known = checked.iter().find(|(other, _)| {
                            other.place.contains(&used.place) && used.place.contains(&other.place)
                        });
                        Access::Clone(known.map(|&(_, check)| check).or_else(|| {
                            let error = (!is_clone).then(|| {
                                self.not_clone(
                                    used,
                                    hindrance.unwrap_or(Hindrance::InStruct),
                                    injector.is_const,
                                )
                            })?;
                            let bound = if injector.is_const {
                                Bound::Copy
                            } else {
                                Bound::Clone
                            };
                            checked.push((
                                used,
                                ownership.clones.push(Demand {
                                    ty: ty.clone(),
                                    bound,
                                    error,
                                }),
                            ));
                            checked.last().map(|&(_, check)| check)
                        }))
                    }
                };
        }
        errors.extend(refusal);
    }

    fn hindrance(&self, at: usize, is_slot: bool) -> Option<Hindrance<'a>> {
        let (flow, used, source) = (self.flow, self.uses[at], &self.flow.nodes[self.source]);
        let held = flow.held(&used.place).0;
        // A hand-over passes on even a reference as it is.
        if matches!(
            flow.nodes[used.taker].kind,
            NodeKind::Rehouse(Holder::Plain)
        ) {
            return None;
        }
        if !held.is_owned()
            || (held.holder.is_counted() && used.want.form.holder != held.holder)
            || !flow.is_reached_through(&used.place, Form::is_unique)
        {
            return Some(Hindrance::NotOwned);
        }
        if matches!(source.kind, NodeKind::Capture(_)) && flow.bodies[source.body].kind.is_factory()
        {
            return Some(Hindrance::Captured);
        }
        if used.place.is_private() {
            return Some(Hindrance::InStruct);
        }
        let clashes = |other: &&Use| {
            other.place.output == used.place.output
                && (is_slot || other.place.overlaps(&used.place) || other.place.is_private())
        };
        let borrowed_here = self.uses[..at]
            .iter()
            .rev()
            .take_while(|other| other.taker == used.taker)
            .filter(|other| !other.is_owning());
        let mut later = self.uses[at + 1..]
            .iter()
            .chain(borrowed_here)
            .copied()
            .filter(clashes);
        let kept = self
            .kept
            .iter()
            .copied()
            .filter(clashes)
            .find(|kept| is_slot || !self.has_ended(kept, used.taker))
            .map(Hindrance::Kept);
        kept.or_else(|| {
            later
                .find(|other| !self.conditions.are_exclusive(used, other))
                .map(Hindrance::Later)
        })
    }

    /// Whether each holder of a kept borrow has been moved away before `taker` runs.
    fn has_ended(&self, kept: &Use, taker: NodeId) -> bool {
        let (flow, body) = (self.flow, &self.flow.bodies[self.flow.nodes[taker].body]);
        let Some(releasers) = flow.releasers(kept, self.by_source) else {
            return false;
        };
        let before: Vec<NodeId> = body
            .steps
            .iter()
            .copied()
            .take_while(|&step| step != taker)
            .collect();
        let is_moved_last = |holder: NodeId| {
            self.by_source[holder]
                .last()
                .is_none_or(|&id| flow.uses[id].is_owning())
                || !flow.nodes[holder]
                    .outputs
                    .iter()
                    .any(|output| output.core.shows_borrow() || output.core.has_impl())
        };
        is_moved_last(kept.taker)
            && releasers.iter().all(|&node| {
                before.contains(&node)
                    && !self.conditions.is_conditional(node)
                    && is_moved_last(node)
            })
    }

    /// The user's taker behind a use, which may be that of a step that was added.
    fn taker(&self, used: &Use) -> Taker {
        let flow = self.flow;
        let is_added = matches!(
            flow.nodes[used.taker].kind,
            NodeKind::Rehouse(_) | NodeKind::Split(_) | NodeKind::Hold
        );
        let mut next = self.by_source[used.taker]
            .iter()
            .map(|&id| &flow.uses[id])
            .filter(|_| is_added);
        match next
            .clone()
            .find(|next| next.want.form.holder != Holder::Plain)
            .or_else(|| next.next())
        {
            Some(next) => self.taker(next),
            None => flow.taker(used),
        }
    }

    /// A `dyn` cannot be cloned, and two boxed clones of a bound value would be two objects passing for one.
    fn second_owner(&self, used: &Use) -> Option<Diagnostic> {
        let (flow, held) = (self.flow, self.flow.held(&used.place).1);
        let is_boxed_dyn =
            |used: &Use| used.want.form == Form::owned(Holder::Box) && used.want.core.is_dyn();
        let is_rival = |other: &&Use| {
            !std::ptr::eq(*other, used)
                && other.place.overlaps(&used.place)
                && !self.conditions.are_exclusive(used, other)
        };
        let rival = (held.is_dyn() || is_boxed_dyn(used)).then(|| {
            self.uses
                .iter()
                .copied()
                .filter(is_rival)
                .find(|other| held.is_dyn() || is_boxed_dyn(other))
        })?;
        let ty = if held.is_dyn() {
            held
        } else {
            rival.map(|_| &used.want.core)?
        };
        let mistake = errors::Ownership::SecondOwner {
            ty: ty.clone(),
            taker: self.taker(used),
            rival: rival.map(|rival| self.taker(rival)),
            giver: flow.giver(self.source),
            is_in_factory: flow.is_per_call(used.taker)
                && !flow.is_per_call(flow.origin(self.source)),
        };
        Some(mistake.at(flow.input(rival.unwrap_or(used)).spot))
    }

    fn not_clone(&self, used: &Use, hindrance: Hindrance, is_const: bool) -> Diagnostic {
        let (flow, taker, mut blamed) = (self.flow, self.taker(used), used);
        let is_shared_here = matches!(flow.nodes[self.source].kind, NodeKind::Rehouse(_));
        let sharer = self
            .uses
            .iter()
            .find(|other| is_shared_here && other.want.form.holder.is_counted());
        let obstacle = match (hindrance, sharer) {
            (Hindrance::Later(other), _) if !other.is_owning() => {
                Obstacle::BorrowedLater(self.taker(other))
            }
            (Hindrance::Later(other), _) if self.taker(other) == taker => match flow.nodes
                [used.taker]
                .kind
            {
                NodeKind::Collection(_) if other.taker != used.taker => Obstacle::InEachCollection,
                _ => Obstacle::TakenTwice,
            },
            (Hindrance::Later(other), _) => {
                blamed = other;
                Obstacle::OwnedLater(self.taker(other))
            }
            (Hindrance::Kept(other), _) => Obstacle::BorrowKept(self.taker(other)),
            (Hindrance::NotOwned, _)
                if matches!(flow.nodes[used.taker].kind, NodeKind::Closure(_)) =>
            {
                Obstacle::OnlyLent(flow.giver(self.source))
            }
            (Hindrance::NotOwned, Some(sharer)) => Obstacle::Shared(self.taker(sharer)),
            (Hindrance::NotOwned, None) => Obstacle::NotGivenAway(flow.giver(self.source)),
            (Hindrance::Captured, _) => Obstacle::NeededByEachCall {
                factory: flow.label(flow.bodies[flow.nodes[used.taker].body].result),
                is_struct: flow
                    .called(used.taker)
                    .is_some_and(|taker| taker.is_struct()),
            },
            (Hindrance::InStruct, _) => Obstacle::StructInUse,
        };
        errors::Ownership::NotClone {
            ty: flow.held(&used.place).1.clone(),
            taker,
            obstacle,
            is_const,
        }
        .at(flow.input(blamed).spot)
    }
}
