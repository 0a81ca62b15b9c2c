//! The node that a recipe becomes, and the mistakes that show only once it is to be built.

use super::{
    offers::CandidateId,
    recipe::Recipe,
    serve::{Fault, State, Topic},
};
use crate::{
    errors::Composition,
    graph::{BodyId, Member, Node, NodeKind, Output},
    model::{Key, ListedId, Ty},
};
use std::collections::HashMap;

/// Without its inputs.
pub fn node_for(recipe: &Recipe, state: &mut State) -> Node {
    let offers = state.offers;
    match recipe {
        Recipe::Call {
            listed: id,
            bindings,
            ..
        } => {
            refuse_replaced_half(*id, state);
            let (listed, mut shape) = (&offers.listed[*id], offers.shapes[*id].clone());
            shape
                .parts
                .iter_mut()
                .for_each(|part| *part = part.substituted(bindings));
            let kind = if listed.is_argument() {
                NodeKind::Argument(*id)
            } else {
                NodeKind::Call(*id)
            };
            let outputs = shape.parts.iter().map(Output::of).collect();
            Node {
                shape,
                ..Node::new(kind, outputs, listed.entry)
            }
        }
        Recipe::Selector(listed) => Node::new(
            NodeKind::Selector(*listed),
            Vec::new(),
            offers.listed[*listed].entry,
        ),
        Recipe::Collection { ty, members, spot } => {
            state.findings.collected.extend(members);
            if members
                .iter()
                .any(|&member| offers.provider_of(member).options.flattens)
            {
                for alias in offers.element_aliases(ty) {
                    state.findings.is_used[alias] = true;
                }
            }
            if ty.is_map() {
                refuse_repeated_keys(ty, members, state);
            }
            let members = members
                .iter()
                .map(|&member| offers.candidates[offers.effective(member)].listed)
                .zip(
                    members
                        .iter()
                        .map(|&member| offers.candidates[member].listed),
                );
            let members = members
                .map(|(giver, keyed)| Member {
                    giver,
                    keyed,
                    flattened_to: offers.listed[giver]
                        .provider
                        .options
                        .flattens
                        .then(|| offers.unaliased_element(ty)),
                })
                .collect();
            Node::new(NodeKind::Collection(members), vec![Output::of(ty)], *spot)
        }
        Recipe::Hold { ty, need } => Node::new(NodeKind::Hold, vec![Output::of(ty)], need.spot),
        Recipe::Closure { ty, need, .. } => Node::new(
            NodeKind::Closure(BodyId::default()),
            vec![Output::of(ty)],
            need.spot,
        ),
        Recipe::Result { shape, need } => Node {
            shape: shape.clone(),
            ..Node::new(NodeKind::Result, Vec::new(), need.spot)
        },
        Recipe::FactoryArguments {
            types,
            is_tuple,
            spot,
            ..
        } => Node::new(
            NodeKind::FactoryArguments {
                is_tuple: *is_tuple,
            },
            types.iter().map(Output::of).collect(),
            *spot,
        ),
    }
}

/// Two ends of a channel belong together: one cannot be replaced while the other is taken.
fn refuse_replaced_half(id: ListedId, state: &mut State) {
    let offers = state.offers;
    let parts = || {
        offers.of_provider[id]
            .iter()
            .map(|&own| &offers.candidates[own])
            .filter(|candidate| candidate.is_part())
    };
    if let Some((replaced, by)) = parts().find_map(|part| Some((part, part.replaced_by?)))
        && let Some(kept) =
            parts().find(|part| part.replaced_by.is_none() && part.offer != replaced.offer)
    {
        let mistake = Composition::OverrideOfHalf {
            label: offers.listed[id].label.clone(),
            replaced: replaced.ty.clone(),
            kept: kept.ty.clone(),
        };
        state.report(
            Fault::Of(id, Topic::Half),
            mistake.at(offers.listed_of(by).entry),
        );
    }
}

/// Constants of one name in different modules may differ; if they do not, building the map panics.
fn refuse_repeated_keys(map: &Ty, members: &[CandidateId], state: &mut State) {
    let (offers, mut holders) = (state.offers, HashMap::new());
    for &member in members {
        let listed = offers.listed_of(member);
        let (key, module) = match &listed.provider.options.key {
            Some(Key::Text(text)) => (text.clone(), None),
            Some(Key::Path(path)) => (path.join("::"), Some(&listed.site.module)),
            None => continue,
        };
        if let Some(first) = holders.insert((key.clone(), module), listed) {
            let mistake = Composition::RepeatedKey {
                key,
                collection: map.clone(),
                givers: [first.giver(), listed.giver()],
            };
            state.report(
                Fault::Of(offers.candidates[member].listed, Topic::Key),
                mistake.at(listed.entry),
            );
        }
    }
}
