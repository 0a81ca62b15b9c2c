//! `Vec<T>`, `Vec<Arc<T>>` and a map of `T` are separate values, although they have the same members.

use super::needs::written_needs;
use crate::errors::{Diagnostic, Doubt};
use crate::model::{ListedId, Ty, sorted};
use crate::resolve::Graph;

/// Warns of each override, decorator or change of a collection that misses another form of it.
pub fn doubts(graph: &Graph) -> Vec<Diagnostic> {
    let (flow, offers, is_used) = (&graph.flow, &graph.offers, &graph.findings.is_used);
    let (mut doubts, mut taken) = (Vec::new(), Vec::new());
    if offers.contributors.is_empty() {
        return doubts;
    }
    for need in written_needs(flow) {
        for used in need.origins() {
            if flow.nodes[used.place.source].is_collection() {
                taken.push((need, used));
            }
        }
    }
    // `has_effect` says that something gets what `listed` makes of `ty`.
    let mut check = |listed: ListedId, ty: &Ty, has_effect: bool| {
        let members = offers.contributions(ty);
        for &(need, used) in &taken {
            let other = flow.held(&used.place).1;
            // A list and a map of the same members may well serve different ends.
            if !offers.types.fits(ty, other)
                && flow.listed_id(need.node) != Some(listed)
                && (!has_effect || ty.is_map() == other.is_map())
                && offers
                    .contributions(other)
                    .iter()
                    .any(|it| members.contains(it))
            {
                let doubt = Doubt::OtherCollection {
                    giver: offers.label(listed),
                    ty: ty.clone(),
                    taker: need.taker(),
                    taken: other.clone(),
                };
                return doubts.push(doubt.at(offers.listed[listed].entry));
            }
        }
    };
    for decorator in &offers.decorators {
        check(
            decorator.listed,
            &decorator.target,
            is_used[decorator.listed],
        );
    }
    for id in sorted(&offers.collection_overrides) {
        check(offers.owner(id), offers.ty(id), is_used[offers.owner(id)]);
    }
    for &(need, change) in &taken {
        if change.is_mut()
            && let Some(listed) = flow.listed_id(need.node)
        {
            let is_seen = taken
                .iter()
                .any(|(_, it)| it.place.source == change.place.source && !it.is_mut());
            check(listed, flow.held(&change.place).1, is_seen);
        }
    }
    doubts
}
