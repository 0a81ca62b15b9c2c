//! Looks through the steps between a taker and the value that it gets.

use crate::errors::Taker;
use crate::graph::{Flow, Input, NodeId, NodeKind, Use};

/// One input of one node.
#[derive(Clone, Copy)]
pub struct Need<'a> {
    flow: &'a Flow,
    pub node: NodeId,
    pub at: usize,
}

/// The input on which a node passes a value along: a holder's, or what a decorator wraps.
fn passing_input(flow: &Flow, node: NodeId) -> Option<usize> {
    match flow.nodes[node].kind {
        NodeKind::Hold => Some(0),
        _ => flow.called(node)?.decorated(),
    }
}

/// Each need that the user wrote, of all that is built.
pub fn written_needs(flow: &Flow) -> Vec<Need<'_>> {
    let mut needs = Vec::new();
    for node in flow.built() {
        if flow.listed_id(node).is_some() || flow.nodes[node].is_result() {
            let passing = passing_input(flow, node);
            for at in 0..flow.nodes[node].inputs.len() {
                if passing != Some(at) {
                    needs.push(Need { flow, node, at });
                }
            }
        }
    }
    needs
}

impl<'a> Need<'a> {
    pub fn new(flow: &'a Flow, node: NodeId, at: usize) -> Self {
        Self { flow, node, at }
    }

    pub fn input(self) -> &'a Input {
        &self.flow.nodes[self.node].inputs[self.at]
    }

    pub fn taker(self) -> Taker {
        self.flow.taker_of(self.node, self.at)
    }

    /// The uses that it comes down to, beneath any holders and decorators.
    pub fn origins(self) -> Vec<&'a Use> {
        let (flow, mut pending, mut found) = (self.flow, vec![self], Vec::new());
        while let Some(need) = pending.pop() {
            for &id in need.input().supply.takes() {
                let used = &flow.uses[id];
                match passing_input(flow, used.place.source) {
                    Some(at) if used.is_whole() => {
                        pending.push(Self::new(flow, used.place.source, at))
                    }
                    _ => found.push(used),
                }
            }
        }
        found
    }

    /// Whether one of those passes `test`.
    pub fn gets(self, test: &dyn Fn(&Use) -> bool) -> bool {
        self.origins().iter().any(|used| test(used))
    }
}
