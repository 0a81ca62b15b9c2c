//! `override`: marks each candidate that is replaced.
//!
//! A replaced candidate stays filed, and needs are narrowed to it as before; only then are they
//! sent on. So an override keeps the bindings and the decorators of what it replaces.

use super::candidate::{CandidateId, Group};
use super::index::Offers;
use super::narrow::narrow;
use crate::errors::{Composition, Diagnostic, OverrideHint, closest};
use crate::graph::BodyKind;
use crate::model::{Spot, Table, filtered, sorted};
use crate::resolve::listing::{Listing, Override};

/// The outermost override of a candidate so far.
#[derive(Clone, Copy)]
struct Replacement {
    by: CandidateId,
    depth: usize,
    spot: Spot,
    /// Another at the same depth.
    rival: Option<CandidateId>,
}

pub fn apply_overrides(offers: &mut Offers, listing: &Listing, errors: &mut Vec<Diagnostic>) {
    let mut replacements: Table<_, Option<Replacement>> = offers.candidates.with_each(None);
    let mut is_added = offers.candidates.with_each(false);
    for listed in &listing.overrides {
        let (members, mut own) = (listing.members(listed.entry), Vec::new());
        for &member in &members {
            own.extend(&offers.of_provider[member]);
        }
        let (mut replaces_something, mut additions) = (false, Vec::new());
        let known_errors = errors.len();
        for &id in &own {
            let replaced = replaced_by(offers, id);
            replaces_something |= !replaced.is_empty() || is_added[id];
            if let Some(mistake) = ambiguous(offers, id, &replaced, listed) {
                errors.push(mistake.at(listed.spot));
                continue;
            }
            for &base in &replaced {
                replacements[base] = Some(replace(offers, base, id, listed, replacements[base]));
            }
            replaces_something |=
                replaces_collection(offers, id) || !offers.instantiable(offers.ty(id)).is_empty();
            if replaced.is_empty() && is_added.mark(id) {
                additions.push(id);
            }
        }
        // An override's other values, and a set's other members, are offered as usual.
        for id in additions {
            match offers.listed_of(id) {
                member if member.roles.is_collected => offers.contributors.push(id),
                member if member.provider.is_decorator() => offers.file_provider(offers.owner(id)),
                _ => offers.file(id),
            }
        }
        if !replaces_something && !listing.has_broken_entry {
            let only = own.first().filter(|_| members.len() == 1);
            let provided = only.map(|&id| (offers.ty(id).clone(), hint(offers, id)));
            let mistake = Composition::OverrideOfNothing(listed.entry.label(), provided);
            errors.push(mistake.at(listed.spot));
        }
        for member in members {
            offers.is_overridden[member] |= errors.len() > known_errors;
        }
    }
    let mut reported = Vec::new();
    for replacement in replacements.values() {
        if let Some(Replacement {
            by,
            spot,
            rival: Some(rival),
            ..
        }) = *replacement
            && !reported.contains(&(rival, by))
        {
            reported.push((rival, by));
            let givers = [
                offers.listed_of(rival).giver(),
                offers.listed_of(by).giver(),
            ];
            errors.push(Composition::OverriddenTwice(offers.ty(by).clone(), givers).at(spot));
        }
    }
}

/// Puts `by` in the place of `base`, and of any `earlier` override of that.
fn replace(
    offers: &mut Offers,
    base: CandidateId,
    by: CandidateId,
    listed: &Override,
    earlier: Option<Replacement>,
) -> Replacement {
    offers.candidates[base].replaced_by = Some(by);
    offers.is_overridden[offers.candidates[base].listed] = true;
    let mut rival = None;
    if let Some(earlier) = earlier
        && earlier.by != by
    {
        offers.is_overridden[offers.candidates[earlier.by].listed] = true;
        rival = (earlier.depth == listed.depth).then_some(earlier.by);
    }
    Replacement {
        by,
        depth: listed.depth,
        spot: listed.spot,
        rival,
    }
}

