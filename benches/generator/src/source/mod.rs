//! Writes a graph as Rust. The twins differ only in attributes, sets, the body of `init` and whose
//! `Cleanup` they use.

mod entry_point;
mod hand;
mod injector;
mod modules;
mod provider;

use std::collections::HashMap;

use crate::{Graph, Node, Program, Style, Wiring};

const FUTURES: &str =
    r#"futures = { version = "0.3", default-features = false, features = ["async-await"] }"#;

/// One twin of one graph, with what its parts must agree on.
pub struct Source<'a> {
    graph: &'a Graph,
    style: &'a Style,
    wiring: Wiring,
    /// The providers that are built, in the order in which an injector calls them.
    order: Vec<usize>,
    levels: Vec<usize>,
    takers: Vec<usize>,
    bearers_of_name: HashMap<usize, usize>,
}

impl<'a> Source<'a> {
    pub fn new(graph: &'a Graph, style: &'a Style, wiring: Wiring) -> Self {
        let order = graph.build_order();
        let mut bearers_of_name = HashMap::new();
        for node in &graph.nodes {
            *bearers_of_name.entry(node.name).or_default() += 1;
        }
        let (levels, takers) = (graph.levels(), graph.count_takers(&order));
        Self {
            graph,
            style,
            wiring,
            order,
            levels,
            takers,
            bearers_of_name,
        }
    }

    pub fn program(&self) -> Program {
        let (mut main, mut files) = self.modules();
        main += &self.entry_point();
        files.push(("main.rs".into(), main));

        let mut support = include_str!("../../templates/support.rs").to_owned();
        let dependencies = match self.wiring {
            Wiring::Injected => {
                support += "\npub use di_core::Cleanup;\n";
                vec![Program::di_core_dependency()]
            }
            Wiring::Hand => {
                support += include_str!("../../templates/cleanup.rs");
                Vec::from_iter(self.style.concurrent.then(|| FUTURES.into()))
            }
        };
        files.push(("support.rs".into(), support));
        Program {
            files,
            dependencies,
        }
    }

    fn node(&self, index: usize) -> &'a Node {
        &self.graph.nodes[index]
    }

    fn any_provider(&self, test: impl Fn(&Node) -> bool) -> bool {
        self.order.iter().any(|&index| test(self.node(index)))
    }

    /// The injector's arguments.
    fn inputs(&self) -> impl Iterator<Item = usize> {
        let is_argument = |node: &Node| node.input && !node.per_request;
        (0..self.graph.nodes.len()).filter(move |&index| is_argument(self.node(index)))
    }

    /// The factory's argument.
    fn request(&self) -> Option<usize> {
        self.graph.nodes.iter().position(|node| node.per_request)
    }

    fn is_unused_input(&self, index: usize) -> bool {
        self.node(index).input && self.takers[index] == 0
    }

    fn shares_name(&self, index: usize) -> bool {
        self.bearers_of_name[&self.node(index).name] > 1
    }

    fn module_name(&self, index: usize) -> String {
        format!("m{}", self.node(index).module)
    }

    fn type_name(&self, index: usize) -> String {
        format!("Type{}", self.node(index).name)
    }

    fn type_path(&self, index: usize) -> String {
        format!("{}::{}", self.module_name(index), self.type_name(index))
    }

    /// The alias by which takers name the type's `Arc`, if they do.
    fn alias_name(&self, index: usize) -> Option<String> {
        let node = self.node(index);
        (self.style.methods && !node.input && self.takers[index] > 0)
            .then(|| format!("Shared{}", node.name))
    }

    /// The name by which takers know the type.
    fn taken_name(&self, index: usize) -> String {
        self.alias_name(index)
            .unwrap_or_else(|| self.type_name(index))
    }

    fn provider_name(&self, index: usize) -> String {
        if self.style.methods {
            "new".into()
        } else {
            format!("new_type{}", self.node(index).name)
        }
    }

    fn provider_path(&self, index: usize) -> String {
        let parent = if self.style.methods {
            self.type_path(index)
        } else {
            self.module_name(index)
        };
        format!("{parent}::{}", self.provider_name(index))
    }

    /// What a list names for the provider, in its own module.
    fn entries_of(&self, index: usize) -> impl Iterator<Item = String> {
        let provider = if self.style.methods {
            self.type_name(index)
        } else {
            self.provider_name(index)
        };
        [provider].into_iter().chain(self.alias_name(index))
    }

    fn variable(&self, index: usize) -> String {
        let Node { module, name, .. } = self.node(index);
        let unused = if self.is_unused_input(index) { "_" } else { "" };
        if self.shares_name(index) {
            format!("{unused}m{module}_type{name}")
        } else {
            format!("{unused}type{name}")
        }
    }
}

/// What a provider or the injector returns, around its `value`.
fn return_type(value: String, cleanup: Option<&str>, fallible: bool) -> String {
    let value = match cleanup {
        Some(cleanup) => format!("({value}, {cleanup})"),
        None => value,
    };
    if fallible {
        format!("Result<{value}, support::Failure>")
    } else {
        value
    }
}

/// The expression of a [`return_type`].
fn return_value(value: String, cleanup: Option<&str>, fallible: bool) -> String {
    let value = return_type(value, cleanup, false);
    if fallible {
        format!("Ok({value})")
    } else {
        value
    }
}

fn commas(items: impl IntoIterator<Item = String>) -> String {
    Vec::from_iter(items).join(", ")
}

fn indent(text: &str) -> String {
    let indent_line = |line: &str| {
        if line.is_empty() {
            "\n".into()
        } else {
            format!("    {line}\n")
        }
    };
    text.lines().map(indent_line).collect()
}
