//! The JSON behind `Graph::html()`, which `di-core/src/graph/page/model.js` reads.

use super::drawing::{edges, marks, module, shown, types};
use crate::{
    graph::{BodyKind, Flow, NodeId, NodeKind, Supply},
    model::{Id, Key, Kind},
    plan::Plan,
};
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
        let escape = |letter| match letter {
            '\0'..' ' | '"' | '\\' | '<' => format!("\\u{:04x}", u32::from(letter)),
            _ => letter.to_string(),
        };
        let escaped: String = text.chars().map(escape).collect();
        self.positions.insert(text.into(), self.quoted.len());
        self.quoted.push(format!("\"{escaped}\""));
        self.quoted.len() - 1
    }

    /// The ids, where -1 is none, and then the texts' positions.
    fn row(&mut self, ids: [Option<NodeId>; 2], texts: &[&str]) -> String {
        let ids = ids.map(|id| id.map_or("-1".into(), |id| id.index().to_string()));
        let texts = texts.iter().map(|text| self.position(text).to_string());
        let cells: Vec<_> = ids.into_iter().chain(texts).collect();
        format!("[{}]", cells.join(","))
    }
}

fn kind(flow: &Flow, id: NodeId) -> &'static str {
    match flow.nodes[id].kind {
        NodeKind::Call(listed) => match flow.listed[listed].provider.kind {
            Kind::Literal | Kind::Constructor => "struct",
            Kind::Closure => "closure",
            Kind::Value => "value",
            _ => "function",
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
            [Some(id), flow.bodies[flow.nodes[id].body].closure],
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
                let [slot, ty] = [&slot, &ty].map(|text| if edge.to == id { text } else { "" });
                let words = [edge.stroke.word(), &edge.field, slot, ty];
                needs.push(texts.row([Some(edge.from), Some(edge.to)], &words));
            }
        }
    }
    let schedule = plan.schedule.as_ref().map_or("null".into(), |schedule| {
        let phases = [&schedule.before, &schedule.during, &schedule.after]
            .map(|steps| steps.iter().map(|id| id.index()).collect::<Vec<_>>());
        format!(
            r#"{{"phases":{phases:?},"waiters":{:?}}}"#,
            schedule.waiters
        )
    });
    let [texts, nodes, needs] = [texts.quoted, nodes, needs].map(|list| list.join(","));
    format!(r#"{{"texts":[{texts}],"nodes":[{nodes}],"needs":[{needs}],"schedule":{schedule}}}"#)
}
