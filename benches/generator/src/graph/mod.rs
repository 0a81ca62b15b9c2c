//! The shape of an application: who needs whom, in which module, under what name.

mod generate;
mod random;

use std::{collections::HashSet, fs, path::Path};

use anyhow::{Context, Result, ensure};
use serde::Deserialize;

/// Nodes in a valid construction order; the last is what the injector returns.
#[derive(Debug, Deserialize)]
pub struct Graph {
    /// The arguments and providers.
    pub nodes: Vec<Node>,
}

/// One type, with the provider or argument that gives it.
#[derive(Debug, Default, Deserialize)]
pub struct Node {
    /// The module that holds the type and its provider.
    pub module: usize,
    /// The type's bare name. Nodes of different modules may share one.
    pub name: usize,
    /// The provider's needs, as indexes of earlier nodes.
    pub deps: Vec<usize>,
    /// Whether the provider can fail.
    #[serde(default)]
    pub fallible: bool,
    /// Whether the provider returns a cleanup.
    #[serde(default)]
    pub cleanup: bool,
    /// Whether this is an argument of the injector, not a provider.
    #[serde(default)]
    pub input: bool,
    /// How many of `deps`, from the first, are taken in an `Option`.
    #[serde(skip)]
    pub optional: usize,
    /// A further `Option` need, for the type of this number that nothing provides.
    #[serde(skip)]
    pub absent: Option<usize>,
    /// Whether the value belongs to one call of the factory.
    #[serde(skip)]
    pub per_request: bool,
}

impl Graph {
    /// Reads and checks a graph file.
    pub fn read(path: &Path) -> Result<Self> {
        let parse = || Self::parse(&fs::read_to_string(path)?);
        parse().with_context(|| format!("cannot use the graph in {}", path.display()))
    }

    /// Parses and checks the text of a graph file.
    pub fn parse(json: &str) -> Result<Self> {
        let graph: Self = serde_json::from_str(json)?;
        let ends_in_provider = graph.nodes.last().is_some_and(|node| !node.input);
        ensure!(ends_in_provider, "the last node must be a provider");
        let mut types = HashSet::new();
        for (index, node) in graph.nodes.iter().enumerate() {
            let in_order = node.deps.iter().all(|&need| need < index);
            ensure!(
                in_order,
                "node {index} needs a node that does not come before it"
            );
            let only_a_value = node.deps.is_empty() && !node.fallible && !node.cleanup;
            ensure!(
                !node.input || only_a_value,
                "input {index} has needs, a failure or a cleanup"
            );
            let is_new = types.insert((node.module, node.name));
            ensure!(
                is_new,
                "node {index} repeats the name of another type in its module"
            );
        }
        Ok(graph)
    }

    /// The index of the node that the injector returns.
    pub fn root(&self) -> usize {
        self.nodes.len() - 1
    }

    /// The providers that the root needs, and itself: needs first, parameters left to right.
    pub fn build_order(&self) -> Vec<usize> {
        let mut order = Vec::new();
        let mut seen: Vec<bool> = self.nodes.iter().map(|node| node.input).collect();
        let mut path = vec![(self.root(), self.nodes[self.root()].deps.iter())];
        while let Some((index, needs)) = path.last_mut() {
            if let Some(&need) = needs.find(|&&need| !seen[need]) {
                seen[need] = true;
                path.push((need, self.nodes[need].deps.iter()));
            } else {
                order.push(*index);
                path.pop();
            }
        }
        order
    }

    /// For each node, the number of providers in the longest chain that ends in it.
    pub fn levels(&self) -> Vec<usize> {
        let mut levels: Vec<usize> = Vec::new();
        for node in &self.nodes {
            let below = node.deps.iter().map(|&need| levels[need]).max();
            levels.push(below.unwrap_or(0) + usize::from(!node.input));
        }
        levels
    }

    /// For each node, how many parameters of the given providers take it.
    pub fn count_takers(&self, providers: &[usize]) -> Vec<usize> {
        let mut takers = vec![0; self.nodes.len()];
        for &need in providers.iter().flat_map(|&index| &self.nodes[index].deps) {
            takers[need] += 1;
        }
        takers
    }
}
