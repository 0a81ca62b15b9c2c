//! A Mermaid flowchart.

use super::drawing::{Picture, Role, Stroke};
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
    let (mut text, mut start_of_word) = (String::new(), None);
    for letter in line.chars() {
        let is_in_word = letter.is_alphanumeric() || letter == '_';
        start_of_word = start_of_word.or(Some(letter)).filter(|_| is_in_word);
        let is_inside_word = letter == '_' && start_of_word != Some('_');
        if is_inside_word || letter.is_alphanumeric() || " ,.:()=+-/'".contains(letter) {
            text.push(letter);
        } else {
            text += &format!("#{};", u32::from(letter));
        }
    }
    for &(trap, shown) in &TRAPS {
        text = text.replace(trap, shown);
    }
    text
}

impl Picture {
    pub fn mermaid(&self) -> String {
        let mut lines = Vec::new();
        for (number, (module, cards)) in self.modules.iter().enumerate() {
            let indent = if module.is_empty() { "" } else { "    " };
            if !module.is_empty() {
                lines.push(format!("subgraph m{number}[\"{}\"]", escaped(module)));
            }
            for card in cards {
                let mut text = Vec::new();
                for line in &card.lines {
                    text.push(escaped(line));
                }
                let (id, text, class) = (card.id.index(), text.join("<br>"), card.role.style().0);
                lines.push(format!("{indent}n{id}(\"{text}\"):::{class}"));
            }
            if !module.is_empty() {
                lines.push("end".into());
            }
        }
        for edge in &self.edges {
            let arrow = match edge.stroke {
                Stroke::Move | Stroke::Clone => "-->",
                _ => "-.->",
            };
            let (from, to, mut label) = (edge.from.index(), edge.to.index(), edge.label());
            if !edge.field.is_empty() {
                label = format!("\"{}\"", escaped(&label));
            }
            lines.push(format!("n{from} {arrow}|{label}| n{to}"));
        }
        for role in &Role::ALL {
            let (name, colour) = role.style();
            lines.push(format!(
                "classDef {name} fill:{colour},stroke:#52525b,color:#18181b"
            ));
        }
        format!("flowchart TB\n    {}\n", lines.join("\n    "))
    }
}
