//! Looks through the steps between a taker and the value that it gets.

use crate::graph::{Flow, NodeId, NodeKind, Use};

/// The input on which a node passes a value along: a holder's, or what a decorator wraps.
pub fn passing_input(flow: &Flow, node: NodeId) -> Option<usize> {
    match flow.nodes[node].kind {
        NodeKind::Hold => Some(0),
        _ => flow.called(node)?.decorated(),
    }
}

/// The uses that an input comes down to, beneath any holders and decorators.
pub fn origins(flow: &Flow, node: NodeId, input: usize) -> Vec<&Use> {
    let (mut pending, mut found) = (vec![(node, input)], Vec::new());
    while let Some((node, input)) = pending.pop() {
        for used in flow.nodes[node].inputs[input]
            .supply
            .takes()
            .into_iter()
            .map(|&id| &flow.uses[id])
        {
            match passing_input(flow, used.place.source).filter(|_| used.place.path.is_empty()) {
                Some(input) => pending.push((used.place.source, input)),
                None => found.push(used),
            }
        }
    }
    found
}

/// The node and the position of each need that the user wrote, of all that is built.
pub fn written_needs(flow: &Flow) -> impl Iterator<Item = (NodeId, usize)> {
    let is_written =
        |&node: &NodeId| flow.listed_of(node).is_some() || flow.nodes[node].is_result();
    let inputs = move |node: NodeId| {
        (0..flow.nodes[node].inputs.len())
            .filter(move |&at| passing_input(flow, node) != Some(at))
            .map(move |at| (node, at))
    };
    flow.built().into_iter().filter(is_written).flat_map(inputs)
}
