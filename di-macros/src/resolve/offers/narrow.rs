//! Chooses among candidates that share a name.
//!
//! The rules can mislead. A wrong choice is a type error at the call, and a loser that is really the
//! winner's type is caught by a probe, so none is ever silent.

use super::candidate::{CandidateId, Clue, Group, bare};
use super::index::Offers;
use super::spelling::{Sign, Signs};
use crate::graph::{Site, named_part};
use crate::model::{ListedId, Name, Ty, filtered, sorted};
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

#[derive(Clone)]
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
    let others = |ids: Vec<CandidateId>| {
        let ids = filtered(&ids, &|id| Some(offers.serving(id).listed) != taker);
        (!ids.is_empty()).then_some(ids)
    };
    let ids =
        others(shortlist(offers, group, need, param)).or_else(|| others(group.members.clone()));
    let mut remaining = Vec::new();
    for &id in ids.as_ref().unwrap_or(&group.members) {
        let signs = Signs::of(offers, need, offers.ty(id));
        remaining.push(Contender { id, signs });
    }
    let site = paths(need)
        .first()
        .map(|path| &offers.listed[path.spelled_by].site);
    let mut by_name = false;
    for &rule in &RULES {
        match rule {
            _ if remaining.len() == 1 => break,
            Rule::NamedLikeTheParameter => by_name = keep_named(offers, &mut remaining, param),
            _ => keep_best(&mut remaining, &|it| {
                rule.rank(it, site, &offers.listed_of(it.id).site)
            }),
        }
    }
    let mut ids = Vec::new();
    for contender in &remaining {
        by_name &= offers.candidates[contender.id].name.is_some();
        ids.push(contender.id);
    }
    Narrowed {
        remaining: ids,
        by_name,
    }
}

impl Offers {
    /// The one candidate that a need narrows to, before overrides.
    pub fn settled(&self, need: &Ty, param: &str, taker: Option<ListedId>) -> Option<CandidateId> {
        match narrow(self, &*self.exact(need, param)?, need, param, taker).remaining[..] {
            [only] => Some(only),
            _ => None,
        }
    }
}

impl Rule {
    /// How well a candidate at `own` meets it, for a need that is spelled at `taker`.
    fn rank(self, contender: &Contender, taker: Option<&Site>, own: &Site) -> usize {
        match (self, taker) {
            (Self::Spelled(sign), _) => contender.signs.count(sign),
            (Self::SameModule, Some(taker)) => taker.is_same_module(own).into(),
            (Self::MostSetsInCommon, Some(taker)) => taker.sets_in_common(own),
            (Self::ListedAroundTheTaker, Some(taker)) => {
                (taker.sets.starts_with(&own.sets) && taker.module.starts_with(&own.module)).into()
            }
            _ => 0,
        }
    }
}

fn keep_best(remaining: &mut Vec<Contender>, rank: &dyn Fn(&Contender) -> usize) {
    let mut best = 0;
    for contender in remaining.iter() {
        best = best.max(rank(contender));
    }
    if best > 0 {
        remaining.retain(|contender| rank(contender) == best);
    }
}

/// Returns whether the rule applied.
fn keep_named(offers: &Offers, remaining: &mut Vec<Contender>, param: &str) -> bool {
    let is_called = |it: &Contender| offers.candidates[it.id].is_called(param);
    if !remaining.iter().any(is_called) {
        return false;
    }
    let mut best_spelled = remaining.clone();
    for &rule in &RULES {
        if let Rule::Spelled(sign) = rule {
            keep_best(&mut best_spelled, &|contender| contender.signs.count(sign));
        }
    }
    let may_be_meant = |it: &Contender| {
        best_spelled.iter().any(|best| best.id == it.id)
            || are_spelled_alike(offers.ty(it.id), offers.ty(best_spelled[0].id))
    };
    let applies = remaining.iter().any(|it| is_called(it) && may_be_meant(it));
    if applies {
        remaining.retain(|it| offers.candidates[it.id].name.is_none() || is_called(it));
    }
    applies
}

fn are_spelled_alike(one: &Ty, other: &Ty) -> bool {
    let (ours, theirs) = (paths(one), paths(other));
    let is_alike = |at: usize| {
        ours[at].origin == theirs[at].origin
            && named_part(ours[at].modules()) == named_part(theirs[at].modules())
    };
    ours.len() == theirs.len() && (0..ours.len()).all(is_alike)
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
        let mut add = |modules: &[String]| clues.extend(modules.last().cloned().map(Clue::Module));
        match named_part(path.modules()) {
            [] if path.modules().is_empty() => {
                add(&site.module);
                for glob in &site.globs {
                    add(glob);
                }
            }
            [] => return Vec::new(),
            modules => add(modules),
        }
    }
    let by_clue = group
        .by_clue
        .get_or_init(|| index_by_clue(offers, &group.members));
    let mut shortlist = Vec::new();
    for clue in &clues {
        if let Some(ids) = by_clue.get(clue) {
            shortlist.extend(ids);
        }
    }
    sorted(&shortlist)
}

fn index_by_clue(offers: &Offers, members: &[CandidateId]) -> HashMap<Clue, Vec<CandidateId>> {
    let mut by_clue: HashMap<Clue, Vec<CandidateId>> = HashMap::new();
    for &id in members {
        let mut add = |clue| by_clue.entry(clue).or_default().push(id);
        if let Some(name) = &offers.candidates[id].name {
            add(Clue::Name(bare(name).into()));
        }
        for path in paths(offers.ty(id)) {
            let site = &offers.listed[path.spelled_by].site;
            for module in [named_part(path.modules()), &site.module, &site.aliases].concat() {
                add(Clue::Module(module));
            }
            if let Some(origin) = path.origin {
                add(Clue::Origin(origin));
            }
        }
    }
    by_clue
}
