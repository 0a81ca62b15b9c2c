//! `override`: marks each candidate that is replaced.
//!
//! A replaced candidate stays filed, and needs are narrowed to it as before; only then are they
//! sent on. So an override keeps the bindings and the decorators of what it replaces.

use super::{
    ListedId,
    catalog::{Catalog, Override},
    index::{CandidateId, Group, Index, Offer, head},
    search::{described, spelling},
};
use crate::{
    diagnostics::{Diagnostic, closest},
    lean::{HashMap, HashSet, LeanCollect, LeanExtend, SortedMap, sort_by_rank},
};

pub fn overriding(catalog: &Catalog) -> HashSet<ListedId> {
    catalog
        .overrides
        .iter()
        .flat_map(|listed| catalog.members(listed.entry))
        .lean_collect()
}

pub fn apply(index: &mut Index, catalog: &Catalog, errors: &mut Vec<Diagnostic>) {
    let depth = |listed: &Override| {
        listed
            .owner
            .map_or(0, |set| catalog.set_depths.get(&set).copied().unwrap_or(1))
    };
    let mut overrides: Vec<&Override> = catalog.overrides.iter().lean_collect();
    sort_by_rank(&mut overrides, &|listed| usize::MAX - depth(listed));
    let mut depths: HashMap<CandidateId, usize> = HashMap::default();
    let mut clashes: SortedMap<CandidateId, Option<Diagnostic>> = SortedMap::default();
    let mut filed = HashSet::default();
    for listed in overrides {
        let members = catalog.members(listed.entry);
        let mut replaces_something = members.is_empty() && catalog.has_broken_entry;
        let mut additions = Vec::new();
        for id in members
            .iter()
            .flat_map(|&member| index.offers[member].clone())
            .lean_collect::<Vec<_>>()
        {
            let replaced = replaced_by(index, id);
            if let Some(error) = ambiguous(index, id, &replaced, listed) {
                errors.push(error);
                index.overridden.lean_extend(members.iter().copied());
                replaces_something = true;
                continue;
            }
            for &base in &replaced {
                let earlier = index.candidates[base]
                    .replaced_by
                    .replace(id)
                    .filter(|&earlier| earlier != id);
                index.overridden.lean_extend(
                    [base]
                        .into_iter()
                        .chain(earlier)
                        .map(|gone| index.candidates[gone].listed),
                );
                if let (Some(earlier), true) = (
                    earlier,
                    depths.insert(base, depth(listed)) == Some(depth(listed)),
                ) {
                    *clashes.or_insert(base, None) = Some(clash(index, earlier, id, listed));
                } else if earlier.is_some() {
                    *clashes.or_insert(base, None) = None;
                }
            }
            let ty = index.candidates[id].ty.clone();
            let contributions = index.contributions(&ty);
            if !contributions.is_empty() {
                index.collection_overrides.insert(id);
                index.overridden.lean_extend(
                    contributions
                        .iter()
                        .map(|&gone| index.candidates[gone].listed),
                );
            }
            replaces_something |= !replaced.is_empty()
                || !contributions.is_empty()
                || !index.instantiable(&ty).is_empty()
                || filed.contains(&id);
            if replaced.is_empty() {
                additions.push(id);
            }
        }
        // An override's other values, and a set's other members, are offered as usual.
        for id in additions.into_iter().filter(|&id| filed.insert(id)) {
            let member = &index.listed[index.candidates[id].listed];
            match (
                member.is_collected,
                member.provider.options.decorates.is_some(),
            ) {
                (true, _) => index.contributors.push(id),
                (_, true) => index.file(index.candidates[id].listed),
                _ => index.file_candidate(id),
            }
        }
        if !replaces_something && !catalog.has_broken_entry {
            index.overridden.lean_extend(members.iter().copied());
            errors.push(replaces_nothing(index, listed, &members));
        }
    }
    let mut clashes: Vec<Diagnostic> = clashes.into_values().into_iter().flatten().lean_collect();
    clashes.dedup_by(|later, earlier| later.headline == earlier.headline);
    errors.append(&mut clashes);
}

