//! Chooses among candidates that share a name.
//!
//! The clues can mislead. A wrong choice is a type error at the call, and a loser that is really the
//! winner's type is caught by a probe, so none is ever silent.

use super::{
    ListedId,
    index::{CandidateId, Group, Index},
    site::{follow, named_part},
};
use crate::{
    lean::{HashMap, LeanCollect, LeanExtend, sort_and_dedup},
    model::{Name, Ty},
};

/// Groups up to this size are scanned.
const SMALL_GROUP: usize = 8;

/// The strength of each clue that a candidate is of the needed type.
mod clue {
    pub const SAME_DECLARATION: i32 = 10_000;
    pub const WHOLE_PATH: i32 = 60;
    pub const NO_MODULE_LEFT_OVER: i32 = 30;
    pub const EACH_MATCHING_MODULE: i32 = 100;
    pub const LISTED_THROUGH_MODULE: i32 = 40;
    pub const SAME_SPELLING_IN_SAME_MODULE: i32 = 30;
    pub const GLOB_IN_SIGHT: i32 = 25;
    pub const NAMES_THE_TAKERS_MODULE: i32 = 20;
}

pub struct Narrowed {
    /// One, if it is settled.
    pub remaining: Vec<CandidateId>,
    /// An argument or a field won because it is named like the parameter.
    pub by_name: bool,
}

fn each_path<'a>(ty: &'a Ty, visit: &mut dyn FnMut(&'a Name)) {
    ty.path().map(&mut *visit);
    ty.args.iter().for_each(|arg| each_path(arg, visit));
}

fn keep_best<K: Ord>(candidates: &mut Vec<CandidateId>, rank: impl Fn(CandidateId) -> K) {
    if candidates.len() > 1 {
        let ranks: Vec<K> = candidates
            .iter()
            .map(|&candidate| rank(candidate))
            .lean_collect();
        let best = ranks.iter().max();
        let mut ranks = ranks.iter();
        candidates.retain(|_| ranks.next() == best);
    }
}

impl Index {
    /// `name` is the parameter's, and `taker` the provider that has it.
    pub fn narrow(
        &self,
        group: &Group,
        need: &Ty,
        name: &str,
        taker: Option<ListedId>,
    ) -> Narrowed {
        if let [only] = group.members[..] {
            return Narrowed {
                remaining: vec![only],
                by_name: false,
            };
        }
        let name = name.trim_start_matches('_');
        let is_other = |candidate: &CandidateId| {
            Some(self.candidates[self.effective(*candidate)].listed) != taker
        };
        let mut remaining: Vec<CandidateId> = self
            .shortlist(group, need, name)
            .into_iter()
            .filter(is_other)
            .lean_collect();
        if remaining.is_empty() {
            remaining = group
                .members
                .iter()
                .copied()
                .filter(is_other)
                .lean_collect();
        }
        if remaining.is_empty() {
            remaining.clone_from(&group.members);
        }
        let is_named = |candidate: CandidateId| {
            self.candidates[candidate]
                .name
                .as_ref()
                .map(|own| own.trim_start_matches('_') == name && !name.is_empty())
        };
        let mut by_spelling = remaining.clone();
        keep_best(&mut by_spelling, |candidate| {
            self.evidence(need, &self.candidates[candidate].ty)
        });
        // A name chooses among values of one type, so it cannot outweigh a different spelling.
        let spelling = |candidate: CandidateId| {
            let mut modules = Vec::new();
            each_path(&self.candidates[candidate].ty, &mut |path| {
                modules.push((named_part(path.modules()), path.origin))
            });
            modules
        };
        let fits = |candidate: CandidateId| {
            by_spelling.contains(&candidate) || spelling(candidate) == spelling(by_spelling[0])
        };
        let by_name = remaining
            .iter()
            .any(|&candidate| is_named(candidate) == Some(true) && fits(candidate));
        if by_name {
            remaining.retain(|&candidate| is_named(candidate) != Some(false));
            keep_best(&mut remaining, |candidate| {
                self.evidence(need, &self.candidates[candidate].ty)
            });
        } else {
            remaining = by_spelling;
        }
        let mut site = None;
        each_path(need, &mut |path| site = site.or(Some(path.site)));
        if let Some(site) = site {
            keep_best(&mut remaining, |candidate| {
                self.closeness(site, self.candidates[candidate].listed)
            });
        }
        let by_name = by_name
            && remaining
                .iter()
                .all(|&candidate| is_named(candidate).is_some());
        Narrowed { remaining, by_name }
    }

