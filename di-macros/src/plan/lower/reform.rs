//! Brings each value into the forms that its takers want.

use super::lowering::{Lowering, Step};
use crate::graph::{BodyId, Node, NodeKind, Place, Projection, Use, UseId};
use crate::model::{Form, Holder, Id, Peeled, filtered, sorted_by};
use crate::plan::order::Moment;
use crate::plan::sharing::{
    by_value, can_use_pointer_of, is_lent_to_closures, is_taken_in_parts, needs_own_pointer,
    wants_counted,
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
    let is_plain = |it: &&Use| it.holder() == Holder::Plain && !it.is_mut() && it.is_whole();
    let mut pending = flow.uses_by_source().values().to_vec();
    pending.retain(|uses| flow.bodies.len() > 1 || !flow.uses.pick(uses).iter().all(is_plain));
    let has_slots = is_concurrent || flow.nodes.values().iter().any(Node::is_selector);
    let mut reformer = Reformer {
        lowering,
        is_concurrent,
        has_slots,
        pending,
    };
    while let Some(uses) = reformer.pending.pop() {
        for uses in by_value(&reformer.lowering.flow, &uses) {
            let (source, output) = reformer.used(uses[0]).place.value();
            let (whole, body) = (
                Place::whole(source, output),
                reformer.lowering.flow.nodes[source].body,
            );
            reformer.reform(Value { whole, body, uses });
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
        let uses = flow.uses.pick(&value.uses);
        let is_unique = flow.held(&value.whole).0.is_unique();
        let mut counted: Option<&Use> = None;
        for &used in &uses {
            let is_shallower = counted.is_none_or(|it| used.place.path.len() < it.place.path.len());
            if is_shallower && wants_counted(flow, used) {
                counted = Some(used);
            }
        }
        let is_lent = is_unique && is_lent_to_closures(flow, &value.uses, 0);
        // All takers use the one box, unless the value is to be shared before anyone changes it.
        let boxed = uses.iter().find(|used| {
            let can_move_in = flow.is_movable(&used.place) && flow.body_taking(used) == value.body;
            used.holder() == Holder::Box
                && needs_own_pointer(flow, used)
                && !flow.is_erasing(used)
                && can_move_in
                && (used.is_mut() || (counted.is_none() && !is_lent))
        });
        let is_mut = |used: &&Use| used.is_mut();
        if is_unique && self.must_split(&value) {
            self.split(value);
        } else if let Some(used) = boxed.copied().or(counted) {
            self.rehouse(used.place.clone(), used.holder(), value);
        } else if uses.iter().any(|used| needs_own_pointer(flow, used)) {
            self.hold_pointers(value);
        } else if is_lent {
            self.rehouse(value.whole.clone(), Holder::Arc, value);
        } else if self.is_concurrent && uses.iter().any(is_mut) && !uses.iter().all(is_mut) {
            self.rehouse(value.whole.clone(), Holder::Plain, value);
        } else if self.whole_move(&value).is_some() {
            self.copy_fields_out(&value);
        }
    }

    /// When the whole value moves into its last taker by value, unless a borrow is in the way.
    fn whole_move(&self, value: &Value) -> Option<Moment> {
        let flow = &self.lowering.flow;
        // A field that goes into a pointer is borrowed from there.
        let leaving = filtered(&flow.uses.pick(&value.uses), &|used| {
            !used.is_whole() && (wants_counted(flow, used) || needs_own_pointer(flow, used))
        });
        let has_left = |used: &Use| leaving.iter().any(|it| it.place.contains(&used.place));
        let (mut last_owner, mut last_borrower) = (None, None);
        for &id in &value.uses {
            let (used, taken) = (self.used(id), Some(self.lowering.taken(id, value.body)));
            if used.is_owning() && used.is_whole() {
                last_owner = last_owner.max(taken);
            } else if !used.is_owning() && !has_left(used) {
                last_borrower = last_borrower.max(taken);
            }
        }
        last_owner.filter(|_| last_borrower < last_owner && flow.is_movable(&value.whole))
    }

    /// From when on nothing takes the struct around `field`.
    fn free_from(&self, field: &Place, value: &Value) -> Moment {
        let mut free = Moment::default();
        for &id in &value.uses {
            if self.used(id).place.encloses(field) {
                free = free.max(self.lowering.taken(id, value.body).next());
            }
        }
        free
    }

    /// A step, beside the value's source, that takes `place` as it is held, on behalf of `served`.
    fn step_for(&self, kind: NodeKind, place: Place, served: &[UseId], value: &Value) -> Step {
        let (held, core) = self.lowering.flow.held(&place);
        let want = Peeled::new(Form::owned(held.holder), core);
        let mut moment = self.lowering.reached(served[0]);
        let mut first_taken = self.lowering.taken(served[0], value.body);
        for &id in served {
            first_taken = first_taken.min(self.lowering.taken(id, value.body));
            moment = moment.min(first_taken).min(self.lowering.reached(id));
        }
        // A field is taken out before its struct moves, or else after the struct is done with.
        if !place.path.is_empty() {
            if let Some(deadline) = self.whole_move(value) {
                moment = moment.min(deadline);
            } else {
                let free = self.free_from(&place, value);
                if free <= first_taken {
                    moment = moment.max(free);
                }
            }
        }
        Step {
            kind,
            place,
            outputs: vec![want.clone()],
            want,
            serves: served[0],
            body: value.body,
            moment,
        }
    }

    /// Moves `place` into a pointer, or just on. Whoever changes the value beforehand still has it where it was.
    fn rehouse(&mut self, place: Place, holder: Holder, value: Value) {
        let goes_first = |used: &Use| {
            used.is_mut()
                && holder != Holder::Box
                && (holder == Holder::Plain || used.holder() != holder)
        };
        let (flow, mut earliest) = (&self.lowering.flow, Moment::default());
        for &id in &value.uses {
            if goes_first(self.used(id)) && self.used(id).place.overlaps(&place) {
                earliest = earliest.max(self.lowering.taken(id, value.body).next());
            }
        }
        let (depth, mut served, mut rest) = (place.path.len(), Vec::new(), Vec::new());
        for &id in &value.uses {
            let used = self.used(id);
            let is_early_look =
                flow.is_value(used.taker) && self.lowering.taken(id, value.body) < earliest;
            if place.contains(&used.place) && !goes_first(used) && !is_early_look {
                served.push(id);
            } else if depth > 0 || needs_own_pointer(flow, used) {
                // What is left of a whole value is its early takers, which need no more than a pointer of their own.
                rest.push(id);
            }
        }
        if served.is_empty() {
            return;
        }
        let form = match holder {
            Holder::Plain => flow.held(&place).0,
            _ => Form::owned(holder),
        };
        let mut step = self.step_for(NodeKind::Rehouse(holder), place, &served, &value);
        step.outputs[0].form = form;
        step.moment = step.moment.max(earliest);
        self.lowering.take_fields_before(&step);
        let (node, _) = self.lowering.add(step);
        for &id in &served {
            self.lowering.redirect(id, node, 0, depth);
        }
        self.pending.push(served);
        self.pending.push(rest);
    }

    /// Makes the pointers that uses borrow. A `Box<dyn Trait>`, or a pointer that is changed, then serves
    /// the later takers of that trait too: the value is in there.
    fn hold_pointers(&mut self, value: Value) {
        // Among the uses of one taker, the pointer comes first, so that it can serve the others.
        let uses = sorted_by(&value.uses, &|id| {
            let (flow, used) = (&self.lowering.flow, self.used(id));
            let taken = self.lowering.taken(id, flow.body_taking(used));
            (taken.index(), (!needs_own_pointer(flow, used)).into())
        });
        let mut rest = Vec::new();
        for (at, &id) in uses.iter().enumerate() {
            let used = self.used(id);
            if used.place.source != value.whole.source {
                continue;
            }
            let needs_one = needs_own_pointer(&self.lowering.flow, used);
            rest.push(if needs_one {
                self.hold_pointer(id, &uses[at + 1..])
            } else {
                id
            });
        }
        self.pending.push(rest);
    }

    /// Returns the use of the step that makes the pointer.
    fn hold_pointer(&mut self, id: UseId, later: &[UseId]) -> UseId {
        let (flow, used) = (&self.lowering.flow, self.used(id));
        let (body, is_erasing) = (flow.body_taking(used), flow.is_erasing(used));
        let serves_others = is_erasing && (used.is_mut() || used.holder() == Holder::Box);
        let others = if serves_others { later } else { &[] };
        let mut served = filtered(others, &|other_id| {
            let other = self.used(other_id);
            // An earlier argument of the same call tells rustc the pointer's type, so it must name the same.
            let is_earlier = other.taker == used.taker && other_id < id;
            let differs = other.want.core.args.len() != used.want.core.args.len();
            flow.body_taking(other) == body
                && can_use_pointer_of(used, other)
                && !(is_earlier && differs)
        });
        served.push(id);
        let want = Peeled::new(Form::owned(used.holder()), &used.want.core);
        let mut output = want.clone();
        if !is_erasing {
            output.core = flow.held(&used.place).1.clone();
        }
        let depth = used.place.path.len();
        let (node, own) = self.lowering.add(Step {
            kind: NodeKind::Hold,
            place: used.place.clone(),
            want,
            outputs: vec![output],
            serves: id,
            body,
            // Its first taker tells rustc its type, so nothing may come between them.
            moment: self.lowering.taken(id, body),
        });
        for &other in &served {
            self.lowering.redirect(other, node, 0, depth);
        }
        self.pending.push(served);
        own
    }

    fn must_split(&self, value: &Value) -> bool {
        let flow = &self.lowering.flow;
        if !is_taken_in_parts(flow, &value.uses) {
            return false;
        }
        let (mut is_blocked, mut has_private, mut have_positions) = (self.has_slots, false, true);
        for used in flow.uses.pick(&value.uses) {
            is_blocked |= flow.body_taking(used) != value.body;
            has_private |= used.place.path[0].is_private;
            have_positions &= used.place.path[0].position.is_some();
        }
        if has_private {
            have_positions
        } else {
            is_blocked
        }
    }

    fn split(&mut self, value: Value) {
        let (mut fields, mut outputs) = (Vec::<Projection>::new(), Vec::new());
        let mut positions = Vec::new();
        for &id in &value.uses {
            let field = &self.used(id).place.path[0];
            let known = fields.iter().position(|known| known.name == field.name);
            positions.push(known.unwrap_or(fields.len()));
            if known.is_none() {
                fields.push(field.clone());
                outputs.push(Peeled::of(&field.ty));
            }
        }
        let (kind, whole) = (NodeKind::Split(fields), value.whole.clone());
        let step = self.step_for(kind, whole, &value.uses, &value);
        let (node, _) = self.lowering.add(Step { outputs, ..step });
        for (at, &id) in value.uses.iter().enumerate() {
            self.lowering.redirect(id, node, positions[at], 1);
        }
        self.pending.push(value.uses);
    }

    /// A field that is taken by value is cloned out in a step of its own, so that the struct can move.
    fn copy_fields_out(&mut self, value: &Value) {
        // Each step is settled while all uses still take from the struct.
        let mut steps = Vec::new();
        for &id in &value.uses {
            let used = self.used(id);
            if used.is_owning() && !used.is_whole() {
                steps.push(self.step_for(NodeKind::Hold, used.place.clone(), &[id], value));
            }
        }
        for step in steps {
            let (id, depth) = (step.serves, step.place.path.len());
            let (node, _) = self.lowering.add(step);
            self.lowering.redirect(id, node, 0, depth);
        }
    }
}
