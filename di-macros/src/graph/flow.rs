//! Nodes, the bodies that they are built in, and who takes from whom.

use super::listed::Listed;
use super::supply::{NodeId, Part, Place, Projection, Supply, Use, UseId};
use crate::errors::{Giver, Slot, Taker};
use crate::model::{
    Form, Head, Holder, Id, Kind, ListedId, Peeled, Provider, Shape, Sharing, Spot, Table, Ty, id,
};
use std::rc::Rc;

id! {
    /// An injector's body, or a closure's inside it.
    pub struct BodyId;
}

/// A node that is in no body is not built.
#[derive(Clone, Default)]
pub struct Flow {
    /// The injector's.
    pub name: String,
    pub listed: Rc<Table<ListedId, Listed>>,
    pub nodes: Table<NodeId, Node>,
    pub uses: Table<UseId, Use>,
    /// Each comes after the one around it.
    pub bodies: Table<BodyId, Body>,
    /// In listing order.
    pub effects: Vec<NodeId>,
}

/// Steps that end in a result: the injector's, a factory's or a lazy value's.
#[derive(Clone)]
pub struct Body {
    pub kind: BodyKind,
    /// The node, in the enclosing body, whose closure this is.
    pub closure: Option<NodeId>,
    pub result: NodeId,
    /// Without the result. Each comes after all that it takes from.
    pub steps: Vec<NodeId>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BodyKind {
    Injector,
    Lazy,
    Factory,
    AsyncFactory,
}

#[derive(Clone)]
pub struct Node {
    pub kind: NodeKind,
    pub inputs: Vec<Input>,
    /// Those of all its inputs.
    pub uses: Vec<UseId>,
    pub outputs: Vec<Peeled>,
    /// Of a call's return type, or of a result.
    pub shape: Shape,
    pub body: BodyId,
    pub spot: Spot,
}

#[derive(Clone)]
pub enum NodeKind {
    Call(ListedId),
    Argument(ListedId),
    FactoryArguments {
        is_tuple: bool,
    },
    /// The number of the arm that a `bind … = match` chooses.
    Selector(ListedId),
    /// A `Vec` or a map, with one of these for each input.
    Collection(Vec<Member>),
    /// Keeps its input in a local: an `Option` or a pointer that is made to be borrowed, or a field's copy.
    Hold,
    /// A factory or a lazy value, with its body once that is settled. A plan gives it inputs: what it captures.
    Closure(BodyId),
    /// A `Lazy` whose value is needed at once by someone else.
    BuiltLazy,
    Result,

    // Only a plan has these.
    /// This input of its body's closure.
    Capture(usize),
    /// Moves a value into a pointer; or just on, once it is no longer mutated.
    Rehouse(Holder),
    /// Takes a struct apart into these fields.
    Split(Vec<Projection>),
}

/// A contribution to a collection.
#[derive(Clone)]
pub struct Member {
    pub giver: ListedId,
    /// The one that has the key: itself, or the one that it overrides.
    pub keyed: ListedId,
    /// Under `flatten`, the type that each of its values must become.
    pub flattened_to: Option<Ty>,
}

#[derive(Clone)]
pub struct Input {
    /// The parameter's or the field's; empty if there is none.
    pub name: String,
    pub ty: Ty,
    pub spot: Spot,
    pub supply: Supply,
}

/// A node, and the position of one of its outputs.
pub type ValueId = (NodeId, usize);

/// Nodes, each with the use that takes from it. A selector has none.
pub type Sources = Vec<(NodeId, Option<UseId>)>;

/// For each node, who takes from it.
pub type UsesBySource = Table<NodeId, Vec<UseId>>;

impl BodyId {
    pub fn injector() -> Self {
        Self::new(0)
    }

    pub fn is_injector(self) -> bool {
        self.index() == 0
    }
}

impl BodyKind {
    /// The kind of closure that serves a need for this type.
    pub fn of(core: &Ty) -> Option<Self> {
        match (core.args.len(), core.name()) {
            (1, "Lazy") => Some(Self::Lazy),
            (1 | 2, "Factory") => Some(Self::Factory),
            (1 | 2, "AsyncFactory") => Some(Self::AsyncFactory),
            _ => None,
        }
    }

