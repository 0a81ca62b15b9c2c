//! The one graph that every pass works on, and that `emit` prints.

use super::{Guard, Leaf, Listed, ListedId, Probes, Supply};
use crate::{
    diagnostics::{Diagnostic, Spot},
    lean::LeanCollect,
    model::{CleanupKind, Form, Head, Holder, Kind, Provider, Shape, Ty},
};
use std::rc::Rc;

pub type NodeId = usize;
/// The injector's own is 0.
pub type BodyId = usize;

#[derive(Debug)]
pub struct Plan {
    pub name: String,
    pub listed: Rc<Vec<Listed>>,
    pub nodes: Vec<Node>,
    pub bodies: Vec<Body>,
    /// In listing order.
    pub effects: Vec<NodeId>,
    pub cleanup_argument: Option<(usize, CleanupKind)>,
    /// For each value that is cloned, the error if its type is not `Clone`.
    pub clones: Vec<Diagnostic>,
    pub probes: Probes,
    pub schedule: Option<Schedule>,
    pub is_const: bool,
}

/// A run of steps that ends in a result: the injector's, a factory's or a lazy value's.
#[derive(Debug)]
pub struct Body {
    pub kind: BodyKind,
    /// The node, in the enclosing body, whose closure this is.
    pub closure: Option<NodeId>,
    pub result: NodeId,
    /// In order, without the result.
    pub steps: Vec<NodeId>,
    /// One for each input of `closure`.
    pub captures: Vec<NodeId>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum BodyKind {
    Injector,
    Lazy,
    Factory,
    AsyncFactory,
}

/// The injector's steps under `#[concurrent]`.
#[derive(Debug, Default)]
pub struct Schedule {
    /// Steps that nothing could overlap with.
    pub before: Vec<NodeId>,
    pub during: Vec<NodeId>,
    pub after: Vec<NodeId>,
    /// For each of `during`, the positions of those that it waits for.
    pub waits: Vec<Vec<usize>>,
}

#[derive(Clone, Debug)]
pub struct Node {
    pub kind: NodeKind,
    pub inputs: Vec<Input>,
    pub outputs: Vec<Output>,
    /// Of a call's return type, or of a result.
    pub shape: Shape,
    pub body: BodyId,
    /// It is built if one of these holds; always, if there are none.
    pub condition: Vec<Guard>,
    /// Steps that must finish first, though it takes nothing from them.
    pub after: Vec<NodeId>,
    pub spot: Spot,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum NodeKind {
    Call(ListedId),
    Argument(ListedId),
    FactoryArguments {
        is_tuple: bool,
    },
    /// The number of the arm that a `bind … = match` chooses.
    Selector(ListedId),
    /// A `Vec`, or a map with these keys.
    Collection(Option<Vec<String>>),
    /// Holds a form that is made only to be borrowed, such as the `Option` of an `&Option<T>`.
    Hold,
    /// A factory or a lazy value. Its inputs are what its body captures.
    Closure(BodyKind),
    /// A `Lazy` whose value is needed at once by someone else.
    BuiltLazy,
    Capture,
    /// Moves a value into an `Arc` or an `Rc`; or just on, once it is no longer mutated.
    Share(Holder),
    /// Takes a struct apart into these fields.
    Split(Vec<super::Projection>),
    Result,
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
    /// Without its form.
    pub ty: Ty,
    pub form: Form,
    pub storage: Storage,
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

/// One leaf of one input.
#[derive(Clone, Copy, Debug)]
pub struct Use<'a> {
    pub taker: NodeId,
    pub input: usize,
    /// Among the input's leaves.
    pub position: usize,
    pub leaf: &'a Leaf,
    pub guard: Option<Guard>,
}

/// Finds a use again once the plan may be changed.
#[derive(Clone, Copy, Debug)]
pub struct UseId(NodeId, usize, usize);

impl UseId {
    pub fn input(self) -> usize {
        self.1
    }
}

impl Use<'_> {
    pub fn id(&self) -> UseId {
        UseId(self.taker, self.input, self.position)
    }

