//! The JSON behind `Graph::html()`, which `di-core/src/graph/page/model.js` reads.

use super::drawing::{edges, marks, module, shown, types};
use crate::graph::{BodyKind, Flow, NodeId, NodeKind, Supply};
use crate::model::{Id, Key, Kind};
use crate::plan::Plan;
use std::collections::HashMap;

/// Most texts recur, so each is written once and then goes by its position.
#[derive(Default)]
struct Texts {
    positions: HashMap<String, usize>,
    quoted: Vec<String>,
}

impl Texts {
    fn position(&mut self, text: &str) -> usize {
        if let Some(&known) = self.positions.get(text) {
            return known;
        }
        // Without a `<`, nothing can end the page's `<script>` element or open a comment in it.
        let mut escaped = String::new();
        for letter in text.chars() {
            match letter {
                '\0'..' ' | '"' | '\\' | '<' => escaped += &format!("\\u{:04x}", u32::from(letter)),
                _ => escaped.push(letter),
            }
        }
        self.positions.insert(text.into(), self.quoted.len());
        self.quoted.push(format!("\"{escaped}\""));
        self.quoted.len() - 1
    }

    /// The ids, where -1 is none, and then the texts' positions.
    fn row(&mut self, ids: [Option<NodeId>; 2], texts: &[&str]) -> String {
        let mut cells = Vec::new();
        for id in &ids {
            cells.push(id.map_or("-1".into(), |id| id.index().to_string()));
        }
        for text in texts {
            cells.push(self.position(text).to_string());
        }
        format!("[{}]", cells.join(","))
    }
}

fn kind(flow: &Flow, id: NodeId) -> &'static str {
    match flow.nodes[id].kind {
        NodeKind::Call(listed) => match flow.listed[listed].provider.kind {
            Kind::Literal | Kind::Constructor => "struct",
            Kind::Closure => "closure",
            Kind::Value => "value",
            Kind::Function | Kind::Method => "function",
            // Nothing is called for these.
            Kind::Fields
            | Kind::FieldList
            | Kind::Bind
            | Kind::Choice
            | Kind::Alias
            | Kind::TypeAlias
            | Kind::Argument => "wrapper",
        },
        NodeKind::Argument(_) | NodeKind::FactoryArguments { .. } => "argument",
        NodeKind::Selector(_) => "choice",
        NodeKind::Collection(_) => "collection",
        NodeKind::Closure(body) if flow.bodies[body].kind != BodyKind::Lazy => "factory",
        NodeKind::Closure(_) | NodeKind::BuiltLazy => "lazy value",
        NodeKind::Result => "result",
        _ => "wrapper",
    }
}

/// The parameter's name, or the key of a map's member.
fn slot(flow: &Flow, taker: NodeId, input: usize) -> String {
    let node = &flow.nodes[taker];
    let NodeKind::Collection(members) = &node.kind else {
        return node.inputs[input].name.clone();
    };
    match &flow.listed[members[input].keyed].provider.options.key {
        Some(Key::Text(text)) => format!("\"{text}\""),
        Some(Key::Path(path)) => path.join("::"),
        None => String::new(),
    }
}

pub fn page_data(plan: &Plan) -> String {
    let (flow, mut texts) = (&plan.flow, Texts::default());
    let (mut nodes, mut needs) = (Vec::new(), Vec::new());
    for (id, taker) in shown(flow) {
        let listed = flow.listed_of(id);
        nodes.push(texts.row(
            [Some(id), flow.body_of(id).closure],
            &[
                kind(flow, id),
                listed.map_or("", |listed| &listed.provider.name),
                &flow.label(id),
                &types(flow, id),
                &module(flow, id),
                listed.and_then(|it| it.set.as_deref()).unwrap_or(""),
                &marks(plan, id),
            ],
        ));
        for (at, input) in flow.nodes[taker].inputs.iter().enumerate() {
            let (slot, ty) = (slot(flow, taker, at), input.ty.to_string());
            if matches!(input.supply, Supply::None) {
                needs.push(texts.row([None, Some(id)], &["none", "", &slot, &ty]));
            }
            for edge in edges(plan, &input.supply, id) {
                let mut words = [edge.stroke.word(), &edge.field, &slot, &ty];
                if edge.to != id {
                    words[2..].fill("");
                }
                needs.push(texts.row([Some(edge.from), Some(edge.to)], &words));
            }
        }
    }
    let schedule = plan.schedule.as_ref().map_or("null".into(), |schedule| {
        let indexes = |steps: &[NodeId]| Vec::from_iter(steps.iter().map(|id| id.index()));
        let phases = [
            indexes(&schedule.before),
            indexes(&schedule.during),
            indexes(&schedule.after),
        ];
        format!(
            r#"{{"phases":{phases:?},"waiters":{:?}}}"#,
            schedule.waiters
        )
    });
    let (texts, nodes, needs) = (texts.quoted.join(","), nodes.join(","), needs.join(","));
    format!(r#"{{"texts":[{texts}],"nodes":[{nodes}],"needs":[{needs}],"schedule":{schedule}}}"#)
}
