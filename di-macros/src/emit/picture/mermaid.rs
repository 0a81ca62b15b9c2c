//! A Mermaid flowchart.

use super::drawing::{Card, Picture, Role, Stroke};
use crate::model::Id;

/// What Mermaid acts on even inside quotes, and a spelling of each that it only shows.
const TRAPS: [(&str, &str); 6] = [
    // It drops the last `;` of a line with one of these and then `:…#`, which breaks an entity.
    ("style", "#115;tyle"),
    ("classDef", "#99;lassDef"),
    // It takes any line with `direction TB` for that statement.
    ("direction ", "direction#32;"),
    // It finds line breaks, formulas (`$$`) and icons after decoding, so an invisible joiner parts them.
    ("#92;n", "#92;#8288;n"),
    ("#36;", "#36;#8288;"),
    (":fa-", ":#8288;fa-"),
];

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
    TRAPS
        .iter()
        .fold(each.collect(), |text: String, (trap, shown)| {
            text.replace(trap, shown)
        })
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