    pub fn is_factory(self) -> bool {
        matches!(self, Self::Factory | Self::AsyncFactory)
    }
}

impl Body {
    /// Its steps, and then its result.
    pub fn nodes(&self) -> Vec<NodeId> {
        [&self.steps[..], &[self.result]].concat()
    }
}

impl Node {
    pub fn new(kind: NodeKind, outputs: Vec<Peeled>, spot: Spot) -> Self {
        Self {
            kind,
            inputs: Vec::new(),
            uses: Vec::new(),
            outputs,
            shape: Shape::default(),
            body: BodyId::injector(),
            spot,
        }
    }

    /// Whether its values are there when its body starts.
    pub fn is_given(&self) -> bool {
        matches!(
            self.kind,
            NodeKind::Argument(_) | NodeKind::FactoryArguments { .. } | NodeKind::Capture(_)
        )
    }

    pub fn is_result(&self) -> bool {
        matches!(self.kind, NodeKind::Result)
    }

    pub fn is_selector(&self) -> bool {
        matches!(self.kind, NodeKind::Selector(_))
    }

    pub fn is_collection(&self) -> bool {
        matches!(self.kind, NodeKind::Collection(_))
    }

    pub fn is_capture(&self) -> bool {
        matches!(self.kind, NodeKind::Capture(_))
    }

    /// Whether it is a factory or a `Lazy`.
    pub fn is_handle(&self) -> bool {
        matches!(self.kind, NodeKind::Closure(_) | NodeKind::BuiltLazy)
    }
}

impl Flow {
    pub fn root(&self) -> &Body {
        &self.bodies[BodyId::injector()]
    }

    /// The one that the node is in.
    pub fn body_of(&self, node: NodeId) -> &Body {
        &self.bodies[self.nodes[node].body]
    }

    pub fn uses_of(&self, node: NodeId) -> Vec<&Use> {
        self.uses.pick(&self.nodes[node].uses)
    }

    /// The body in which the use's taker is built.
    pub fn body_taking(&self, used: &Use) -> BodyId {
        self.nodes[used.taker].body
    }

    /// Every step of every body, and then its result.
    pub fn built(&self) -> Vec<NodeId> {
        let mut built = Vec::with_capacity(self.nodes.len());
        for body in self.bodies.values() {
            built.extend_from_slice(&body.steps);
            built.push(body.result);
        }
        built
    }

    /// The uses of all that is built, in that order.
    pub fn built_uses(&self) -> Vec<UseId> {
        let mut uses = Vec::with_capacity(self.uses.len());
        for node in self.built() {
            uses.extend_from_slice(&self.nodes[node].uses);
        }
        uses
    }

    pub fn uses_by_source(&self) -> UsesBySource {
        let mut by_source = self.nodes.with_each(Vec::new());
        for id in self.built_uses() {
            by_source[self.uses[id].place.source].push(id);
        }
        by_source
    }

    /// Each selector and each source that the node takes from, in the order in which it needs them.
    pub fn sources(&self, node: NodeId) -> Sources {
        let mut sources = Vec::new();
        for input in &self.nodes[node].inputs {
            input.supply.each(&mut |part| {
                sources.push(match part {
                    Part::Selector(&selector) => (selector, None),
                    Part::Take(&id) => (self.uses[id].place.source, Some(id)),
                });
            });
        }
        sources
    }

    /// The same, and for a closure, all that its body takes from outside.
    pub fn reach(&self, node: NodeId) -> Sources {
        let NodeKind::Closure(inner) = self.nodes[node].kind else {
            return self.sources(node);
        };
        let mut taken = Vec::new();
        for step in self.bodies[inner].nodes() {
            taken.append(&mut self.reach(step));
        }
        taken.retain(|&(source, _)| self.nodes[source].body != inner);
        taken
    }

    /// Marks `pending`, and all that they are built from by way of `sources`.
    pub fn mark_with_sources(
        &self,
        marks: &mut Table<NodeId, bool>,
        mut pending: Vec<NodeId>,
        sources: fn(&Self, NodeId) -> Sources,
    ) {
        while let Some(node) = pending.pop() {
            if marks.mark(node) {
                for (source, _) in sources(self, node) {
                    pending.push(source);
                }
            }
        }
    }

    pub fn input(&self, used: &Use) -> &Input {
        &self.nodes[used.taker].inputs[used.input]
    }

    /// Gives `taker` one more input, which has no name.
    pub fn add_input(&mut self, taker: NodeId, place: Place, want: Peeled, spot: Spot) -> UseId {
        let (ty, node) = (want.ty(), &mut self.nodes[taker]);
        let id = self.uses.push(Use {
            taker,
            input: node.inputs.len(),
            guard: None,
            place,
            want,
            via: Vec::new(),
        });
        node.uses.push(id);
        node.inputs.push(Input {
            name: String::new(),
            ty,
            spot,
            supply: Supply::Take(id),
        });
        id
    }

