//! Groups types and providers into modules, with their imports and sets.

use std::collections::{BTreeMap, BTreeSet};

use super::{Source, commas, indent};
use crate::{Layout, Ownership, Wiring};

impl Source<'_> {
    /// The `mod` items of `main.rs`, and the files that they name.
    pub(super) fn modules(&self) -> (String, Vec<(String, String)>) {
        let mut items = String::from("#[allow(dead_code, unused_imports)]\nmod support;\n");
        let mut files = Vec::new();
        for members in self.members().values() {
            let (name, text) = (self.module_name(members[0]), self.module(members));
            if self.style.layout == Layout::Modules {
                let marked = self.wiring == Wiring::Injected && self.has_provider(members);
                let attribute = if marked { "#[di_core::provider]\n" } else { "" };
                items += &format!("\n{attribute}mod {name} {{\n{}}}\n", indent(&text));
            } else {
                items += &format!("mod {name};\n");
                files.push((format!("{name}.rs"), text));
            }
        }

        let absent: BTreeSet<_> = self
            .graph
            .nodes
            .iter()
            .filter_map(|node| node.absent)
            .collect();
        if !absent.is_empty() {
            let declare = |number| format!("pub struct Plugin{number} {{\n    pub sum: u64,\n}}\n");
            items += "mod plugins;\n";
            files.push(("plugins.rs".into(), absent.iter().map(declare).collect()));
        }
        (items, files)
    }

    /// The nodes of each module. Providers that the root does not need are left out.
    pub(super) fn members(&self) -> BTreeMap<usize, Vec<usize>> {
        let mut members = BTreeMap::<_, Vec<_>>::new();
        for (index, node) in self.graph.nodes.iter().enumerate() {
            if node.input || self.takers[index] > 0 || index == self.graph.root() {
                members.entry(node.module).or_default().push(index);
            }
        }
        members
    }

    pub(super) fn has_provider(&self, members: &[usize]) -> bool {
        self.providers(members).next().is_some()
    }

    pub(super) fn providers(&self, members: &[usize]) -> impl Iterator<Item = usize> {
        members
            .iter()
            .copied()
            .filter(|&index| !self.node(index).input)
    }

    fn module(&self, members: &[usize]) -> String {
        let imports = self.imports(members);
        let mut text: String = imports
            .iter()
            .map(|path| format!("use {path};\n"))
            .collect();
        for &index in members {
            text += &self.declaration(index);
            if !self.node(index).input {
                text += &self.provider(index);
            }
        }
        let has_set = self.wiring == Wiring::Injected && self.style.layout == Layout::Sets;
        if has_set && self.has_provider(members) {
            let entries = commas(
                self.providers(members)
                    .flat_map(|index| self.entries_of(index)),
            );
            text +=
                &format!("\ndi_core::provider_set! {{\n    pub providers {{ {entries} }}\n}}\n");
        }
        text
    }

    fn imports(&self, members: &[usize]) -> BTreeSet<String> {
        let root = &self.style.root;
        let mut imports = BTreeSet::new();
        for index in self.providers(members) {
            let node = self.node(index);
            imports.insert(format!("{root}::support"));
            if self.wiring == Wiring::Injected {
                imports.insert("di_core::provider".into());
            }
            let spells_arc = node.absent.is_some()
                || self.alias_name(index).is_some()
                || node
                    .deps
                    .iter()
                    .any(|&need| self.alias_name(need).is_none());
            if self.style.ownership == Ownership::Arc && spells_arc {
                imports.insert("std::sync::Arc".into());
            }
            imports.extend(
                node.absent
                    .map(|number| format!("{root}::plugins::Plugin{number}")),
            );
            for &need in &node.deps {
                if self.needs_qualifier(index, need) {
                    imports.insert(format!("{root}::{}", self.module_name(need)));
                } else if self.node(need).module != node.module {
                    imports.insert(format!(
                        "{root}::{}::{}",
                        self.module_name(need),
                        self.taken_name(need)
                    ));
                }
            }
        }
        imports
    }

    /// A shared name is written `module::Type`, except beside the type's own provider.
    pub(super) fn needs_qualifier(&self, taker: usize, need: usize) -> bool {
        let provided_here =
            self.node(need).module == self.node(taker).module && !self.node(need).input;
        self.shares_name(need) && !provided_here
    }
}