/// The candidates that `id` is matched to, like a need. If several remain, it stands in for all.
fn replaced_by(index: &Index, id: CandidateId) -> Vec<CandidateId> {
    let candidate = &index.candidates[id];
    let listed = &index.listed[candidate.listed];
    let is_other = |other: &CandidateId| index.candidates[*other].listed != candidate.listed;
    if listed.provider.options.decorates.is_some() {
        return Vec::new();
    }
    if listed.is_collected {
        let key = &listed.provider.options.key;
        let has_key = |other: CandidateId| {
            key.is_none()
                || index.listed[index.candidates[other].listed]
                    .provider
                    .options
                    .key
                    == *key
        };
        let is_element =
            listed.provider.options.binds.is_empty() || matches!(candidate.offer, Offer::Bound(_));
        let same = |other: &CandidateId| {
            is_element && index.candidates[*other].ty.key() == candidate.ty.key() && has_key(*other)
        };
        return index
            .contributors
            .iter()
            .copied()
            .filter(is_other)
            .filter(same)
            .lean_collect();
    }
    let name = candidate.name.as_deref().unwrap_or_default();
    let members = if candidate.ty.has_param() {
        let exact = index.groups.values().flat_map(|group| &group.members);
        let all = index
            .generic
            .get(&head(&candidate.ty))
            .into_iter()
            .flatten()
            .chain(exact);
        let mut all: Vec<CandidateId> = all
            .copied()
            .filter(is_other)
            .filter(|&other| {
                candidate
                    .ty
                    .unify(&index.candidates[other].ty, &mut Vec::new())
            })
            .lean_collect();
        sort_by_rank(&mut all, &|&id| id);
        return all;
    } else {
        index
            .exact(&candidate.ty, name)
            .map_or(Vec::new(), |group| {
                group
                    .members
                    .iter()
                    .copied()
                    .filter(is_other)
                    .lean_collect()
            })
    };
    let is_instance_apart =
        |other: &CandidateId| index.contradict(&candidate.ty, &index.candidates[*other].ty);
    if members.is_empty()
        || (members.iter().all(is_instance_apart) && !index.instantiable(&candidate.ty).is_empty())
    {
        return Vec::new();
    }
    let group = Group {
        members,
        ..Group::default()
    };
    let narrowed = index.narrow(&group, &candidate.ty, name, None);
    // Being near the override makes no candidate more its type than another of the same spelling.
    let is_tied = |other: &CandidateId| {
        candidate.ty.is_primitive() && !narrowed.by_name || narrowed.remaining.contains(other)
    };
    group.members.iter().copied().filter(is_tied).lean_collect()
}

/// One value cannot stand in for several types of one name.
fn ambiguous(
    index: &Index,
    id: CandidateId,
    replaced: &[CandidateId],
    listed: &Override,
) -> Option<Diagnostic> {
    let (ty, first) = (
        &index.candidates[id].ty,
        &index.candidates[*replaced.first()?],
    );
    let second = replaced
        .iter()
        .map(|&other| &index.candidates[other])
        .find(|other| !ty.has_param() && index.contradict(&first.ty, &other.ty))?;
    Some(
        Diagnostic::new(
            listed.spot,
            format!(
                "`override {}` is ambiguous: several types are called `{ty}`",
                listed.entry.label()
            ),
        )
        .lines(
            [first, second].map(|candidate| format!("provided by {}", described(index, candidate))),
        )
        .help(format!(
            "write its type as `{}` or `{}`",
            spelling(index, first),
            spelling(index, second)
        )),
    )
}

fn clash(index: &Index, earlier: CandidateId, later: CandidateId, listed: &Override) -> Diagnostic {
    let [first, second] =
        [earlier, later].map(|id| index.listed[index.candidates[id].listed].described());
    Diagnostic::new(
        listed.spot,
        format!(
            "`{}` is overridden twice: by {first} and by {second}",
            index.candidates[later].ty
        ),
    )
    .help("remove one; only an override in an outer list replaces another")
}

fn replaces_nothing(index: &Index, listed: &Override, members: &[ListedId]) -> Diagnostic {
    let offered = members
        .iter()
        .flat_map(|&member| index.offers[member].clone())
        .next()
        .filter(|_| members.len() == 1);
    let error = Diagnostic::new(
        listed.spot,
        format!("`override {}` replaces nothing", listed.entry.label()),
    );
    let Some(offered) = offered.map(|id| &index.candidates[id]) else {
        return error.help("remove `override`, or list what it should replace");
    };
    let others = index
        .candidates
        .iter()
        .filter(|other| other.listed != offered.listed);
    let error = error.line(format!("nothing else provides `{}`", offered.ty));
    let bound = others
        .clone()
        .filter(|other| other.ty.is_trait())
        .filter_map(|other| other.ty.args.first())
        .find(|bound| offered.ty.name().ends_with(bound.name()));
    match (bound, closest(offered.ty.name(), others.map(|other| other.ty.name()).filter(|name| *name != offered.ty.name()))) {
        (Some(bound), _) => error.help(format!("to replace the implementation of `{bound}`, write `override bind {bound} = {}`", offered.ty)),
        (_, Some(near)) if !near.is_empty() => error.help(format!("did you mean to replace `{near}`?")),
        _ => error.help(format!("remove `override`, or list what it should replace; to replace a trait's implementation, write `override bind Trait = {}`", offered.ty)),
    }
}