    pub fn listed_id(&self, node: NodeId) -> Option<ListedId> {
        match self.nodes[node].kind {
            NodeKind::Call(id) | NodeKind::Argument(id) | NodeKind::Selector(id) => Some(id),
            _ => None,
        }
    }

    pub fn listed_of(&self, node: NodeId) -> Option<&Listed> {
        Some(&self.listed[self.listed_id(node)?])
    }

    /// The provider that the node calls.
    pub fn called(&self, node: NodeId) -> Option<&Provider> {
        match self.nodes[node].kind {
            NodeKind::Call(id) => Some(&self.listed[id].provider),
            _ => None,
        }
    }

    /// Whether it is a `value` entry. Those are evaluated before any provider runs.
    pub fn is_value(&self, node: NodeId) -> bool {
        self.called(node).is_some_and(|it| it.kind == Kind::Value)
    }

    pub fn has_sharing(&self, node: NodeId, sharing: Sharing) -> bool {
        self.called(node)
            .is_some_and(|it| it.options.sharing == sharing)
    }

    /// `body`, then each body around it.
    pub fn enclosing(&self, mut body: BodyId) -> Vec<BodyId> {
        let mut bodies = vec![body];
        while let Some(closure) = self.bodies[body].closure {
            body = self.nodes[closure].body;
            bodies.push(body);
        }
        bodies
    }

    pub fn is_per_call(&self, node: NodeId) -> bool {
        let bodies = self.enclosing(self.nodes[node].body);
        bodies.iter().any(|&it| self.bodies[it].kind.is_factory())
    }

    /// `node` if it is in `body`; else the closure in `body` that it is inside.
    pub fn lifted(&self, mut node: NodeId, body: BodyId) -> NodeId {
        while self.nodes[node].body != body
            && let Some(closure) = self.body_of(node).closure
        {
            node = closure;
        }
        node
    }

    /// The form in which the place holds its value, and the value's type.
    pub fn held<'a>(&'a self, place: &'a Place) -> (Form, &'a Ty) {
        if let Some(field) = place.path.last() {
            return field.ty.peel();
        }
        let output = &self.nodes[place.source].outputs[place.output];
        (output.form, &output.core)
    }

    /// Whether the form of each struct on the way to the place passes `test`.
    pub fn is_reached_through(&self, place: &Place, test: fn(Form) -> bool) -> bool {
        let [above @ .., _] = &place.path[..] else {
            return true;
        };
        test(self.nodes[place.source].outputs[place.output].form)
            && above.iter().all(|field| test(field.ty.form()))
    }

    /// Whether a taker could move the value out of the place.
    pub fn is_movable(&self, place: &Place) -> bool {
        self.held(place).0.is_unique() && self.is_reached_through(place, Form::is_unique)
    }

    /// Whether the use turns a concrete value into a `dyn`.
    pub fn is_erasing(&self, used: &Use) -> bool {
        used.want.core.is_dyn() && !self.held(&used.place).1.is_dyn()
    }

    /// Whether what the taker returns may still hold this borrow.
    pub fn keeps(&self, used: &Use) -> bool {
        let node = &self.nodes[used.taker];
        let provider = match node.kind {
            _ if used.is_owning() => return false,
            NodeKind::Call(id) => &self.listed[id].provider,
            NodeKind::Collection(_) | NodeKind::Hold | NodeKind::Rehouse(_) => return true,
            _ => return false,
        };
        let has_receiver = || node.inputs[0].name == "self" && !node.inputs[0].ty.form().is_owned();
        let is_held = |lifetime: &str| match lifetime {
            "_" => used.input == 0 || !has_receiver(),
            named => self.input(used).ty.shows_lifetime(&|own| own == named),
        };
        let holds = |part: &Ty| part.shows_lifetime(&is_held) || provider.may_capture_in(part);
        node.shape.parts.iter().any(holds)
    }

