//! What the pictures and the page show.

use crate::graph::{Flow, NodeId, NodeKind, Place, Supply};
use crate::model::{Kind, Sharing, Table, joined};
use crate::plan::{Access, Plan};
use std::mem::replace;

pub struct Picture {
    pub(super) name: String,
    /// In the order of their names; the injector's own is the empty one.
    pub(super) modules: Vec<(String, Vec<Card>)>,
    pub(super) edges: Vec<Edge>,
}

pub(super) struct Card {
    pub id: NodeId,
    pub role: Role,
    pub lines: Vec<String>,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Role {
    Argument,
    Step,
    PerRequest,
    Result,
}

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Edge {
    pub from: NodeId,
    pub to: NodeId,
    pub stroke: Stroke,
    /// The field that it carries, if it is one.
    pub field: String,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Stroke {
    Borrow,
    BorrowMut,
    Move,
    Clone,
    /// From an implementation to the `match` that may choose it.
    Arm,
}

impl Role {
    pub const ALL: [Self; 4] = [Self::Argument, Self::Step, Self::PerRequest, Self::Result];

    /// Its name and its colour.
    pub fn style(self) -> (&'static str, &'static str) {
        match self {
            Self::Argument => ("argument", "#fff3c4"),
            Self::Step => ("step", "#e8f0fe"),
            Self::PerRequest => ("request", "#dff5e1"),
            Self::Result => ("result", "#e4e4e7"),
        }
    }
}

impl Stroke {
    pub fn word(self) -> &'static str {
        match self {
            Self::Borrow => "borrow",
            Self::BorrowMut => "borrow mut",
            Self::Move => "move",
            Self::Clone => "clone",
            Self::Arm => "arm",
        }
    }
}

impl Edge {
    pub fn label(&self) -> String {
        let word = self.stroke.word();
        if self.field.is_empty() {
            word.into()
        } else {
            format!("{word} .{}", self.field)
        }
    }
}

pub(super) fn types(flow: &Flow, id: NodeId) -> String {
    let mut types = Vec::new();
    for output in &flow.nodes[id].outputs {
        types.push(output.ty());
    }
    joined(&types, ", ")
}

/// The injector's own is the empty one.
pub(super) fn module(flow: &Flow, id: NodeId) -> String {
    flow.listed_of(id)
        .map_or(String::new(), |it| it.site.module.join("::"))
}

fn role(flow: &Flow, id: NodeId) -> Role {
    match flow.nodes[id].kind {
        NodeKind::Argument(_) | NodeKind::FactoryArguments { .. } => Role::Argument,
        NodeKind::Result => Role::Result,
        _ if flow.is_per_call(id) => Role::PerRequest,
        _ => Role::Step,
    }
}

/// The words that hold for the node, between commas.
pub(super) fn marks(plan: &Plan, id: NodeId) -> String {
    let (flow, node) = (&plan.flow, &plan.flow.nodes[id]);
    let is_per_request = flow.is_per_call(id);

    let marks = [
        (role(flow, id) == Role::Argument, "argument"),
        (flow.effects.contains(&id), "effect"),
        (node.shape.is_async, "async"),
        (node.is_result() && plan.schedule.is_some(), "concurrent"),
        (node.shape.is_fallible, "fallible"),
        (node.shape.cleanup.is_some(), "cleanup"),
        (is_per_request, "per-request"),
        (!is_per_request && !node.body.is_injector(), "lazy"),
        (flow.has_sharing(id, Sharing::Transient), "transient"),
        (plan.conditions.is_conditional(id), "if chosen"),
    ];
    let mut words = Vec::new();
    for &(applies, word) in &marks {
        if applies {
            words.push(word);
        }
    }
    words.join(", ")
}

fn card(plan: &Plan, id: NodeId) -> Card {
    let flow = &plan.flow;
    let (role, types, marks) = (role(flow, id), types(flow, id), marks(plan, id));
    let mut lines = match flow.listed_of(id).map(|listed| &listed.provider) {
        Some(argument) if role == Role::Argument => vec![format!("{}: {types}", argument.name)],
        Some(provider) if types.is_empty() || provider.kind == Kind::Value => {
            vec![provider.name.clone()]
        }
        Some(provider) if !provider.is_struct() => vec![types, provider.name.clone()],
        _ if role == Role::Result => vec![flow.name.clone()],
        _ => vec![types],
    };
    lines.extend((!marks.is_empty()).then(|| format!("({marks})")));
    Card { id, role, lines }
}

/// The field that the place is, even if its struct was taken apart.
fn field_of(flow: &Flow, place: &Place) -> String {
    let mut names = Vec::new();
    if let NodeKind::Split(fields) = &flow.nodes[place.source].kind {
        names.push(&*fields[place.output].name);
    }
    for field in &place.path {
        names.push(&field.name);
    }
    names.join(".")
}

/// Each node that is shown, in the plan's order, with the node whose inputs are its needs: a
/// closure stands for its result. Steps that only pass a value on are left out.
pub(super) fn shown(flow: &Flow) -> Vec<(NodeId, NodeId)> {
    let mut shown = Vec::new();
    for id in flow.built() {
        match flow.nodes[id].kind {
            NodeKind::Closure(body) => shown.push((id, flow.bodies[body].result)),
            NodeKind::Result if !flow.nodes[id].body.is_injector() => {}
            _ if flow.origin(id) == id => shown.push((id, id)),
            _ => {}
        }
    }
    shown
}

/// They run from where each value was built, through any `match` that chooses among them.
pub(super) fn edges(plan: &Plan, supply: &Supply, to: NodeId) -> Vec<Edge> {
    match *supply {
        Supply::Take(id) => {
            let used = &plan.flow.uses[id];
            let stroke = match plan.ownership.access[id] {
                Access::Borrow if used.is_mut() => Stroke::BorrowMut,
                Access::Borrow => Stroke::Borrow,
                Access::Move => Stroke::Move,
                Access::Count | Access::Clone(_) | Access::Claim(_) => Stroke::Clone,
            };
            vec![Edge {
                from: plan.flow.origin(used.place.source),
                to,
                stroke,
                field: field_of(&plan.flow, &used.place),
            }]
        }
        Supply::Some(ref inner) | Supply::Adapted(_, ref inner) | Supply::IfBuilt(_, ref inner) => {
            edges(plan, inner, to)
        }
        Supply::Choice { selector, ref arms } => {
            let mut all = Vec::new();
            for arm in arms {
                for mut edge in edges(plan, arm, selector) {
                    if edge.to == selector {
                        all.push(Edge {
                            from: selector,
                            to,
                            stroke: replace(&mut edge.stroke, Stroke::Arm),
                            field: String::new(),
                        });
                    }
                    all.push(edge);
                }
            }
            all
        }
        Supply::None | Supply::Phantom | Supply::Broken => Vec::new(),
    }
}

impl Picture {
    pub fn of(plan: &Plan) -> Self {
        let (flow, mut modules) = (&plan.flow, Vec::<(String, Vec<Card>)>::new());
        let mut by_source: Table<NodeId, Vec<Edge>> = flow.nodes.with_each(Vec::new());
        for (id, taker) in shown(flow) {
            let (name, card) = (module(flow, id), card(plan, id));
            match modules.binary_search_by(|(known, _)| known.cmp(&name)) {
                Ok(at) => modules[at].1.push(card),
                Err(at) => modules.insert(at, (name, vec![card])),
            }
            for input in &flow.nodes[taker].inputs {
                for edge in edges(plan, &input.supply, id) {
                    let known = &mut by_source[edge.from];
                    if let Err(at) = known.binary_search(&edge) {
                        known.insert(at, edge);
                    }
                }
            }
        }
        Self {
            name: flow.name.clone(),
            modules,
            edges: by_source.values().concat(),
        }
    }
}
