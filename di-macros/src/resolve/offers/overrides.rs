//! `override`: marks each candidate that is replaced.
//!
//! A replaced candidate stays filed, and needs are narrowed to it as before; only then are they
//! sent on. So an override keeps the bindings and the decorators of what it replaces.

use super::{
    candidate::{CandidateId, Group, Offer},
    index::Offers,
    narrow::narrow,
};
use crate::{
    errors::{Composition, Diagnostic, OverrideHint, closest},
    graph::BodyKind,
    model::{ListedId, Spot},
    resolve::listing::{Listing, Override},
};
use std::collections::{BTreeMap, HashSet};

/// The outermost override of a candidate so far.
struct Replacement {
    by: CandidateId,
    depth: usize,
    spot: Spot,
    /// Another at the same depth.
    rival: Option<CandidateId>,
}

pub fn apply(offers: &mut Offers, listing: &Listing, errors: &mut Vec<Diagnostic>) {
    let mut replacements: BTreeMap<CandidateId, Replacement> = BTreeMap::new();
    let mut added = HashSet::new();
    for listed in &listing.overrides {
        let members: Vec<ListedId> = listing.members(listed.entry).collect();
        let own: Vec<CandidateId> = members
            .iter()
            .flat_map(|&member| offers.of_provider[member].clone())
            .collect();
        let (mut replaces_something, mut additions, known_errors) =
            (false, Vec::new(), errors.len());
        for &id in &own {
            let replaced = replaced_by(offers, id);
            replaces_something |= !replaced.is_empty() || added.contains(&id);
            if let Some(mistake) = ambiguous(offers, id, &replaced, listed) {
                errors.push(mistake.at(listed.spot));
                continue;
            }
            for &base in &replaced {
                let earlier = replacements.get(&base).filter(|earlier| earlier.by != id);
                let gone = [base].into_iter().chain(earlier.map(|earlier| earlier.by));
                offers
                    .overridden
                    .extend(gone.map(|gone| offers.candidates[gone].listed));
                offers.candidates[base].replaced_by = Some(id);
                let rival = earlier
                    .filter(|earlier| earlier.depth == listed.depth)
                    .map(|earlier| earlier.by);
                replacements.insert(
                    base,
                    Replacement {
                        by: id,
                        depth: listed.depth,
                        spot: listed.spot,
                        rival,
                    },
                );
            }
            replaces_something |= replaces_collection(offers, id)
                || !offers.instantiable(&offers.candidates[id].ty).is_empty();
            additions.extend(replaced.is_empty().then_some(id));
        }
        // An override's other values, and a set's other members, are offered as usual.
        for id in additions.into_iter().filter(|&id| added.insert(id)) {
            match offers.listed_of(id) {
                member if member.roles.is_collected => offers.contributors.push(id),
                member if member.provider.is_decorator() => {
                    offers.file_provider(offers.candidates[id].listed)
                }
                _ => offers.file(id),
            }
        }
        if !replaces_something && !listing.has_broken_entry {
            errors.push(
                replaces_nothing(offers, listed, own.first().filter(|_| members.len() == 1))
                    .at(listed.spot),
            );
        }
        if errors.len() > known_errors {
            offers.overridden.extend(members);
        }
    }
    let mut reported = HashSet::new();
    for Replacement {
        by, spot, rival, ..
    } in replacements.into_values()
    {
        if let Some(rival) = rival.filter(|&rival| reported.insert((rival, by))) {
            let givers = [rival, by].map(|id| offers.listed_of(id).giver());
            errors.push(
                Composition::OverriddenTwice {
                    ty: offers.candidates[by].ty.clone(),
                    givers,
                }
                .at(spot),
            );
        }
    }
}

/// Returns whether `id` stands in for all the contributions to a collection.
fn replaces_collection(offers: &mut Offers, id: CandidateId) -> bool {
    let contributions = offers.contributions(&offers.candidates[id].ty);
    offers.overridden.extend(
        contributions
            .iter()
            .map(|&gone| offers.candidates[gone].listed),
    );
    offers
        .collection_overrides
        .extend(contributions.first().map(|_| id));
    !contributions.is_empty()
}