    /// For a borrow that its taker keeps: the calls after which nothing holds it, because every holder has
    /// been moved into one that does not keep it. `None` if it may last.
    pub fn releasers(&self, kept: &Use, by_source: &UsesBySource) -> Option<Vec<NodeId>> {
        let (mut holders, mut releasers) = (vec![kept.taker], Vec::new());
        let may_hold = |part: &Ty| part.shows_borrow() || part.has_impl() || part.has_param();
        while let Some(holder) = holders.pop() {
            let mut movers = 0;
            for used in self.uses.pick(&by_source[holder]) {
                let taker = &self.nodes[used.taker];
                let is_whole = used.is_whole() && !used.holder().is_counted();
                let is_sure = used.guard.is_none() && taker.body == self.nodes[holder].body;
                let is_known =
                    taker.is_collection() || self.called(used.taker)?.generics.is_empty();
                if !is_whole || !is_sure || !is_known {
                    return None;
                }
                movers += usize::from(used.is_owning() && self.is_movable(&used.place));
                if !releasers.contains(&used.taker) {
                    releasers.push(used.taker);
                    if taker.is_collection() || taker.shape.parts.iter().any(may_hold) {
                        holders.push(used.taker);
                    }
                }
            }
            if movers != 1 || self.nodes[holder].outputs.len() != 1 {
                return None;
            }
        }
        Some(releasers)
    }

    /// The use whose value a step of a plan's own passes on; for a capture, its closure's.
    pub fn passed_on(&self, node: NodeId) -> Option<&Use> {
        let id = match self.nodes[node].kind {
            NodeKind::Rehouse(_) | NodeKind::Split(_) => self.nodes[node].uses[0],
            NodeKind::Capture(input) => self.nodes[self.body_of(node).closure?].uses[input],
            _ => return None,
        };
        Some(&self.uses[id])
    }

    /// Whether the node is a capture of a value that only some arms build.
    pub fn is_captured_if_built(&self, node: NodeId) -> bool {
        let is_conditional = |used: &Use| matches!(self.input(used).supply, Supply::IfBuilt(..));
        self.nodes[node].is_capture() && self.passed_on(node).is_some_and(is_conditional)
    }

    /// The node that built what this one passes on.
    pub fn origin(&self, mut node: NodeId) -> NodeId {
        while let Some(used) = self.passed_on(node) {
            node = used.place.source;
        }
        node
    }

    /// The node's name in the user's terms.
    pub fn label(&self, id: NodeId) -> String {
        let node = &self.nodes[id];
        match (&node.kind, self.listed_of(id)) {
            (_, Some(listed)) => listed.label.clone(),
            (NodeKind::Result | NodeKind::FactoryArguments { .. }, _) => self.body_label(id),
            _ if node.outputs.is_empty() => String::new(),
            _ => node.outputs[0].ty().to_string(),
        }
    }

    /// The name of the injector, factory or `Lazy` that the node is in.
    pub fn body_label(&self, node: NodeId) -> String {
        match self.body_of(node).closure {
            Some(closure) => self.label(closure),
            None => self.name.clone(),
        }
    }

    pub fn taker_of(&self, node: NodeId, input: usize) -> Taker {
        if let Some(listed) = self.listed_of(node)
            && !self.is_value(node)
        {
            return listed.taker(&self.nodes[node].inputs[input].name);
        }
        let mut taker = Taker::unnamed(self.label(node));
        if self.nodes[node].is_result() {
            taker.slot = Slot::Result;
        }
        taker
    }

    pub fn taker(&self, used: &Use) -> Taker {
        self.taker_of(used.taker, used.input)
    }

    pub fn giver(&self, node: NodeId) -> Giver {
        let origin = self.origin(node);
        let is_argument = matches!(self.nodes[origin].kind, NodeKind::Argument(_));
        Giver {
            label: self.label(origin),
            is_argument,
            ..Giver::default()
        }
    }
}

impl Provider {
    /// Whether this part of what it returns is an `impl Trait` that may hold any of its borrows.
    pub fn may_capture_in(&self, part: &Ty) -> bool {
        self.output.has_impl() && part.may_capture_any_borrow()
    }
}

impl Ty {
    /// The arguments that `Factory<R, A>` takes, and whether they come as a tuple.
    pub fn factory_arguments(&self) -> (Vec<Self>, bool) {
        match self.args.get(1) {
            Some(tuple) if tuple.head == Head::Tuple => (tuple.args.clone(), true),
            Some(only) => (vec![only.clone()], false),
            None => (Vec::new(), true),
        }
    }

    /// Whether it has an `impl Trait` that does not say what it captures.
    pub fn may_capture_any_borrow(&self) -> bool {
        let says = |bound: &Self| bound.is_static() || matches!(bound.head, Head::Captures);
        self.any(&|ty| matches!(ty.head, Head::Impl) && !ty.args.iter().any(says))
    }
}
