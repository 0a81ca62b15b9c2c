//! Nodes, the bodies that they are built in, and who takes from whom.

use super::{
    listed::Listed,
    supply::{NodeId, Part, Place, Projection, Supply, Use, UseId},
};
use crate::{
    errors::{Giver, Slot, Taker},
    model::{Form, Head, Holder, Id, Kind, ListedId, Provider, Shape, Spot, Table, Ty, id},
};
use std::rc::Rc;

id! {
    /// An injector's body, or a closure's inside it.
    pub struct BodyId;
}

/// A node that is in no body is not built.
#[derive(Clone, Debug, Default)]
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
#[derive(Clone, Debug)]
pub struct Body {
    pub kind: BodyKind,
    /// The node, in the enclosing body, whose closure this is.
    pub closure: Option<NodeId>,
    pub result: NodeId,
    /// Without the result. Each comes after all that it takes from.
    pub steps: Vec<NodeId>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum BodyKind {
    Injector,
    Lazy,
    Factory,
    AsyncFactory,
}

#[derive(Clone, Debug)]
pub struct Node {
    pub kind: NodeKind,
    pub inputs: Vec<Input>,
    /// Those of all its inputs.
    pub uses: Vec<UseId>,
    pub outputs: Vec<Output>,
    /// Of a call's return type, or of a result.
    pub shape: Shape,
    pub body: BodyId,
    pub spot: Spot,
}

#[derive(Clone, Debug)]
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
#[derive(Clone, Debug)]
pub struct Member {
    pub giver: ListedId,
    /// The one that has the key: itself, or the one that it overrides.
    pub keyed: ListedId,
    /// Under `flatten`, the type that each of its values must become.
    pub flattened_to: Option<Ty>,
}

#[derive(Clone, Debug)]
pub struct Input {
    /// The parameter's or the field's; empty if there is none.
    pub name: String,
    pub ty: Ty,
    pub spot: Spot,
    pub supply: Supply,
}

#[derive(Clone, Debug)]
pub struct Output {
    pub form: Form,
    pub core: Ty,
}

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

impl Output {
    pub fn of(ty: &Ty) -> Self {
        let (form, core) = ty.peel();
        Self {
            form,
            core: core.clone(),
        }
    }

