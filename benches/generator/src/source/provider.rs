//! One type and its provider. Bodies are short, so that they hide little of the wiring's cost.

use super::{Source, commas, indent, return_type, return_value};
use crate::{Ownership, Wiring};

/// Longer chains of `Arc` fields overflow rustc's drop check, however they are wired.
const DEEPEST_FIELDS: usize = 20;

struct Parameter {
    name: String,
    spelling: String,
    optional: bool,
}

impl Parameter {
    fn new(name: String, form: String, optional: bool) -> Self {
        let spelling = if optional {
            format!("Option<{form}>")
        } else {
            form
        };
        Self {
            name,
            spelling,
            optional,
        }
    }
}

impl Source<'_> {
    pub(super) fn declaration(&self, index: usize) -> String {
        let derive = if self.style.ownership == Ownership::Clone {
            "#[derive(Clone)]\n"
        } else {
            ""
        };
        let mut fields = String::from(if self.is_unused_input(index) {
            "#[allow(dead_code)]\n"
        } else {
            ""
        });
        fields += "pub sum: u64,\n";
        for (name, spelling, _) in self.kept_fields(index) {
            fields += &format!("{name}: {spelling},\n");
        }
        format!(
            "\n{derive}pub struct {} {{\n{}}}\n",
            self.type_name(index),
            indent(&fields)
        )
    }

    pub(super) fn provider(&self, index: usize) -> String {
        let node = self.node(index);
        let attribute = if self.wiring == Wiring::Injected {
            "#[provider]\n"
        } else {
            ""
        };
        let keyword = if self.style.concurrent {
            "async fn"
        } else {
            "fn"
        };
        let name = self.provider_name(index);
        let parameters = self.parameters(index);
        let declared = commas(
            parameters
                .iter()
                .map(|it| format!("{}: {}", it.name, it.spelling)),
        );
        let cleanup = node.cleanup.then_some("support::Cleanup");
        let returned = return_type(self.type_name(index), cleanup, node.fallible);
        let body = indent(&self.body(index, &parameters));
        let function = format!("pub {keyword} {name}({declared}) -> {returned} {{\n{body}}}\n");
        if !self.style.methods {
            return format!("\n{attribute}{function}");
        }
        let ty = self.type_name(index);
        let alias = self
            .alias_name(index)
            .map(|alias| format!("\n{attribute}pub type {alias} = Arc<{ty}>;\n"));
        format!(
            "{}\n{attribute}impl {ty} {{\n{}}}\n",
            alias.unwrap_or_default(),
            indent(&function)
        )
    }

    fn body(&self, index: usize, parameters: &[Parameter]) -> String {
        let node = self.node(index);
        let mut body = String::new();
        if index == self.order[self.order.len() / 2] {
            body += &"std::hint::black_box(());\n".repeat(self.style.edits);
        }
        if node.fallible {
            body += &format!("support::attempt({index})?;\n");
        }
        let sums = commas(parameters.iter().map(|Parameter { name, optional, .. }| {
            if *optional {
                format!("{name}.as_ref().map_or(0, |it| it.sum)")
            } else {
                format!("{name}.sum")
            }
        }));
        body += &format!("let sum = support::build({index}, &[{sums}]);\n");

        let kept = self.kept_fields(index).into_iter();
        let fields: String = kept
            .map(|(name, _, value)| format!(", {name}: {value}"))
            .collect();
        let value = format!("{} {{ sum{fields} }}", self.type_name(index));
        // Concurrent providers finish in no set order, so neither do their cleanups run in one.
        let release = if self.style.concurrent {
            "release"
        } else {
            "release_in_order"
        };
        let cleanup = format!("support::Cleanup::new(move || support::{release}(sum))");
        body + &return_value(value, node.cleanup.then_some(&cleanup), node.fallible)
    }

    /// The name, type and value of each field beside `sum`.
    fn kept_fields(&self, index: usize) -> Vec<(String, String, String)> {
        match self.style.ownership {
            Ownership::Arc if self.levels[index] <= DEEPEST_FIELDS => {
                let field = |it: Parameter| (format!("_{}", it.name), it.spelling, it.name);
                self.parameters(index).into_iter().map(field).collect()
            }
            Ownership::Clone if !self.node(index).input => {
                vec![("_heap".into(), "Box<u64>".into(), "Box::new(sum)".into())]
            }
            _ => Vec::new(),
        }
    }

    fn parameters(&self, index: usize) -> Vec<Parameter> {
        let node = self.node(index);
        let mut parameters = Vec::new();
        for (position, &need) in node.deps.iter().enumerate() {
            let mut name = self.variable(need);
            if node.deps[..position].contains(&need) {
                name += &format!("_{position}");
            }
            let mut path = self.taken_name(need);
            if self.needs_qualifier(index, need) {
                path = format!("{}::{path}", self.module_name(need));
            }
            let form = if self.alias_name(need).is_some() {
                path
            } else {
                self.form(path)
            };
            parameters.push(Parameter::new(name, form, position < node.optional));
        }
        let plugin =
            |number| Parameter::new("plugin".into(), self.form(format!("Plugin{number}")), true);
        parameters.extend(node.absent.map(plugin));
        parameters
    }

    fn form(&self, path: String) -> String {
        match self.style.ownership {
            Ownership::Borrowed => format!("&{path}"),
            Ownership::Arc => format!("Arc<{path}>"),
            Ownership::Clone => path,
        }
    }
}
