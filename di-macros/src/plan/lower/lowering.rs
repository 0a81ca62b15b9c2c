//! A flow to which steps are being added.

use crate::{
    graph::{BodyId, Flow, Input, Node, NodeId, NodeKind, Output, Place, Supply, Use, UseId, Want},
    model::Table,
    plan::{
        conditions::Conditions,
        order::{Moment, Order},
    },
};

pub struct Lowering {
    pub flow: Flow,
    conditions: Conditions,
    order: Order,
    /// The first node that is a new step.
    first_added: NodeId,
}

/// A new step, which takes from one place.
pub struct Step {
    pub kind: NodeKind,
    pub place: Place,
    pub want: Want,
    pub outputs: Vec<Output>,
    /// The first use that it is for, whose input it is blamed on.
    pub serves: UseId,
    pub body: BodyId,
    pub moment: Moment,
}

impl Lowering {
    pub fn new(flow: Flow, conditions: Conditions, order: Order) -> Self {
        Self {
            first_added: flow.nodes.next_id(),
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
        let Step {
            kind,
            place,
            want,
            outputs,
            serves,
            body,
            moment,
        } = step;
        let (served, taker) = (&self.flow.uses[serves], self.flow.nodes.next_id());
        let (ty, spot) = (want.form.around(&want.core), self.flow.input(served).spot);
        // Where the step coerces, rustc finds out there whether a binding is right.
        let via = if matches!(kind, NodeKind::Hold) {
            served.via.clone()
        } else {
            Vec::new()
        };
        self.conditions
            .guards
            .push(self.conditions.guards[place.source].clone());
        self.conditions.selectors.push(Vec::new());
        self.order.built.push(moment);
        self.order.reached.push(moment);
        let id = self.flow.uses.push(Use {
            taker,
            input: 0,
            guard: None,
            place,
            want,
            via,
        });
        let input = Input {
            name: String::new(),
            ty,
            spot,
            supply: Supply::Take(id),
        };
        self.flow.bodies[body].steps.push(taker);
        (
            self.flow.nodes.push(Node {
                inputs: vec![input],
                uses: vec![id],
                body,
                ..Node::new(kind, outputs, spot)
            }),
            id,
        )
    }

    /// Points a use at an output of a new step, which has taken the first `depth` fields of its path.
    pub fn redirect(&mut self, used: UseId, source: NodeId, output: usize, depth: usize) {
        let place = &mut self.flow.uses[used].place;
        (place.source, place.output) = (source, output);
        place.path.drain(..depth);
    }

    /// Puts each body in order.
    pub fn finish(mut self) -> (Flow, Conditions) {
        let mut is_placed = self.flow.nodes.with_each(false);
        for body in self.flow.bodies.ids() {
            let mut steps = std::mem::take(&mut self.flow.bodies[body].steps);
            steps.sort_by_key(|&step| (self.order.built[step], step < self.first_added));
            let mut ordered = Vec::with_capacity(steps.len());
            steps
                .into_iter()
                .for_each(|step| self.place(step, &mut is_placed, &mut ordered));
            self.flow.bodies[body].steps = ordered;
        }
        (self.flow, self.conditions)
    }

    /// A new step may take from another one of the same moment.
    fn place(&self, step: NodeId, is_placed: &mut Table<NodeId, bool>, ordered: &mut Vec<NodeId>) {
        if std::mem::replace(&mut is_placed[step], true) {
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
