//! Brings each value into the forms that its takers want.

use super::lowering::{Lowering, Step};
use crate::{
    graph::{BodyId, NodeKind, Output, Place, Projection, Use, UseId, Want},
    model::{Form, Holder},
    plan::{
        order::Moment,
        sharing::{
            by_value, can_use_pointer_of, is_lent_to_closures, is_taken_in_parts,
            needs_own_pointer, wants_counted,
        },
    },
};

struct Reformer<'a> {
    lowering: &'a mut Lowering,
    is_concurrent: bool,
    /// A value in an `Option` cannot be moved from field by field.
    has_slots: bool,
    /// Each is the uses of one node, which may need more steps.
    pending: Vec<Vec<UseId>>,
}

/// All the uses of one value.
struct Value {
    whole: Place,
    body: BodyId,
    uses: Vec<UseId>,
}

pub fn reform(lowering: &mut Lowering, is_concurrent: bool) {
    let flow = &lowering.flow;
    let is_plain = |&id: &UseId| {
        let Use { want, place, .. } = &flow.uses[id];
        want.form.holder == Holder::Plain && !want.form.is_mut() && place.path.is_empty()
    };
    let mut pending = flow.uses_by_source().values().to_vec();
    pending.retain(|uses| flow.bodies.len() > 1 || !uses.iter().all(is_plain));
    let has_slots = is_concurrent || flow.nodes.values().iter().any(|node| node.is_selector());
    let mut reformer = Reformer {
        lowering,
        is_concurrent,
        has_slots,
        pending,
    };
    while let Some(uses) = reformer.pending.pop() {
        for uses in by_value(&reformer.lowering.flow, &uses) {
            let (source, output) = reformer.used(uses[0]).place.value();
            reformer.reform(Value {
                whole: Place::whole(source, output),
                body: reformer.lowering.flow.nodes[source].body,
                uses,
            });
        }
    }
}

