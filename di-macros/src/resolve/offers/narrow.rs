//! Chooses among candidates that share a name.
//!
//! The rules can mislead. A wrong choice is a type error at the call, and a loser that is really the
//! winner's type is caught by a probe, so none is ever silent.

use super::{
    candidate::{CandidateId, Clue, Group, bare},
    index::Offers,
    spelling::{Sign, Signs},
};
use crate::{
    graph::{Site, named_part},
    model::{ListedId, Name, Ty},
};
use std::collections::HashMap;

/// Each keeps the candidates that meet it best, and the next one chooses among those.
const RULES: [Rule; 14] = [
    Rule::NamedLikeTheParameter,
    Rule::Spelled(Sign::SameDeclaration),
    Rule::Spelled(Sign::NoOtherDeclaration),
    Rule::Spelled(Sign::ModuleInCommon),
    Rule::Spelled(Sign::WholePath),
    Rule::Spelled(Sign::NoModuleLeftOver),
    Rule::Spelled(Sign::ListedThroughModule),
    Rule::Spelled(Sign::AndDeclaredThere),
    Rule::Spelled(Sign::SameSpellingInSameModule),
    Rule::Spelled(Sign::GlobInSight),
    Rule::Spelled(Sign::NamesTheTakersModule),
    Rule::SameModule,
    Rule::MostSetsInCommon,
    Rule::ListedAroundTheTaker,
];

#[derive(Clone, Copy)]
enum Rule {
    /// Of the arguments and fields, the one that is called like the parameter. Providers stay, and a
    /// name chooses among values of one type, so it does not outweigh a different spelling.
    NamedLikeTheParameter,
    Spelled(Sign),
    SameModule,
    MostSetsInCommon,
    /// The candidate stands in a list that holds the taker's, at any depth.
    ListedAroundTheTaker,
}

pub struct Narrowed {
    /// One, if it is settled.
    pub remaining: Vec<CandidateId>,
    /// An argument or a field won because it is named like the parameter.
    pub by_name: bool,
}

struct Contender {
    id: CandidateId,
    signs: Signs,
}

/// `param` is the name of the need, and `taker` the provider that has it.
pub fn narrow(
    offers: &Offers,
    group: &Group,
    need: &Ty,
    param: &str,
    taker: Option<ListedId>,
) -> Narrowed {
    if let [only] = group.members[..] {
        return Narrowed {
            remaining: vec![only],
            by_name: false,
        };
    }
    // A provider does not serve its own parameter while there is another candidate.
    let others = |ids: &[CandidateId]| {
        let others = ids
            .iter()
            .copied()
            .filter(|&id| Some(offers.candidates[offers.effective(id)].listed) != taker);
        Some(others.collect::<Vec<_>>()).filter(|others| !others.is_empty())
    };
    let ids = others(&shortlist(offers, group, need, param))
        .or_else(|| others(&group.members))
        .unwrap_or_else(|| group.members.clone());
    let contenders: Vec<Contender> = ids
        .into_iter()
        .map(|id| Contender {
            id,
            signs: Signs::of(offers, need, &offers.candidates[id].ty),
        })
        .collect();
    let site = paths(need)
        .first()
        .map(|path| &offers.listed[path.spelled_by].site);

    let (mut remaining, mut by_name): (Vec<&Contender>, _) = (contenders.iter().collect(), false);
    for rule in RULES {
        let own_site = |contender: &Contender| &offers.listed_of(contender.id).site;
        match (rule, site) {
            _ if remaining.len() == 1 => break,
            (Rule::NamedLikeTheParameter, _) => by_name = keep_named(offers, &mut remaining, param),
            (Rule::Spelled(sign), _) => {
                keep_best(&mut remaining, &|contender| contender.signs.count(sign))
            }
            (_, None) => {}
            (Rule::SameModule, Some(site)) => keep_best(&mut remaining, &|contender| {
                site.is_same_module(own_site(contender)).into()
            }),
            (Rule::MostSetsInCommon, Some(site)) => keep_best(&mut remaining, &|contender| {
                sets_in_common(site, own_site(contender))
            }),
            (Rule::ListedAroundTheTaker, Some(site)) => keep_best(&mut remaining, &|contender| {
                let own = own_site(contender);
                (sets_in_common(site, own) == own.sets.len()
                    && site.module.starts_with(&own.module))
                .into()
            }),
        }
    }
    let remaining: Vec<CandidateId> = remaining.iter().map(|contender| contender.id).collect();
    by_name &= remaining
        .iter()
        .all(|&id| offers.candidates[id].name.is_some());
    Narrowed { remaining, by_name }
}

