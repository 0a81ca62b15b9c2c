//! A plan as a list of calls, in words that every spelling of its program shares.

use super::program::{Program, Style, Subject};
use crate::graph::{BodyKind, NodeId, NodeKind, Part, Supply};
use crate::model::Kind;
use crate::plan::Plan;

/// A plan, read with the names that the providers have in the original program.
pub struct Planned<'a> {
    pub original: &'a Program,
    pub program: &'a Program,
    pub plan: Plan,
}

impl Planned<'_> {
    /// Each call and each result: the closures that it is in, and who serves each of its inputs.
    pub fn steps(&self) -> Vec<String> {
        let flow = &self.plan.flow;
        let step = |id: NodeId| {
            let node = &flow.nodes[id];
            let name = match node.kind {
                NodeKind::Call(_) => self.name(id)?,
                NodeKind::Result => "result".into(),
                _ => return None,
            };
            let kinds = flow
                .enclosing(node.body)
                .into_iter()
                .map(|body| flow.bodies[body].kind);
            let scope: String = kinds
                .filter(|&kind| kind != BodyKind::Injector)
                .map(|kind| format!(" in {kind:?}"))
                .collect();
            let needs = node
                .inputs
                .iter()
                .filter(|input| !matches!(input.supply, Supply::Phantom));
            let inputs = needs.map(|input| {
                let mut givers = Vec::new();
                input.supply.each(&mut |part| {
                    givers.extend(self.givers(match part {
                        Part::Selector(&selector) => selector,
                        Part::Take(&id) => flow.uses[id].place.source,
                    }))
                });
                givers.join("&")
            });
            Some(format!(
                "{name}({}){scope}",
                Vec::from_iter(inputs).join(", ")
            ))
        };
        flow.built().into_iter().filter_map(step).collect()
    }

    /// The providers behind a node, looking through the steps that the planner adds.
    fn givers(&self, node: NodeId) -> Vec<String> {
        let flow = &self.plan.flow;
        let mut node = flow.origin(node);
        if let Some(name) = self.name(node) {
            return vec![name];
        }
        if let NodeKind::Closure(body) = flow.nodes[node].kind {
            node = flow.bodies[body].result;
        }
        let sources = flow.sources(node).into_iter();
        sources
            .flat_map(|(source, _)| self.givers(source))
            .collect()
    }

    fn name(&self, node: NodeId) -> Option<String> {
        let flow = &self.plan.flow;
        let listed = match flow.nodes[node].kind {
            NodeKind::Call(listed) => listed,
            NodeKind::Argument(_) => return Some(flow.label(node)),
            NodeKind::FactoryArguments { .. } => return Some("request".into()),
            _ => return None,
        };
        let (called, providers) = (&flow.listed[listed].provider, &self.program.providers);
        let id = if called.kind == Kind::Closure {
            // A closure has no name, so it is known by its place among the closures.
            let earlier = flow.listed.ids().filter(|&other| {
                other < listed && flow.listed[other].provider.kind == Kind::Closure
            });
            let mut closures =
                self.program
                    .entries
                    .iter()
                    .filter_map(|entry| match entry.subject {
                        Subject::Provider(id) if providers[id].style == Style::Closure => Some(id),
                        _ => None,
                    });
            Some(
                closures
                    .nth(earlier.count())
                    .expect("each closure is listed once"),
            )
        } else {
            let (label, name) = (&flow.listed[listed].label, called.name.rsplit("::").next());
            providers.iter().position(|provider| {
                if provider.is_constructor {
                    *label == provider.path()
                } else {
                    provider.style != Style::Instance && Some(&*provider.name) == name
                }
            })
        };
        Some(match id {
            Some(id) => self.original.providers[id].name.clone(),
            // A `value`, or an instance of `wrap`.
            None => flow.nodes[node].outputs[0].core.to_string(),
        })
    }
}