    pub fn is_mut(&self) -> bool {
        self.leaf.wanted.borrow == Some(crate::model::Borrow::Mut)
    }

    pub fn is_owning(&self) -> bool {
        self.leaf.wanted.borrow.is_none()
    }
}

impl Output {
    pub fn of(ty: &Ty) -> Self {
        let (form, core) = ty.peel();
        Self {
            ty: core.clone(),
            form,
            storage: Storage::Plain,
        }
    }
}

impl Node {
    pub fn new(kind: NodeKind, inputs: Vec<Input>, outputs: Vec<Output>, spot: Spot) -> Self {
        Self {
            kind,
            inputs,
            outputs,
            shape: Shape::default(),
            body: 0,
            condition: Vec::new(),
            after: Vec::new(),
            spot,
        }
    }

    /// Whether its values are there when its body starts.
    pub fn is_given(&self) -> bool {
        matches!(
            self.kind,
            NodeKind::Argument(_) | NodeKind::FactoryArguments { .. } | NodeKind::Capture
        )
    }

    pub fn each_source(&self, visit: &mut dyn FnMut(NodeId)) {
        self.inputs
            .iter()
            .for_each(|input| input.supply.each_source(visit));
    }
}

impl BodyKind {
    pub fn is_factory(self) -> bool {
        matches!(self, Self::Factory | Self::AsyncFactory)
    }
}

impl Plan {
    pub fn listed_of(&self, node: NodeId) -> Option<&Listed> {
        match self.nodes[node].kind {
            NodeKind::Call(id) | NodeKind::Argument(id) | NodeKind::Selector(id) => {
                Some(&self.listed[id])
            }
            _ => None,
        }
    }

    /// The provider that the node calls.
    pub fn called(&self, node: NodeId) -> Option<&Provider> {
        if let NodeKind::Call(id) = self.nodes[node].kind {
            Some(&self.listed[id].provider)
        } else {
            None
        }
    }

    pub fn is_async(&self, node: NodeId) -> bool {
        self.called(node).is_some_and(|provider| provider.is_async)
    }

    pub fn is_value(&self, node: NodeId) -> bool {
        self.called(node)
            .is_some_and(|provider| provider.kind == Kind::Value)
    }

    pub fn body_of(&self, closure: NodeId) -> BodyId {
        self.bodies
            .iter()
            .position(|body| body.closure == Some(closure))
            .unwrap_or_default()
    }

    pub fn parent(&self, body: BodyId) -> Option<BodyId> {
        self.bodies[body]
            .closure
            .map(|closure| self.nodes[closure].body)
    }

