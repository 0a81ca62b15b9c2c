//! A plan as a picture: DOT and Mermaid.

use crate::{
    graph::{Access, Leaf, NodeId, NodeKind, Plan},
    lean::{LeanCollect, LeanExtend, SortedMap, insert_sorted},
    model::{Kind, Sharing},
};
use std::fmt::Write;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Edge {
    Borrow,
    BorrowMut,
    Move,
    Clone,
    /// From an implementation to the `match` that may choose it.
    Arm,
}

#[derive(Clone, Copy, PartialEq)]
enum Role {
    Argument,
    Step,
    PerRequest,
    Result,
}

struct Card {
    id: NodeId,
    role: Role,
    lines: Vec<String>,
}

pub struct Picture {
    name: String,
    /// By module; the injector's own is the empty one.
    modules: SortedMap<String, Vec<Card>>,
    /// With the field that each carries, if it is one.
    edges: Vec<(NodeId, NodeId, Edge, String)>,
}

impl Role {
    /// Its name and its colour.
    fn style(self) -> (&'static str, &'static str) {
        match self {
            Self::Argument => ("argument", "#fff3c4"),
            Self::Step => ("step", "#e8f0fe"),
            Self::PerRequest => ("request", "#dff5e1"),
            Self::Result => ("result", "#e4e4e7"),
        }
    }
}

fn describe(plan: &Plan, id: NodeId) -> Card {
    let node = &plan.nodes[id];
    let is_per_request = plan
        .enclosing(node.body)
        .any(|body| plan.bodies[body].kind.is_factory());
    let role = match node.kind {
        NodeKind::Argument(_) | NodeKind::FactoryArguments { .. } => Role::Argument,
        NodeKind::Result => Role::Result,
        _ if is_per_request => Role::PerRequest,
        _ => Role::Step,
    };
    let types: Vec<String> = node
        .outputs
        .iter()
        .map(|output| output.form.around(&output.ty))
        .lean_collect();
    let provider = plan.listed_of(id).map(|listed| &listed.provider);
    let mut lines = match (&node.kind, provider) {
        (NodeKind::Argument(_), Some(argument)) => {
            vec![format!("{}: {}", argument.name, types.concat())]
        }
        (NodeKind::Result, _) => vec![plan.name.clone()],
        (_, Some(provider)) if types.is_empty() || provider.kind == Kind::Value => {
            vec![provider.name.clone()]
        }
        (_, Some(provider)) if !provider.is_struct() => {
            vec![types.join(", "), provider.name.clone()]
        }
        _ => vec![types.join(", ")],
    };
    let marks = [
        (role == Role::Argument, "argument"),
        (plan.effects.contains(&id), "effect"),
        (plan.is_async(id), "async"),
        (
            role == Role::Result && plan.schedule.is_some(),
            "concurrent",
        ),
        (node.shape.is_fallible, "fallible"),
        (node.shape.cleanup.is_some(), "cleanup"),
        (is_per_request, "per-request"),
        (!is_per_request && node.body != 0, "lazy"),
        (
            provider.is_some_and(|provider| provider.options.sharing == Sharing::Transient),
            "transient",
        ),
        (!node.condition.is_empty(), "if chosen"),
    ];
    let marks: Vec<&str> = marks
        .into_iter()
        .filter_map(|(applies, mark)| applies.then_some(mark))
        .lean_collect();
    lines.lean_extend((!marks.is_empty()).then(|| format!("({})", marks.join(", "))));
    Card { id, role, lines }
}

/// The field that the leaf reads, even if the planner took its struct apart.
fn field_of(plan: &Plan, leaf: &Leaf) -> String {
    let split = if let NodeKind::Split(fields) = &plan.nodes[leaf.source].kind {
        fields.get(leaf.output)
    } else {
        None
    };
    split
        .into_iter()
        .chain(&leaf.path)
        .map(|field| field.name.as_str())
        .lean_collect::<Vec<_>>()
        .join(".")
}

impl Picture {
    /// Steps that only pass a value on are left out: edges run from where it was built.
    pub fn of(plan: &Plan) -> Self {
        let mut picture = Self {
            name: plan.name.clone(),
            modules: SortedMap::default(),
            edges: Vec::new(),
        };
        for id in plan.in_order().filter(|&id| plan.origin(id) == id) {
            let node = &plan.nodes[id];
            let closure = plan.bodies[node.body]
                .closure
                .filter(|_| node.kind == NodeKind::Result);
            if closure.is_none() {
                let module = plan
                    .listed_of(id)
                    .map_or(String::new(), |listed| listed.site.module.join("::"));
                picture
                    .modules
                    .or_insert(module, Vec::new())
                    .push(describe(plan, id));
            }
            if matches!(node.kind, NodeKind::Closure(_)) {
                continue;
            }
            plan.each_use(id, &mut |used| {
                let edge = match used.leaf.access {
                    Access::Borrow if used.is_mut() => Edge::BorrowMut,
                    Access::Borrow => Edge::Borrow,
                    Access::Move => Edge::Move,
                    Access::Count | Access::Clone(_) | Access::Claim(_) => Edge::Clone,
                };
                let (source, taker) = (plan.origin(used.leaf.source), closure.unwrap_or(id));
                let field = field_of(plan, used.leaf);
                let mut add = |edge| insert_sorted(&mut picture.edges, edge);
                match used.guard {
                    Some(guard) => {
                        add((source, guard.selector, Edge::Arm, field));
                        add((guard.selector, taker, edge, String::new()));
                    }
                    None => add((source, taker, edge, field)),
                }
            });
        }
        picture
    }

