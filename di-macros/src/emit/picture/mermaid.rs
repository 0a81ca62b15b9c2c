//! A Mermaid flowchart.

use super::drawing::{Card, Picture, Role, Stroke};
use crate::model::Id;

/// Mermaid reads labels as Markdown and HTML, so all that means something to either is an entity.
/// An underscore does so only in a word that starts with one.
fn escaped(line: &str) -> String {
    let words = line.split_inclusive(|letter: char| !letter.is_alphanumeric() && letter != '_');
    let letters = words.flat_map(|word| {
        word.chars()
            .map(move |letter| (letter, letter == '_' && !word.starts_with('_')))
    });
    let each = letters.map(|(letter, is_inside_word)| {
        match is_inside_word || letter.is_alphanumeric() || " ,.:()=+-/'".contains(letter) {
            true => letter.to_string(),
            false => format!("#{};", u32::from(letter)),
        }
    });
    each.collect()
}

impl Picture {
    pub fn mermaid(&self) -> String {
        let mut lines = Vec::new();
        for (number, (module, cards)) in self.modules.iter().enumerate() {
            let cards = cards.iter().map(|Card { id, role, lines }| {
                let text = lines
                    .iter()
                    .map(|line| escaped(line))
                    .collect::<Vec<_>>()
                    .join("<br>");
                format!("n{}(\"{text}\"):::{}", id.index(), role.style().0)
            });
            if module.is_empty() {
                lines.extend(cards);
            } else {
                lines.push(format!("subgraph m{number}[\"{}\"]", escaped(module)));
                lines.extend(
                    cards
                        .map(|card| format!("    {card}"))
                        .chain(["end".into()]),
                );
            }
        }
        for edge in &self.edges {
            let arrow = if matches!(edge.stroke, Stroke::Move | Stroke::Clone) {
                "-->"
            } else {
                "-.->"
            };
            let label = if edge.field.is_empty() {
                edge.label()
            } else {
                format!("\"{}\"", escaped(&edge.label()))
            };
            lines.push(format!(
                "n{} {arrow}|{label}| n{}",
                edge.from.index(),
                edge.to.index()
            ));
        }
        lines.extend(Role::ALL.map(Role::style).map(|(name, colour)| {
            format!("classDef {name} fill:{colour},stroke:#52525b,color:#18181b")
        }));
        format!("flowchart TB\n    {}\n", lines.join("\n    "))
    }
}