    /// The candidates that share a clue with the need; all of a small group.
    fn shortlist(&self, group: &Group, need: &Ty, name: &str) -> Vec<CandidateId> {
        if group.members.len() <= SMALL_GROUP {
            return group.members.clone();
        }
        let by_clue = group.by_clue.get_or_init(|| {
            let mut by_clue: HashMap<String, Vec<CandidateId>> = HashMap::default();
            for &id in &group.members {
                let mut clues = Vec::from_iter(
                    self.candidates[id]
                        .name
                        .as_ref()
                        .map(|name| format!(".{}", name.trim_start_matches('_'))),
                );
                each_path(&self.candidates[id].ty, &mut |path| {
                    let site = &self.listed[path.site].site;
                    clues.lean_extend(
                        named_part(path.modules())
                            .iter()
                            .chain(&site.module)
                            .chain(&site.aliases)
                            .cloned(),
                    );
                    clues.lean_extend(path.origin.map(|origin| origin.to_string()));
                });
                clues
                    .into_iter()
                    .for_each(|clue| by_clue.or_default(clue).push(id));
            }
            by_clue
        });
        let mut clues = vec![format!(".{name}")];
        let mut is_complete = true;
        each_path(need, &mut |path| {
            let site = &self.listed[path.site].site;
            clues.lean_extend(path.origin.map(|origin| origin.to_string()));
            match named_part(path.modules()).last() {
                Some(module) => clues.push(module.clone()),
                None if path.modules().is_empty() => clues.lean_extend(
                    site.module
                        .last()
                        .into_iter()
                        .chain(site.globs.iter().filter_map(|glob| glob.last()))
                        .cloned(),
                ),
                None => is_complete = false,
            }
        });
        let mut shortlist: Vec<CandidateId> = clues
            .iter()
            .filter(|_| is_complete)
            .filter_map(|clue| by_clue.get(clue))
            .flatten()
            .copied()
            .lean_collect();
        sort_and_dedup(&mut shortlist);
        shortlist
    }

    fn evidence(&self, need: &Ty, offered: &Ty) -> i32 {
        let own = need
            .path()
            .zip(offered.path())
            .map_or(0, |(need, offered)| self.path_evidence(need, offered));
        own + need
            .type_args()
            .zip(offered.type_args())
            .map(|(need, offered)| self.evidence(need, offered))
            .sum::<i32>()
    }

    fn path_evidence(&self, need: &Name, offered: &Name) -> i32 {
        if let Some((ours, theirs)) = need.origin.zip(offered.origin) {
            return if ours == theirs {
                clue::SAME_DECLARATION
            } else {
                -clue::SAME_DECLARATION
            };
        }
        let (taker, provider) = (
            &self.listed[need.site].site,
            &self.listed[offered.site].site,
        );
        let spelled = named_part(offered.modules());
        let home = if spelled.is_empty() {
            follow(&provider.module, offered.modules())
        } else {
            spelled.to_vec()
        };
        let leads_home = |modules: &[String]| match named_part(modules) {
            [] => i32::from(spelled.is_empty() && follow(&taker.module, modules) == home),
            named => named
                .iter()
                .rev()
                .zip(home.iter().rev())
                .take_while(|(ours, theirs)| ours == theirs)
                .map(|_| 1)
                .sum(),
        };
        if need.modules().is_empty() {
            return if offered.modules().is_empty()
                && taker.module == provider.module
                && taker.file == provider.file
            {
                clue::SAME_SPELLING_IN_SAME_MODULE
            } else if need.origin.is_none() && taker.globs.iter().any(|glob| leads_home(glob) > 0) {
                clue::GLOB_IN_SIGHT
            } else if spelled
                .last()
                .is_some_and(|module| module == taker.last_module())
            {
                clue::NAMES_THE_TAKERS_MODULE
            } else {
                0
            };
        }
        match (
            leads_home(need.modules()),
            named_part(need.modules()).last(),
        ) {
            (0, Some(module)) if spelled.contains(module) || provider.goes_by(module) => {
                clue::LISTED_THROUGH_MODULE + i32::from(spelled.is_empty())
            }
            (0, _) => 0,
            (matching, _) => {
                // These tell `user::S` from `admin::user::S`.
                let is_whole = follow(&taker.module, need.modules())
                    == follow(&provider.module, offered.modules());
                matching * clue::EACH_MATCHING_MODULE
                    + i32::from(is_whole) * clue::WHOLE_PATH
                    + i32::from(named_part(need.modules()).ends_with(&home))
                        * clue::NO_MODULE_LEFT_OVER
            }
        }
    }

    /// Same module, then the number of sets in common, then standing in a list around the taker's.
    fn closeness(&self, taker: ListedId, provider: ListedId) -> (bool, usize, bool) {
        let (taker, provider) = (&self.listed[taker].site, &self.listed[provider].site);
        let common_sets = taker
            .sets
            .iter()
            .zip(&provider.sets)
            .take_while(|(ours, theirs)| ours == theirs)
            .count();
        (
            taker.module == provider.module && taker.file == provider.file,
            common_sets,
            common_sets == provider.sets.len() && taker.module.starts_with(&provider.module),
        )
    }
}
