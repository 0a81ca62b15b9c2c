//! `Vec<T>`, `Vec<Arc<T>>` and a map of `T` are separate values, although they have the same members.

use super::needs::{origins, written_needs};
use crate::{
    errors::{Diagnostic, Doubt},
    graph::{NodeId, NodeKind},
    model::{ListedId, Ty},
    resolve::Graph,
};

/// An override, a decorator or a change of a collection.
struct Reshaper<'a> {
    listed: ListedId,
    ty: &'a Ty,
    /// Something gets what it makes.
    has_effect: bool,
}

pub fn doubts(graph: &Graph) -> Vec<Diagnostic> {
    let Graph {
        flow,
        offers,
        findings,
        ..
    } = graph;
    if offers.contributors.is_empty() {
        return Vec::new();
    }
    let is_collection = |node: NodeId| matches!(flow.nodes[node].kind, NodeKind::Collection(_));
    let taken: Vec<_> = written_needs(flow)
        .flat_map(|(node, input)| {
            origins(flow, node, input)
                .into_iter()
                .map(move |used| (node, input, used))
        })
        .filter(|(.., used)| is_collection(used.place.source))
        .collect();

    let by_entry = |listed, ty| Reshaper {
        listed,
        ty,
        has_effect: findings.is_used[listed],
    };
    let mut reshapers: Vec<Reshaper> = offers
        .decorators
        .iter()
        .map(|decorator| by_entry(decorator.listed, &decorator.target))
        .collect();
    let overrides = offers
        .candidates
        .iter()
        .filter(|(id, _)| offers.collection_overrides.contains(id));
    reshapers.extend(overrides.map(|(_, candidate)| by_entry(candidate.listed, &candidate.ty)));
    reshapers.extend(taken.iter().filter(|(.., used)| used.is_mut()).filter_map(
        |&(node, _, change)| {
            let has_effect = taken
                .iter()
                .any(|(.., used)| used.place.source == change.place.source && !used.is_mut());
            Some(Reshaper {
                listed: flow.listed_id(node)?,
                ty: flow.held(&change.place).1,
                has_effect,
            })
        },
    ));

    let missed = |Reshaper {
                      listed,
                      ty,
                      has_effect,
                  }: Reshaper| {
        let members = offers.contributions(ty);
        taken.iter().find_map(|&(node, input, used)| {
            let other = flow.held(&used.place).1;
            // A list and a map of the same members may well serve different ends.
            let is_missed = !offers.types.fits(ty, other)
                && flow.listed_id(node) != Some(listed)
                && (!has_effect || ty.is_map() == other.is_map())
                && offers
                    .contributions(other)
                    .iter()
                    .any(|member| members.contains(member));
            let doubt = || Doubt::OtherCollection {
                giver: offers.listed[listed].label.clone(),
                ty: ty.clone(),
                taker: flow.taker_of(node, input),
                taken: other.clone(),
            };
            is_missed.then(|| doubt().at(offers.listed[listed].entry))
        })
    };
    reshapers.into_iter().filter_map(missed).collect()
}