/// The candidates that `id` is matched to, like a need. If several remain, it stands in for all.
fn replaced_by(offers: &Offers, id: CandidateId) -> Vec<CandidateId> {
    let (candidate, listed) = (&offers.candidates[id], offers.listed_of(id));
    let others = |ids: &[CandidateId], fits: &dyn Fn(CandidateId) -> bool| -> Vec<CandidateId> {
        ids.iter()
            .copied()
            .filter(|&other| offers.candidates[other].listed != candidate.listed && fits(other))
            .collect()
    };
    let options = &listed.provider.options;
    if listed.provider.is_decorator() {
        return Vec::new();
    }
    if listed.roles.is_collected {
        let is_element = options.binds.is_empty() || matches!(candidate.offer, Offer::Bound(_));
        let has_key = |other| {
            options.key.as_ref().is_none_or(|key| {
                offers
                    .provider_of(other)
                    .options
                    .key
                    .as_ref()
                    .is_some_and(|theirs| key.is_like(theirs))
            })
        };
        return others(&offers.contributors, &|other| {
            is_element
                && offers
                    .types
                    .are_same(&offers.contributed(other), &offers.contributed(id))
                && has_key(other)
        });
    }
    if candidate.ty.has_param() {
        let generic = offers
            .generic
            .get(&offers.types.family(&candidate.ty))
            .map_or(&[][..], Vec::as_slice);
        let mut all = others(&[generic, &offers.filed].concat(), &|other| {
            offers
                .types
                .fits(&candidate.ty, &offers.candidates[other].ty)
        });
        all.sort_unstable();
        return all;
    }
    let name = candidate.name.as_deref().unwrap_or_default();
    let group: Group = offers
        .exact(&candidate.ty, name)
        .map_or(Vec::new(), |group| others(&group.members, &|_| true))
        .into();
    let is_meant_for_instance = offers.all_contradict(&candidate.ty, &group)
        && !offers.instantiable(&candidate.ty).is_empty();
    if group.members.is_empty() || is_meant_for_instance {
        return Vec::new();
    }
    // Being near the override makes no `String` more its type than another.
    let narrowed = narrow(offers, &group, &candidate.ty, name, None);
    if candidate.ty.is_primitive() && !narrowed.by_name {
        group.members
    } else {
        narrowed.remaining
    }
}

/// One value cannot stand in for several types of one name.
fn ambiguous(
    offers: &Offers,
    id: CandidateId,
    replaced: &[CandidateId],
    listed: &Override,
) -> Option<Composition> {
    let ty = Some(&offers.candidates[id].ty).filter(|ty| !ty.has_param())?;
    let first = *replaced.first()?;
    let second = *replaced.iter().find(|&&other| {
        offers.contradict(&offers.candidates[first].ty, &offers.candidates[other].ty)
    })?;
    Some(Composition::OverrideAmbiguous {
        label: listed.entry.label(),
        ty: ty.clone(),
        givers: [first, second].map(|id| offers.giver(id)),
        spellings: [first, second].map(|id| offers.spelling(id)),
    })
}

/// `offered` is what the entry provides, if it is one provider.
fn replaces_nothing(
    offers: &Offers,
    listed: &Override,
    offered: Option<&CandidateId>,
) -> Composition {
    let provided = offered.map(|&id| {
        let (own, name) = (&offers.candidates[id], offers.candidates[id].ty.name());
        let others = || {
            offers
                .candidates
                .values()
                .iter()
                .filter(|other| other.listed != own.listed)
                .map(|other| &other.ty)
        };
        let bound = others()
            .filter_map(|other| other.main_trait())
            .find(|bound| name.ends_with(bound.name()));
        let near = closest(
            name,
            others()
                .map(|other| other.name())
                .filter(|other| *other != name && !other.is_empty()),
        );
        let hint = BodyKind::of(&own.ty)
            .map(|_| OverrideHint::BuiltIn)
            .or(bound.cloned().map(OverrideHint::Bind))
            .or(near.map(|near| OverrideHint::Similar(near.into())));
        (own.ty.clone(), hint.unwrap_or(OverrideHint::None))
    });
    Composition::OverrideOfNothing {
        label: listed.entry.label(),
        provided,
    }
}
