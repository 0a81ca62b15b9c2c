//! Graphviz's language.

use super::drawing::{Picture, Stroke};
use crate::model::Id;
use std::slice::from_ref;

/// In a larger graph the words would bury the lines, so a caption explains their styles.
const MOST_LABELLED: usize = 80;

/// Graphviz reads entities even in a plain label.
fn quoted(lines: &[String]) -> String {
    let mut escaped = Vec::new();
    for line in lines {
        let line = line.replace('\\', "\\\\").replace('"', "\\\"");
        escaped.push(line.replace('&', "&amp;").replace('\n', " "));
    }
    format!("\"{}\"", escaped.join("\\n"))
}

impl Picture {
    pub fn dot(&self) -> String {
        // A small graph fits a page from top to bottom; a large one has long ranks, which read best as columns.
        let is_small = self.edges.len() <= MOST_LABELLED;
        let (direction, words) = match is_small {
            true => ("TB", "label"),
            false => ("LR", "tooltip"),
        };
        let font = r#"fontname="Helvetica""#;
        let mut lines = vec![
            format!("rankdir={direction}; nodesep=0.25; ranksep=0.45; {font}; labeljust=l;"),
            format!(r#"node [shape=box, style="rounded,filled", {font}, fontsize=11];"#),
            format!("edge [{font}, fontsize=9, arrowsize=0.7];"),
        ];
        if !is_small {
            let caption = "dashed: borrow    solid: move    blue: clone";
            lines.push(format!(r#"label="{caption}"; labelloc=t; ranksep=1.6;"#));
        }
        for (number, (module, cards)) in self.modules.iter().enumerate() {
            let indent = if module.is_empty() { "" } else { "    " };
            if !module.is_empty() {
                let label = quoted(from_ref(module));
                lines.push(format!("subgraph cluster_{number} {{"));
                lines.push(format!(
                    r##"    label={label}; color="#a1a1aa"; style=rounded;"##
                ));
            }
            for card in cards {
                let (id, label, colour) =
                    (card.id.index(), quoted(&card.lines), card.role.style().1);
                lines.push(format!(
                    r#"{indent}n{id} [label={label}, fillcolor="{colour}"];"#
                ));
            }
            if !module.is_empty() {
                lines.push("}".into());
            }
        }
        for edge in &self.edges {
            let style = match edge.stroke {
                Stroke::Borrow | Stroke::BorrowMut => r##"style=dashed, color="#71717a""##,
                Stroke::Move => r##"color="#18181b""##,
                Stroke::Clone => r##"color="#2563eb""##,
                Stroke::Arm => r##"style=dotted, color="#b45309""##,
            };
            let (from, to, label) = (edge.from.index(), edge.to.index(), quoted(&[edge.label()]));
            lines.push(format!("n{from} -> n{to} [{words}={label}, {style}];"));
        }
        let (name, lines) = (quoted(from_ref(&self.name)), lines.join("\n    "));
        format!("digraph {name} {{\n    {lines}\n}}\n")
    }
}