    /// `body`, then each body around it.
    pub fn enclosing(&self, body: BodyId) -> impl Iterator<Item = BodyId> {
        std::iter::successors(Some(body), |&body| self.parent(body))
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

    /// The input whose value a step of the planner's own passes on; for a capture, its closure's.
    pub fn passed_on(&self, node: NodeId) -> Option<&Input> {
        match self.nodes[node].kind {
            NodeKind::Share(_) | NodeKind::Split(_) => self.nodes[node].inputs.first(),
            NodeKind::Capture => {
                let body = &self.bodies[self.nodes[node].body];
                let at = body.captures.iter().position(|&capture| capture == node)?;
                Some(&self.nodes[body.closure?].inputs[at])
            }
            _ => None,
        }
    }

    /// The node that a step added by the planner passes its value on from.
    pub fn origin(&self, mut node: NodeId) -> NodeId {
        loop {
            let mut next = None;
            self.passed_on(node)
                .inspect(|input| input.supply.each_source(&mut |source| next = Some(source)));
            match next {
                Some(source) => node = source,
                None => return node,
            }
        }
    }

    /// The node's name in the user's terms.
    pub fn label(&self, id: NodeId) -> String {
        let node = &self.nodes[id];
        match (&node.kind, self.listed_of(id)) {
            (_, Some(listed)) => listed.label.clone(),
            (NodeKind::Result, _) => self.bodies[node.body]
                .closure
                .map_or(self.name.clone(), |closure| self.label(closure)),
            (NodeKind::FactoryArguments { .. }, _) => self.label(self.bodies[node.body].result),
            _ => node
                .outputs
                .first()
                .map_or(String::new(), |output| output.form.around(&output.ty)),
        }
    }

    /// "`users` (parameter `pool`)".
    pub fn taker(&self, node: NodeId, input: usize) -> String {
        let name = &self.nodes[node].inputs[input].name;
        match self.called(node) {
            _ if self.nodes[node].kind == NodeKind::Result => {
                format!("the result of `{}`", self.label(node))
            }
            Some(provider) if !name.is_empty() && provider.kind != Kind::Value => {
                format!(
                    "`{}` ({} `{name}`)",
                    self.label(node),
                    if provider.is_struct() {
                        "field"
                    } else {
                        "parameter"
                    }
                )
            }
            _ => format!("`{}`", self.label(node)),
        }
    }

    /// Where the value comes from, for an error.
    pub fn giver(&self, node: NodeId) -> String {
        let origin = self.origin(node);
        match self.nodes[origin].kind {
            NodeKind::Argument(id) => self.listed[id].described(),
            _ => format!("`{}`", self.label(origin)),
        }
    }

    /// The form in which the leaf's place holds its value, and the value's type.
    pub fn held<'a>(&'a self, leaf: &'a Leaf) -> (Form, &'a Ty) {
        match leaf.path.last() {
            Some(field) => field.ty.peel(),
            None => {
                let output = &self.nodes[leaf.source].outputs[leaf.output];
                (output.form, &output.ty)
            }
        }
    }

    /// The forms on the way to the leaf's place, without its own.
    pub fn forms_above(&self, leaf: &Leaf) -> Vec<Form> {
        if leaf.path.is_empty() {
            return Vec::new();
        }
        let root = self.nodes[leaf.source].outputs[leaf.output].form;
        [root]
            .into_iter()
            .chain(leaf.path.iter().map(|field| field.ty.peel().0))
            .take(leaf.path.len())
            .lean_collect()
    }

    pub fn is_dyn(&self, leaf: &Leaf) -> bool {
        self.held(leaf).1.head == Head::Dyn
    }

    /// For each node, who takes from it. Takers come in the order given.
    pub fn uses(&self, takers: impl Iterator<Item = NodeId>) -> Vec<Vec<Use<'_>>> {
        let mut uses = vec![Vec::new(); self.nodes.len()];
        for taker in takers {
            self.each_use(taker, &mut |used| uses[used.leaf.source].push(used));
        }
        uses
    }

    pub fn each_use<'a>(&'a self, taker: NodeId, visit: &mut dyn FnMut(Use<'a>)) {
        for (input, Input { supply, .. }) in self.nodes[taker].inputs.iter().enumerate() {
            let mut position = 0;
            supply.each(None, &mut |leaf, arm| {
                visit(Use {
                    taker,
                    input,
                    position,
                    leaf,
                    guard: arm.map(|(selector, arm)| Guard { selector, arm }),
                });
                position += 1;
            });
        }
    }

    /// Every step of every body, and then its result.
    pub fn in_order(&self) -> std::vec::IntoIter<NodeId> {
        let mut order = Vec::new();
        for body in &self.bodies {
            order.extend_from_slice(&body.steps);
            order.push(body.result);
        }
        order.into_iter()
    }

    pub fn change(
        &mut self,
        UseId(taker, input, position): UseId,
        change: &mut dyn FnMut(&mut Leaf),
    ) {
        let mut at = 0;
        self.nodes[taker].inputs[input]
            .supply
            .each_mut(&mut |leaf| {
                if at == position {
                    change(leaf);
                }
                at += 1;
            });
    }

    pub fn input(&self, used: &Use) -> &Input {
        &self.nodes[used.taker].inputs[used.input]
    }

    /// Adds a step, which `order` will put in its place.
    pub fn push(&mut self, node: Node) -> NodeId {
        self.bodies[node.body].steps.push(self.nodes.len());
        self.nodes.push(node);
        self.nodes.len() - 1
    }
}
