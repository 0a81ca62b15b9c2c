//! The node that a recipe becomes, and the mistakes that show only once it is to be built.

use super::offers::CandidateId;
use super::recipe::Recipe;
use super::serve::{Fault, State, Topic};
use crate::errors::Composition;
use crate::graph::{BodyId, Member, Node, NodeKind};
use crate::model::{Key, ListedId, Peeled, Ty};
use std::collections::HashMap;

/// Without its inputs.
pub fn node_for(recipe: &Recipe, state: &mut State) -> Node {
    let offers = state.offers;
    let giving = |kind, ty: &Ty, spot| Node::new(kind, vec![Peeled::of(ty)], spot);
    match recipe {
        &Recipe::Call(id, ref bindings, _) => {
            refuse_replaced_half(id, state);
            let (listed, mut shape) = (&offers.listed[id], offers.shapes[id].clone());
            for part in &mut shape.parts {
                *part = part.substituted(bindings);
            }
            let kind = if listed.is_argument() {
                NodeKind::Argument(id)
            } else {
                NodeKind::Call(id)
            };
            let node = Node::new(kind, peeled(&shape.parts), listed.entry);
            Node { shape, ..node }
        }
        &Recipe::Selector(id) => {
            Node::new(NodeKind::Selector(id), Vec::new(), offers.listed[id].entry)
        }
        Recipe::Collection(ty, ids, spot) => {
            giving(NodeKind::Collection(members(ty, ids, state)), ty, *spot)
        }
        Recipe::Hold(ty, need) => giving(NodeKind::Hold, ty, need.spot),
        Recipe::Closure(_, ty, need) => giving(NodeKind::Closure(BodyId::default()), ty, need.spot),
        Recipe::Result(shape, need) => Node {
            shape: shape.clone(),
            ..Node::new(NodeKind::Result, Vec::new(), need.spot)
        },
        &Recipe::FactoryArguments {
            ref types,
            is_tuple,
            spot,
            ..
        } => Node::new(NodeKind::FactoryArguments { is_tuple }, peeled(types), spot),
    }
}

fn peeled(types: &[Ty]) -> Vec<Peeled> {
    types.iter().map(Peeled::of).collect()
}

fn members(collection: &Ty, ids: &[CandidateId], state: &mut State) -> Vec<Member> {
    let (offers, mut members) = (state.offers, Vec::new());
    if ids
        .iter()
        .any(|&id| offers.provider_of(id).options.flattens)
    {
        for alias in offers.element_aliases(collection) {
            state.findings.is_used[alias] = true;
        }
    }
    if collection.is_map() {
        refuse_repeated_keys(collection, ids, state);
    }
    for &id in ids {
        state.findings.is_collected[id] = true;
        let giver = offers.serving(id).listed;
        let flattens = offers.provider(giver).options.flattens;
        members.push(Member {
            giver,
            keyed: offers.owner(id),
            flattened_to: flattens.then(|| offers.unaliased_element(collection)),
        });
    }
    members
}

/// Two ends of a channel belong together: one cannot be replaced while the other is taken.
fn refuse_replaced_half(id: ListedId, state: &mut State) {
    let offers = state.offers;
    if offers.of_provider[id].len() < 2 {
        return;
    }
    let parts = offers.candidates.pick(&offers.parts_of(id));
    if let Some((replaced, by)) = parts.iter().find_map(|it| Some((it, it.replaced_by?)))
        && let Some(kept) = parts
            .iter()
            .find(|it| it.replaced_by.is_none() && it.offer != replaced.offer)
    {
        let mistake = Composition::OverrideOfHalf {
            label: offers.label(id),
            replaced: replaced.ty.clone(),
            kept: kept.ty.clone(),
        };
        let spot = offers.listed_of(by).entry;
        state.report(Fault::Of(id, Topic::Half), mistake.at(spot));
    }
}

/// Constants of one name in different modules may differ; if they do not, building the map panics.
fn refuse_repeated_keys(map: &Ty, members: &[CandidateId], state: &mut State) {
    let (offers, mut holders) = (state.offers, HashMap::new());
    for (at, &member) in members.iter().enumerate() {
        let listed = offers.listed_of(member);
        let (key, module) = match &listed.provider.options.key {
            Some(Key::Text(text)) => (text.clone(), None),
            Some(Key::Path(path)) => (path.join("::"), Some(&listed.site.module)),
            None => continue,
        };
        if let Some(first) = holders.insert((key.clone(), module), at) {
            let givers = [offers.listed_of(members[first]).giver(), listed.giver()];
            let error = Composition::RepeatedKey(key, map.clone(), givers).at(listed.entry);
            state.report(Fault::Of(offers.owner(member), Topic::Key), error);
        }
    }
}