/// Returns whether `id` stands in for all the contributions to a collection.
fn replaces_collection(offers: &mut Offers, id: CandidateId) -> bool {
    let contributions = offers.contributions(offers.ty(id));
    for gone in offers.owners(&contributions) {
        offers.is_overridden[gone] = true;
    }
    if !contributions.is_empty() {
        offers.collection_overrides.push(id);
    }
    !contributions.is_empty()
}

/// The candidates that `id` is matched to, like a need. If several remain, it stands in for all.
fn replaced_by(offers: &Offers, id: CandidateId) -> Vec<CandidateId> {
    let (candidate, listed) = (&offers.candidates[id], offers.listed_of(id));
    let (ty, options) = (&candidate.ty, &listed.provider.options);
    let others = |ids: &[CandidateId], fits: &dyn Fn(CandidateId) -> bool| {
        filtered(ids, &|other| {
            offers.owner(other) != candidate.listed && fits(other)
        })
    };
    if listed.provider.is_decorator() {
        return Vec::new();
    }
    if listed.roles.is_collected {
        let (element, is_element) = (
            offers.contributed(id),
            options.binds.is_empty() || candidate.is_bound(),
        );
        return others(&offers.contributors, &|other| {
            let has_key = match (&options.key, &offers.provider_of(other).options.key) {
                (Some(ours), Some(theirs)) => ours.is_like(theirs),
                (ours, _) => ours.is_none(),
            };
            is_element && has_key && offers.types.are_same(&offers.contributed(other), &element)
        });
    }
    if ty.has_param() {
        let mut all = offers.of_family(offers.types.family(ty));
        all.extend(&offers.filed);
        return sorted(&others(&all, &|it| offers.types.fits(ty, offers.ty(it))));
    }
    let name = candidate.name.as_deref().unwrap_or_default();
    let group = Group::from(others(&offers.named(ty, name), &|_| true));
    let is_meant_for_instance =
        offers.all_contradict(ty, &group) && !offers.instantiable(ty).is_empty();
    if group.members.is_empty() || is_meant_for_instance {
        return Vec::new();
    }
    // Being near the override makes no `String` more its type than another.
    let narrowed = narrow(offers, &group, ty, name, None);
    if ty.is_primitive() && !narrowed.by_name {
        return group.members;
    }
    narrowed.remaining
}

/// One value cannot stand in for several types of one name.
fn ambiguous(
    offers: &Offers,
    id: CandidateId,
    replaced: &[CandidateId],
    listed: &Override,
) -> Option<Composition> {
    let (ty, first) = (offers.ty(id), *replaced.first()?);
    let is_another = |&&other: &&CandidateId| offers.contradict(offers.ty(first), offers.ty(other));
    let second = *replaced
        .iter()
        .find(is_another)
        .filter(|_| !ty.has_param())?;
    Some(Composition::OverrideAmbiguous {
        label: listed.entry.label(),
        ty: ty.clone(),
        givers: [offers.giver(first), offers.giver(second)],
        spellings: [offers.spelling(first), offers.spelling(second)],
    })
}

/// What an override that replaces nothing may have been meant for.
fn hint(offers: &Offers, id: CandidateId) -> OverrideHint {
    let (name, mut names) = (offers.ty(id).name(), Vec::new());
    if BodyKind::of(offers.ty(id)).is_some() {
        return OverrideHint::BuiltIn;
    }
    for other in offers.candidates.values() {
        match other.ty.main_trait() {
            _ if other.listed == offers.owner(id) => {}
            Some(bound) if name.ends_with(bound.name()) => {
                return OverrideHint::Bind(bound.clone());
            }
            _ => names.push(other.ty.name()),
        }
    }
    names.retain(|other| *other != name && !other.is_empty());
    match closest(name, &names) {
        Some(near) => OverrideHint::Similar(near.into()),
        None => OverrideHint::None,
    }
}
