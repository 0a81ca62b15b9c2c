//! A flow to which steps are being added.

use crate::graph::{BodyId, Flow, Node, NodeId, NodeKind, Place, UseId};
use crate::model::{Id, Peeled, Table, sorted_by};
use crate::plan::conditions::Conditions;
use crate::plan::order::{Moment, Order};

pub struct Lowering {
    pub flow: Flow,
    conditions: Conditions,
    order: Order,
    /// The first node that is a new step.
    first_added: NodeId,
    /// The new steps that take a field of each node's values.
    field_takers: Table<NodeId, Vec<NodeId>>,
}

/// A new step, which takes from one place.
pub struct Step {
    pub kind: NodeKind,
    pub place: Place,
    pub want: Peeled,
    pub outputs: Vec<Peeled>,
    /// The first use that it is for, whose input it is blamed on.
    pub serves: UseId,
    pub body: BodyId,
    pub moment: Moment,
}

impl Lowering {
    pub fn new(flow: Flow, conditions: Conditions, order: Order) -> Self {
        Self {
            first_added: flow.nodes.next_id(),
            field_takers: flow.nodes.with_each(Vec::new()),
            flow,
            conditions,
            order,
        }
    }

    pub fn reached(&self, used: UseId) -> Moment {
        self.order.reached[used]
    }

    /// When the use's taker is built, or the closure around it in `body`.
    pub fn taken(&self, used: UseId, body: BodyId) -> Moment {
        self.order.built[self.flow.lifted(self.flow.uses[used].taker, body)]
    }

    /// Returns the step, and its own use.
    pub fn add(&mut self, step: Step) -> (NodeId, UseId) {
        let (flow, conditions) = (&mut self.flow, &mut self.conditions);
        conditions
            .guards
            .push(conditions.guards[step.place.source].clone());
        conditions.selectors.push(Vec::new());
        self.order.built.push(step.moment);
        self.order.reached.push(step.moment);
        let spot = flow.input(&flow.uses[step.serves]).spot;
        let node = flow.nodes.push(Node {
            body: step.body,
            ..Node::new(step.kind, step.outputs, spot)
        });
        flow.bodies[step.body].steps.push(node);
        self.field_takers.push(Vec::new());
        if !step.place.path.is_empty() {
            self.field_takers[step.place.source].push(node);
        }
        let id = flow.add_input(node, step.place, step.want, spot);
        // Where the step coerces, rustc finds out there whether a binding is right.
        if let NodeKind::Hold = flow.nodes[node].kind {
            flow.uses[id].via = flow.uses[step.serves].via.clone();
        }
        (node, id)
    }

    /// Brings forward the new steps that take a field of what `mover` moves, which would otherwise be cloned.
    pub fn take_fields_before(&mut self, mover: &Step) {
        for &step in &self.field_takers[mover.place.source] {
            let place = &self.flow.uses[self.flow.nodes[step].uses[0]].place;
            if mover.place.encloses(place) {
                self.order.built[step] = self.order.built[step].min(mover.moment);
            }
        }
    }

    /// Points a use at an output of a new step, which has taken the first `depth` fields of its path.
    pub fn redirect(&mut self, used: UseId, source: NodeId, output: usize, depth: usize) {
        let place = &mut self.flow.uses[used].place;
        (place.source, place.output) = (source, output);
        place.path = place.path.split_off(depth);
    }

    /// Puts each body in order.
    pub fn finish(mut self) -> (Flow, Conditions) {
        let mut is_placed = self.flow.nodes.with_each(false);
        for body in self.flow.bodies.ids() {
            let key = |step| {
                (
                    self.order.built[step].index(),
                    (step < self.first_added).into(),
                )
            };
            let mut ordered = Vec::new();
            for step in sorted_by(&self.flow.bodies[body].steps, &key) {
                self.place(step, &mut is_placed, &mut ordered);
            }
            self.flow.bodies[body].steps = ordered;
        }
        (self.flow, self.conditions)
    }

    /// A new step may take from another one of the same moment.
    fn place(&self, step: NodeId, is_placed: &mut Table<NodeId, bool>, ordered: &mut Vec<NodeId>) {
        if !is_placed.mark(step) {
            return;
        }
        if step >= self.first_added {
            let source = self.flow.uses[self.flow.nodes[step].uses[0]].place.source;
            if source >= self.first_added
                && self.flow.nodes[source].body == self.flow.nodes[step].body
            {
                self.place(source, is_placed, ordered);
            }
        }
        ordered.push(step);
    }
}