    pub fn dot(&self) -> String {
        // Graphviz reads entities even in a plain label.
        let quoted = |lines: &[String]| {
            let lines: Vec<String> = lines
                .iter()
                .map(|line| {
                    line.replace('\\', "\\\\")
                        .replace('"', "\\\"")
                        .replace('&', "&amp;")
                        .replace('\n', " ")
                })
                .lean_collect();
            format!("\"{}\"", lines.join("\\n"))
        };
        let mut dot = format!("digraph {} {{\n", quoted(std::slice::from_ref(&self.name)));
        // A small graph fits a page from top to bottom; a large one has long ranks, which read best as columns.
        let has_labels = self.edges.len() <= 80;
        let _ = writeln!(
            dot,
            "    rankdir={}; nodesep=0.25; ranksep=0.45; fontname=\"Helvetica\"; labeljust=l;",
            if has_labels { "TB" } else { "LR" }
        );
        dot += "    node [shape=box, style=\"rounded,filled\", fontname=\"Helvetica\", fontsize=11];\n";
        dot += "    edge [fontname=\"Helvetica\", fontsize=9, arrowsize=0.7];\n";
        // In a large graph the words would bury the lines, so a caption explains their styles.
        if !has_labels {
            dot += "    label=\"dashed: borrow    solid: move    blue: clone\"; labelloc=t; ranksep=1.6;\n";
        }
        for (number, (module, cards)) in self.modules.iter().enumerate() {
            let indent = if module.is_empty() {
                "    "
            } else {
                "        "
            };
            if !module.is_empty() {
                let _ = writeln!(
                    dot,
                    "    subgraph cluster_{number} {{\n{indent}label={}; color=\"#a1a1aa\"; style=rounded;",
                    quoted(std::slice::from_ref(module))
                );
            }
            for Card { id, role, lines } in cards {
                let _ = writeln!(
                    dot,
                    "{indent}n{id} [label={}, fillcolor=\"{}\"];",
                    quoted(lines),
                    role.style().1
                );
            }
            dot += if module.is_empty() { "" } else { "    }\n" };
        }
        for (from, to, edge, field) in &self.edges {
            let style = match edge {
                Edge::Borrow | Edge::BorrowMut => "style=dashed, color=\"#71717a\"",
                Edge::Move => "color=\"#18181b\"",
                Edge::Clone => "color=\"#2563eb\"",
                Edge::Arm => "style=dotted, color=\"#b45309\"",
            };
            let _ = writeln!(
                dot,
                "    n{from} -> n{to} [{}={}, {style}];",
                if has_labels { "label" } else { "tooltip" },
                quoted(&[edge.label(field)])
            );
        }
        dot + "}\n"
    }

    pub fn mermaid(&self) -> String {
        // Mermaid reads labels as Markdown and HTML, so all that means something to either is an entity.
        let escape = |letter: char| {
            if letter.is_alphanumeric() || " ,.:()=+-/'".contains(letter) {
                letter.to_string()
            } else {
                format!("#{};", u32::from(letter))
            }
        };
        let text = |line: &String| {
            let words =
                line.split_inclusive(|letter: char| !letter.is_alphanumeric() && letter != '_');
            words
                .map(|word| {
                    if word.starts_with('_') {
                        word.chars().map(escape).collect()
                    } else {
                        word.chars()
                            .map(|letter| {
                                if letter == '_' {
                                    "_".into()
                                } else {
                                    escape(letter)
                                }
                            })
                            .collect::<String>()
                    }
                })
                .collect::<String>()
        };
        let mut mermaid = String::from("flowchart TB\n");
        for (number, (module, cards)) in self.modules.iter().enumerate() {
            let indent = if module.is_empty() {
                "    "
            } else {
                "        "
            };
            if !module.is_empty() {
                let _ = writeln!(mermaid, "    subgraph m{number}[\"{}\"]", text(module));
            }
            for Card { id, role, lines } in cards {
                let _ = writeln!(
                    mermaid,
                    "{indent}n{id}(\"{}\"):::{}",
                    lines.iter().map(text).lean_collect::<Vec<_>>().join("<br>"),
                    role.style().0
                );
            }
            mermaid += if module.is_empty() { "" } else { "    end\n" };
        }
        for (from, to, edge, field) in &self.edges {
            let arrow = if matches!(edge, Edge::Move | Edge::Clone) {
                "-->"
            } else {
                "-.->"
            };
            let _ = writeln!(
                mermaid,
                "    n{from} {arrow}|{}| n{to}",
                if field.is_empty() {
                    edge.label(field)
                } else {
                    format!("\"{}\"", text(&edge.label(field)))
                }
            );
        }
        for (name, colour) in
            [Role::Argument, Role::Step, Role::PerRequest, Role::Result].map(Role::style)
        {
            let _ = writeln!(
                mermaid,
                "    classDef {name} fill:{colour},stroke:#52525b,color:#18181b"
            );
        }
        mermaid
    }
}

impl Edge {
    fn label(self, field: &str) -> String {
        let word = match self {
            Self::Borrow => "borrow",
            Self::BorrowMut => "borrow mut",
            Self::Move => "move",
            Self::Clone => "clone",
            Self::Arm => "arm",
        };
        if field.is_empty() {
            word.into()
        } else {
            format!("{word} .{field}")
        }
    }
}