    pub fn ty(&self) -> Ty {
        self.form.around(&self.core)
    }
}

impl Node {
    pub fn new(kind: NodeKind, outputs: Vec<Output>, spot: Spot) -> Self {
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

    /// Whether it is a factory or a `Lazy`.
    pub fn is_handle(&self) -> bool {
        matches!(self.kind, NodeKind::Closure(_) | NodeKind::BuiltLazy)
    }
}

impl Flow {
    pub fn root(&self) -> &Body {
        &self.bodies[BodyId::injector()]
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
    pub fn sources(&self, node: NodeId) -> Vec<(NodeId, Option<UseId>)> {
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
    pub fn reach(&self, node: NodeId) -> Vec<(NodeId, Option<UseId>)> {
        let NodeKind::Closure(inner) = self.nodes[node].kind else {
            return self.sources(node);
        };
        let Body { steps, result, .. } = &self.bodies[inner];
        let taken = steps
            .iter()
            .chain([result])
            .flat_map(|&step| self.reach(step));
        taken
            .filter(|&(source, _)| self.nodes[source].body != inner)
            .collect()
    }

    pub fn input(&self, used: &Use) -> &Input {
        &self.nodes[used.taker].inputs[used.input]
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

    pub fn is_value(&self, node: NodeId) -> bool {
        self.called(node)
            .is_some_and(|provider| provider.kind == Kind::Value)
    }

    /// `body`, then each body around it.
    pub fn enclosing(&self, body: BodyId) -> impl Iterator<Item = BodyId> {
        std::iter::successors(Some(body), |&body| {
            self.bodies[body]
                .closure
                .map(|closure| self.nodes[closure].body)
        })
    }

    pub fn is_per_call(&self, node: NodeId) -> bool {
        self.enclosing(self.nodes[node].body)
            .any(|body| self.bodies[body].kind.is_factory())
    }

    /// `node` if it is in `body`; else the closure in `body` that it is inside.
    pub fn lifted(&self, mut node: NodeId, body: BodyId) -> NodeId {
        while self.nodes[node].body != body
            && let Some(closure) = self.bodies[self.nodes[node].body].closure
        {
            node = closure;
        }
        node
    }

    /// The form in which the place holds its value, and the value's type.
    pub fn held<'a>(&'a self, place: &'a Place) -> (Form, &'a Ty) {
        match place.path.last() {
            Some(field) => field.ty.peel(),
            None => {
                let output = &self.nodes[place.source].outputs[place.output];
                (output.form, &output.core)
            }
        }
    }

    /// Whether the form of each struct on the way to the place passes `test`.
    pub fn is_reached_through(&self, place: &Place, test: fn(Form) -> bool) -> bool {
        place.path.split_last().is_none_or(|(_, above)| {
            test(self.nodes[place.source].outputs[place.output].form)
                && above.iter().all(|field| test(field.ty.form()))
        })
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
        let Some(provider) = self.called(used.taker).filter(|_| !used.is_owning()) else {
            return !used.is_owning()
                && matches!(
                    node.kind,
                    NodeKind::Collection(_) | NodeKind::Hold | NodeKind::Rehouse(_)
                );
        };
        let has_receiver = || node.inputs[0].name == "self" && !node.inputs[0].ty.form().is_owned();
        let is_held = |lifetime: &str| match lifetime {
            "_" => used.input == 0 || !has_receiver(),
            named => self.input(used).ty.shows_lifetime(&|own| own == named),
        };
        node.shape.parts.iter().any(|part| {
            part.shows_lifetime(&is_held)
                || (provider.output.has_impl() && part.may_capture_any_borrow())
        })
    }

    /// For a borrow that its taker keeps: the calls after which nothing holds it, because every holder has
    /// been moved into one that does not keep it. `None` if it may last.
    pub fn releasers(&self, kept: &Use, by_source: &UsesBySource) -> Option<Vec<NodeId>> {
        let (mut holders, mut releasers) = (vec![kept.taker], Vec::new());
        let may_hold = |node: NodeId| {
            self.nodes[node]
                .shape
                .parts
                .iter()
                .any(|part| part.shows_borrow() || part.has_impl() || part.has_param())
        };
        while let Some(holder) = holders.pop() {
            let uses = || by_source[holder].iter().map(|&id| &self.uses[id]);
            let is_simple = |used: &Use| {
                used.guard.is_none()
                    && used.place.path.is_empty()
                    && !used.want.form.holder.is_counted()
                    && self.nodes[used.taker].body == self.nodes[holder].body
            };
            let is_taken_away = uses()
                .filter(|used| used.is_owning() && self.is_movable(&used.place))
                .count()
                == 1;
            if self.nodes[holder].outputs.len() != 1 || !is_taken_away || !uses().all(is_simple) {
                return None;
            }
            for taker in uses().map(|used| used.taker) {
                let is_collection = matches!(self.nodes[taker].kind, NodeKind::Collection(_));
                if !is_collection {
                    self.called(taker)
                        .filter(|provider| provider.generics.is_empty())?;
                }
                if !releasers.contains(&taker) {
                    releasers.push(taker);
                    holders.extend((is_collection || may_hold(taker)).then_some(taker));
                }
            }
        }
        Some(releasers)
    }

    /// The use whose value a step of a plan's own passes on; for a capture, its closure's.
    pub fn passed_on(&self, node: NodeId) -> Option<&Use> {
        let Node {
            kind, uses, body, ..
        } = &self.nodes[node];
        let id = match *kind {
            NodeKind::Rehouse(_) | NodeKind::Split(_) => uses[0],
            NodeKind::Capture(input) => self.nodes[self.bodies[*body].closure?].uses[input],
            _ => return None,
        };
        Some(&self.uses[id])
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
            (NodeKind::Result | NodeKind::FactoryArguments { .. }, _) => self.bodies[node.body]
                .closure
                .map_or_else(|| self.name.clone(), |closure| self.label(closure)),
            _ => node
                .outputs
                .first()
                .map_or(String::new(), |output| output.ty().to_string()),
        }
    }

    pub fn taker_of(&self, node: NodeId, input: usize) -> Taker {
        match self.listed_of(node) {
            Some(listed) if !self.is_value(node) => {
                listed.taker(&self.nodes[node].inputs[input].name)
            }
            _ if self.nodes[node].is_result() => Taker {
                label: self.label(node),
                slot: Slot::Result,
            },
            _ => Taker::unnamed(self.label(node)),
        }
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