fn keep_best(remaining: &mut Vec<&Contender>, rank: &dyn Fn(&Contender) -> usize) {
    let best = remaining.iter().map(|contender| rank(contender)).max();
    remaining.retain(|contender| Some(rank(contender)) == best);
}

/// Returns whether the rule applied.
fn keep_named(offers: &Offers, remaining: &mut Vec<&Contender>, param: &str) -> bool {
    let candidate = |contender: &Contender| &offers.candidates[contender.id];
    if !remaining
        .iter()
        .any(|contender| candidate(contender).is_called(param))
    {
        return false;
    }
    let mut best_spelled = remaining.clone();
    for rule in RULES {
        if let Rule::Spelled(sign) = rule {
            keep_best(&mut best_spelled, &|contender| contender.signs.count(sign));
        }
    }
    let spelling = |contender: &Contender| -> Vec<_> {
        paths(&candidate(contender).ty)
            .iter()
            .map(|path| (named_part(path.modules()), path.origin))
            .collect()
    };
    let may_be_meant = |contender: &Contender| {
        best_spelled.iter().any(|best| best.id == contender.id)
            || spelling(contender) == spelling(best_spelled[0])
    };
    let applies = remaining
        .iter()
        .any(|contender| candidate(contender).is_called(param) && may_be_meant(contender));
    remaining.retain(|contender| {
        !applies || candidate(contender).name.is_none() || candidate(contender).is_called(param)
    });
    applies
}

fn sets_in_common(one: &Site, other: &Site) -> usize {
    one.sets
        .iter()
        .zip(&other.sets)
        .take_while(|(ours, theirs)| ours == theirs)
        .count()
}

fn paths(ty: &Ty) -> Vec<&Name> {
    let mut paths = Vec::new();
    ty.visit(&mut |ty| paths.extend(ty.path()));
    paths
}

/// The candidates that share a clue with the need, if there are too many to look at each.
fn shortlist(offers: &Offers, group: &Group, need: &Ty, param: &str) -> Vec<CandidateId> {
    const SMALL_GROUP: usize = 8;
    if group.members.len() <= SMALL_GROUP {
        return Vec::new();
    }
    let mut clues = vec![Clue::Name(bare(param).into())];
    for path in paths(need) {
        let site = &offers.listed[path.spelled_by].site;
        clues.extend(path.origin.map(Clue::Origin));
        match named_part(path.modules()).last() {
            Some(module) => clues.push(Clue::Module(module.clone())),
            None if path.modules().is_empty() => {
                let in_sight = site
                    .globs
                    .iter()
                    .chain([&site.module])
                    .filter_map(|modules| modules.last());
                clues.extend(in_sight.cloned().map(Clue::Module));
            }
            None => return Vec::new(),
        }
    }
    let by_clue = group
        .by_clue
        .get_or_init(|| index_by_clue(offers, &group.members));
    let mut shortlist: Vec<CandidateId> = clues
        .iter()
        .filter_map(|clue| by_clue.get(clue))
        .flatten()
        .copied()
        .collect();
    shortlist.sort_unstable();
    shortlist.dedup();
    shortlist
}

fn index_by_clue(offers: &Offers, members: &[CandidateId]) -> HashMap<Clue, Vec<CandidateId>> {
    let mut by_clue: HashMap<Clue, Vec<CandidateId>> = HashMap::new();
    for &id in members {
        let candidate = &offers.candidates[id];
        let mut clues = Vec::from_iter(
            candidate
                .name
                .as_ref()
                .map(|name| Clue::Name(bare(name).into())),
        );
        for path in paths(&candidate.ty) {
            let site = &offers.listed[path.spelled_by].site;
            let modules = named_part(path.modules())
                .iter()
                .chain(&site.module)
                .chain(&site.aliases);
            clues.extend(
                modules
                    .cloned()
                    .map(Clue::Module)
                    .chain(path.origin.map(Clue::Origin)),
            );
        }
        for clue in clues {
            by_clue.entry(clue).or_default().push(id);
        }
    }
    by_clue
}
