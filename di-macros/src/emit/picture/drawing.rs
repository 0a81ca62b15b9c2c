//! What both pictures show.

use crate::{
    graph::{Flow, NodeId, NodeKind, Place},
    model::{Kind, Sharing},
    plan::{Access, Plan},
};
use std::collections::{BTreeMap, BTreeSet};

pub struct Picture {
    pub(super) name: String,
    /// By module; the injector's own is the empty one.
    pub(super) modules: BTreeMap<String, Vec<Card>>,
    pub(super) edges: BTreeSet<Edge>,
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

#[derive(PartialEq, Eq, PartialOrd, Ord)]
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

impl Edge {
    pub fn label(&self) -> String {
        let word = match self.stroke {
            Stroke::Borrow => "borrow",
            Stroke::BorrowMut => "borrow mut",
            Stroke::Move => "move",
            Stroke::Clone => "clone",
            Stroke::Arm => "arm",
        };
        if self.field.is_empty() {
            word.into()
        } else {
            format!("{word} .{}", self.field)
        }
    }
}

fn card(plan: &Plan, id: NodeId) -> Card {
    let (flow, node) = (&plan.flow, &plan.flow.nodes[id]);
    let (is_per_request, provider) = (
        flow.is_per_call(id),
        flow.listed_of(id).map(|listed| &listed.provider),
    );
    let role = match node.kind {
        NodeKind::Argument(_) | NodeKind::FactoryArguments { .. } => Role::Argument,
        NodeKind::Result => Role::Result,
        _ if is_per_request => Role::PerRequest,
        _ => Role::Step,
    };
    let types = node
        .outputs
        .iter()
        .map(|output| output.ty().to_string())
        .collect::<Vec<_>>()
        .join(", ");
    let mut lines = match provider {
        Some(argument) if role == Role::Argument => vec![format!("{}: {types}", argument.name)],
        Some(provider) if types.is_empty() || provider.kind == Kind::Value => {
            vec![provider.name.clone()]
        }
        Some(provider) if !provider.is_struct() => vec![types, provider.name.clone()],
        _ if role == Role::Result => vec![flow.name.clone()],
        _ => vec![types],
    };
    let marks = [
        (role == Role::Argument, "argument"),
        (flow.effects.contains(&id), "effect"),
        (node.shape.is_async, "async"),
        (
            role == Role::Result && plan.schedule.is_some(),
            "concurrent",
        ),
        (node.shape.is_fallible, "fallible"),
        (node.shape.cleanup.is_some(), "cleanup"),
        (is_per_request, "per-request"),
        (!is_per_request && !node.body.is_injector(), "lazy"),
        (
            provider.is_some_and(|provider| provider.options.sharing == Sharing::Transient),
            "transient",
        ),
        (plan.conditions.is_conditional(id), "if chosen"),
    ];
    let marks: Vec<&str> = marks
        .into_iter()
        .filter_map(|(applies, mark)| applies.then_some(mark))
        .collect();
    lines.extend((!marks.is_empty()).then(|| format!("({})", marks.join(", "))));
    Card { id, role, lines }
}

/// The field that the place is, even if its struct was taken apart.
fn field_of(flow: &Flow, place: &Place) -> String {
    let split = if let NodeKind::Split(fields) = &flow.nodes[place.source].kind {
        fields.get(place.output)
    } else {
        None
    };
    split
        .into_iter()
        .chain(&place.path)
        .map(|field| field.name.as_str())
        .collect::<Vec<_>>()
        .join(".")
}

impl Picture {
    /// Steps that only pass a value on are left out: edges run from where it was built.
    pub fn of(plan: &Plan) -> Self {
        let flow = &plan.flow;
        let mut picture = Self {
            name: flow.name.clone(),
            modules: BTreeMap::new(),
            edges: BTreeSet::new(),
        };
        for id in flow.built().into_iter().filter(|&id| flow.origin(id) == id) {
            let node = &flow.nodes[id];
            // A closure stands for its result.
            let to = flow.bodies[node.body]
                .closure
                .filter(|_| node.is_result())
                .unwrap_or(id);
            if to == id {
                let module = flow
                    .listed_of(id)
                    .map_or(String::new(), |listed| listed.site.module.join("::"));
                picture
                    .modules
                    .entry(module)
                    .or_default()
                    .push(card(plan, id));
            }
            for &used in node
                .uses
                .iter()
                .filter(|_| !matches!(node.kind, NodeKind::Closure(_)))
            {
                picture.add_edges(plan, used, to);
            }
        }
        picture
    }

    fn add_edges(&mut self, plan: &Plan, id: crate::graph::UseId, to: NodeId) {
        let used = &plan.flow.uses[id];
        let stroke = match plan.ownership.access[id] {
            Access::Borrow if used.is_mut() => Stroke::BorrowMut,
            Access::Borrow => Stroke::Borrow,
            Access::Move => Stroke::Move,
            Access::Count | Access::Clone(_) | Access::Claim(_) => Stroke::Clone,
        };
        let (mut from, mut field) = (
            plan.flow.origin(used.place.source),
            field_of(&plan.flow, &used.place),
        );
        if let Some(guard) = used.guard {
            self.edges.insert(Edge {
                from,
                to: guard.selector,
                stroke: Stroke::Arm,
                field,
            });
            (from, field) = (guard.selector, String::new());
        }
        self.edges.insert(Edge {
            from,
            to,
            stroke,
            field,
        });
    }
}