impl Reformer<'_> {
    fn used(&self, id: UseId) -> &Use {
        &self.lowering.flow.uses[id]
    }

    /// Makes the first change that the value needs, and leaves the rest pending.
    fn reform(&mut self, value: Value) {
        let flow = &self.lowering.flow;
        let uses = || value.uses.iter().map(|&id| &flow.uses[id]);
        let is_unique = flow.held(&value.whole).0.is_unique();
        let counted = uses()
            .filter(|used| wants_counted(flow, used))
            .min_by_key(|used| used.place.path.len());
        let is_lent = is_unique && is_lent_to_closures(flow, &value.uses, 0);
        // All takers use the one box, unless the value is to be shared before anyone changes it.
        let boxed = uses().find(|used| {
            let can_move_in =
                flow.is_movable(&used.place) && flow.nodes[used.taker].body == value.body;
            used.want.form.holder == Holder::Box
                && needs_own_pointer(flow, used)
                && !flow.is_erasing(used)
                && can_move_in
                && (used.is_mut() || (counted.is_none() && !is_lent))
        });
        if is_unique && self.must_split(&value) {
            self.split(value);
        } else if let Some(used) = boxed.or(counted) {
            self.rehouse(used.place.clone(), used.want.form.holder, value);
        } else if uses().any(|used| needs_own_pointer(flow, used)) {
            self.hold_pointers(value);
        } else if is_lent {
            self.rehouse(value.whole.clone(), Holder::Arc, value);
        } else if self.is_concurrent && uses().any(Use::is_mut) && !uses().all(Use::is_mut) {
            self.rehouse(value.whole.clone(), Holder::Plain, value);
        } else if is_unique && self.could_move_whole(&value) {
            self.copy_fields_out(&value);
        }
    }

    /// When the last taker of the whole value by value is built.
    fn last_owner(&self, value: &Value) -> Option<Moment> {
        let owners = value
            .uses
            .iter()
            .filter(|&&id| self.used(id).is_owning() && self.used(id).place.path.is_empty());
        owners.map(|&id| self.lowering.taken(id, value.body)).max()
    }

    /// Whether nobody borrows the value, or a field of it, once its last owner is built.
    fn could_move_whole(&self, value: &Value) -> bool {
        let mut borrows = value.uses.iter().filter(|&&id| !self.used(id).is_owning());
        self.last_owner(value)
            .is_some_and(|owner| borrows.all(|&id| self.lowering.taken(id, value.body) < owner))
    }

    /// Adds a step, beside the value's source, that takes `place` as it is held, on behalf of `served`.
    fn step_for(&self, kind: NodeKind, place: Place, served: &[UseId], value: &Value) -> Step {
        let (held, core) = self.lowering.flow.held(&place);
        let (form, first) = (
            Form::owned(held.holder),
            served
                .iter()
                .map(|&id| {
                    self.lowering
                        .reached(id)
                        .min(self.lowering.taken(id, value.body))
                })
                .min(),
        );
        // A field is taken out before its struct moves.
        let deadline = self
            .last_owner(value)
            .filter(|_| !place.path.is_empty() && self.could_move_whole(value));
        Step {
            kind,
            want: Want {
                form,
                core: core.clone(),
            },
            outputs: vec![Output {
                form,
                core: core.clone(),
            }],
            serves: served[0],
            body: value.body,
            moment: first.into_iter().chain(deadline).min().unwrap_or_default(),
            place,
        }
    }

    /// Moves `place` into a pointer, or just on. Whoever changes the value beforehand still has it where it was.
    fn rehouse(&mut self, place: Place, holder: Holder, value: Value) {
        let goes_first = |used: &Use| {
            used.is_mut()
                && holder != Holder::Box
                && (holder == Holder::Plain || used.want.form.holder != holder)
        };
        let mutations = value
            .uses
            .iter()
            .filter(|&&id| goes_first(self.used(id)) && self.used(id).place.overlaps(&place));
        let earliest = mutations
            .map(|&id| self.lowering.taken(id, value.body).next())
            .max()
            .unwrap_or_default();
        let is_served = |&id: &UseId| {
            let used = self.used(id);
            let is_early_look = self.lowering.flow.is_value(used.taker)
                && self.lowering.taken(id, value.body) < earliest;
            place.contains(&used.place) && !goes_first(used) && !is_early_look
        };
        let (served, mut rest): (Vec<UseId>, Vec<UseId>) =
            value.uses.iter().copied().partition(is_served);
        if served.is_empty() {
            return;
        }
        let (depth, held) = (place.path.len(), self.lowering.flow.held(&place).0);
        let mut step = self.step_for(NodeKind::Rehouse(holder), place, &served, &value);
        step.outputs[0].form = if holder == Holder::Plain {
            held
        } else {
            Form::owned(holder)
        };
        step.moment = step.moment.max(earliest);
        let (node, _) = self.lowering.add(step);
        served
            .iter()
            .for_each(|&id| self.lowering.redirect(id, node, 0, depth));
        // What is left of a whole value is its early takers, which need no more than a pointer of their own.
        rest.retain(|&id| depth > 0 || needs_own_pointer(&self.lowering.flow, self.used(id)));
        self.pending.extend([served, rest]);
    }

    /// Makes the pointers that uses borrow. A `Box<dyn Trait>`, or a pointer that is changed, then serves
    /// the later takers of that trait too: the value is in there.
    fn hold_pointers(&mut self, value: Value) {
        let body_of =
            |reformer: &Self, id| reformer.lowering.flow.nodes[reformer.used(id).taker].body;
        let mut uses = value.uses;
        // Among the uses of one taker, the pointer comes first, so that it can serve the others.
        uses.sort_by_key(|&id| {
            (
                self.lowering.taken(id, body_of(self, id)),
                !needs_own_pointer(&self.lowering.flow, self.used(id)),
            )
        });
        let mut rest = Vec::new();
        for (at, &id) in uses.iter().enumerate() {
            let (flow, used, body) = (
                &self.lowering.flow,
                self.used(id).clone(),
                body_of(self, id),
            );
            if used.place.source != value.whole.source {
                continue;
            } else if !needs_own_pointer(flow, &used) {
                rest.push(id);
                continue;
            }
            let serves_others =
                flow.is_erasing(&used) && (used.is_mut() || used.want.form.holder == Holder::Box);
            let later = uses[at + 1..].iter().copied().take_while(|_| serves_others);
            let served: Vec<UseId> = later
                .filter(|&other| {
                    let other_use = self.used(other);
                    // An earlier argument of the same call tells rustc the pointer's type, so it must name the same.
                    let is_earlier = other_use.taker == used.taker && other < id;
                    body_of(self, other) == body
                        && can_use_pointer_of(&used, other_use)
                        && !(is_earlier
                            && other_use.want.core.args.len() != used.want.core.args.len())
                })
                .chain([id])
                .collect();
            let form = Form::owned(used.want.form.holder);
            let core = if flow.is_erasing(&used) {
                &used.want.core
            } else {
                flow.held(&used.place).1
            };
            let (node, own) = self.lowering.add(Step {
                kind: NodeKind::Hold,
                want: Want {
                    form,
                    core: used.want.core.clone(),
                },
                outputs: vec![Output {
                    form,
                    core: core.clone(),
                }],
                serves: id,
                body,
                // Its first taker tells rustc its type, so nothing may come between them.
                moment: self.lowering.taken(id, body),
                place: used.place.clone(),
            });
            served.iter().for_each(|&other| {
                self.lowering
                    .redirect(other, node, 0, used.place.path.len())
            });
            rest.push(own);
            self.pending.push(served);
        }
        self.pending.push(rest);
    }

    fn must_split(&self, value: &Value) -> bool {
        let flow = &self.lowering.flow;
        let uses = || value.uses.iter().map(|&id| &flow.uses[id]);
        let is_blocked = |used: &Use| {
            self.has_slots
                || used.place.path[0].is_private
                || flow.nodes[used.taker].body != value.body
        };
        is_taken_in_parts(flow, &value.uses)
            && uses().any(is_blocked)
            && (uses().all(|used| !used.place.path[0].is_private)
                || uses().all(|used| used.place.path[0].position.is_some()))
    }

    fn split(&mut self, value: Value) {
        let mut fields: Vec<Projection> = Vec::new();
        let position_of = |&id: &UseId| {
            let field = &self.used(id).place.path[0];
            fields
                .iter()
                .position(|known| known.name == field.name)
                .unwrap_or_else(|| {
                    fields.push(field.clone());
                    fields.len() - 1
                })
        };
        let positions: Vec<usize> = value.uses.iter().map(position_of).collect();
        let outputs = fields.iter().map(|field| Output::of(&field.ty)).collect();
        let (node, _) = self.lowering.add(Step {
            outputs,
            ..self.step_for(
                NodeKind::Split(fields),
                value.whole.clone(),
                &value.uses,
                &value,
            )
        });
        value
            .uses
            .iter()
            .zip(positions)
            .for_each(|(&id, output)| self.lowering.redirect(id, node, output, 1));
        self.pending.push(value.uses);
    }

    /// A field that is taken by value is cloned out in a step of its own, so that the struct can move.
    fn copy_fields_out(&mut self, value: &Value) {
        for &id in &value.uses {
            let used = self.used(id);
            if used.is_owning() && !used.place.path.is_empty() {
                let depth = used.place.path.len();
                let (node, _) = self.lowering.add(self.step_for(
                    NodeKind::Hold,
                    used.place.clone(),
                    &[id],
                    value,
                ));
                self.lowering.redirect(id, node, 0, depth);
            }
        }
    }
}
