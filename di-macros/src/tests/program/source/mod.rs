//! A program as Rust, to be compiled beside `runtime.rs`.

mod entries;
mod providers;
mod types;

use super::{Program, Slot, Style};
use std::collections::BTreeMap;

const PRELUDE: &str = "use crate::runtime::*;";
const WRAP: &str = r#"#[provider] pub fn wrap<T: Traced>(a0: &T) -> Wrap<T> { Wrap::new(call("wrap", &[a0.term()])) }"#;

fn commas(parts: impl IntoIterator<Item = String>) -> String {
    parts.into_iter().collect::<Vec<_>>().join(", ")
}

fn tuple(parts: impl IntoIterator<Item = String>) -> String {
    let parts: Vec<_> = parts.into_iter().collect();
    if parts.len() == 1 {
        commas(parts)
    } else {
        format!("({})", commas(parts))
    }
}

fn arrow(ty: &str) -> String {
    if ty == "()" {
        String::new()
    } else {
        format!(" -> {ty}")
    }
}

impl Program {
    pub fn source(&self) -> String {
        self.definitions_and_injector().join("\n")
    }

    /// As two modules, of which the second imports the first by the path `library`.
    pub fn split_source(&self, library: &str) -> [String; 2] {
        let [definitions, injector] = self.definitions_and_injector();
        [
            definitions,
            format!("{PRELUDE}\nuse {library}::*;\n{injector}"),
        ]
    }

    fn definitions_and_injector(&self) -> [String; 2] {
        let (needed, ids) = (self.needed(), || 0..self.providers.len());
        let mut lines = vec![PRELUDE.to_owned()];
        lines.extend(self.types(&needed));
        lines.extend(self.items.iter().cloned());
        let fillers = ids().filter(|&id| self.providers[id].fills_a_struct);
        lines.extend(fillers.map(|id| self.record(id)));
        if ids().any(|id| self.providers[id].style == Style::Instance) {
            lines.push(WRAP.into());
        }
        let mut items: BTreeMap<_, _> = ids().map(|id| (id, self.item(id))).collect();
        let listed = self.listing(None, &needed, &mut items, &mut lines);
        // Backwards, so that the order of definition cannot pass for the order of listing.
        lines.extend(items.into_values().rev().filter(|item| !item.is_empty()));
        [lines.join("\n"), self.injector(&listed)]
    }

    /// The items and the entries of only what is built or used.
    pub fn source_in_use(&self) -> String {
        let needed = self.needed();
        let entries = self.entries.iter().filter(|entry| entry.is_in(&needed));
        let mut lines: Vec<_> = entries.map(|entry| self.entry(entry)).collect();
        lines.extend(needed.providers.iter().map(|&id| self.item(id)));
        lines.join("\n")
    }

    /// The visibility of what only the injector names from outside its module.
    fn visibility(&self) -> &'static str {
        if self.has_library { "pub " } else { "" }
    }

    fn injector(&self, listed: &[String]) -> String {
        let (mut parameters, mut values) = (Vec::new(), Vec::new());
        for (id, provider) in self.providers.iter().enumerate() {
            if let (Style::Argument, Some((_, value))) = (provider.style, &provider.output) {
                let name = &provider.name;
                parameters.push(format!("{name}: {}", self.written(Slot::Output(id))));
                values.push(format!(
                    r#"{{ let term = digest("{name}", &[]); {value} }}"#
                ));
            }
        }
        let (parameters, values) = (commas(parameters), commas(values));
        let ty = self.written(Slot::Result);
        let concurrent = if self.is_concurrent {
            "#[concurrent] "
        } else {
            ""
        };
        let (asyncness, driver) = if self.is_async {
            ("async ", "block_on")
        } else {
            ("", "")
        };
        format!(
            "inject! {{\n    {concurrent}{asyncness}fn init({parameters}) -> {ty} {{\n        {}\n    }}\n}}\n\
             pub fn run() -> String {{ {driver}(init({values})).finish() }}\n",
            listed.join(",\n        ")
        )
    }
}
