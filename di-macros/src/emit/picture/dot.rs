//! Graphviz's language.

use super::drawing::{Card, Picture, Stroke};
use crate::model::Id;
use std::slice::from_ref;

/// In a larger graph the words would bury the lines, so a caption explains their styles.
const MOST_LABELLED: usize = 80;

/// Graphviz reads entities even in a plain label.
fn quoted(lines: &[String]) -> String {
    let escape = |line: &String| {
        line.replace('\\', "\\\\")
            .replace('"', "\\\"")
            .replace('&', "&amp;")
            .replace('\n', " ")
    };
    format!(
        "\"{}\"",
        lines.iter().map(escape).collect::<Vec<_>>().join("\\n")
    )
}

impl Picture {
    pub fn dot(&self) -> String {
        // A small graph fits a page from top to bottom; a large one has long ranks, which read best as columns.
        let is_small = self.edges.len() <= MOST_LABELLED;
        let (direction, words) = if is_small {
            ("TB", "label")
        } else {
            ("LR", "tooltip")
        };
        let mut lines = vec![
            format!(
                r#"rankdir={direction}; nodesep=0.25; ranksep=0.45; fontname="Helvetica"; labeljust=l;"#
            ),
            r#"node [shape=box, style="rounded,filled", fontname="Helvetica", fontsize=11];"#
                .into(),
            r#"edge [fontname="Helvetica", fontsize=9, arrowsize=0.7];"#.into(),
        ];
        lines.extend((!is_small).then(|| {
            r#"label="dashed: borrow    solid: move    blue: clone"; labelloc=t; ranksep=1.6;"#
                .into()
        }));
        for (number, (module, cards)) in self.modules.iter().enumerate() {
            let cards = cards.iter().map(|Card { id, role, lines }| {
                format!(
                    r#"n{} [label={}, fillcolor="{}"];"#,
                    id.index(),
                    quoted(lines),
                    role.style().1
                )
            });
            if module.is_empty() {
                lines.extend(cards);
                continue;
            }
            lines.push(format!("subgraph cluster_{number} {{"));
            lines.push(format!(
                r##"    label={}; color="#a1a1aa"; style=rounded;"##,
                quoted(from_ref(module))
            ));
            lines.extend(cards.map(|card| format!("    {card}")).chain(["}".into()]));
        }
        for edge in &self.edges {
            let style = match edge.stroke {
                Stroke::Borrow | Stroke::BorrowMut => r##"style=dashed, color="#71717a""##,
                Stroke::Move => r##"color="#18181b""##,
                Stroke::Clone => r##"color="#2563eb""##,
                Stroke::Arm => r##"style=dotted, color="#b45309""##,
            };
            lines.push(format!(
                "n{} -> n{} [{words}={}, {style}];",
                edge.from.index(),
                edge.to.index(),
                quoted(&[edge.label()])
            ));
        }
        format!(
            "digraph {} {{\n    {}\n}}\n",
            quoted(from_ref(&self.name)),
            lines.join("\n    ")
        )
    }
}
