//! Which of the provided types to hold against one that was looked for in vain.

use crate::{
    model::{Kind, Ty},
    resolve::{CandidateId, Graph},
};
use std::collections::HashMap;

/// Each costs rustc about as much as a provider does.
pub const MOST_SUSPICIONS: usize = 200;

pub struct Suspects<'a> {
    /// Those to hold against every type: as many kinds as there is room for, the likeliest first.
    usual: Vec<CandidateId>,
    /// The others, by each word in their names.
    by_word: HashMap<&'a str, Vec<(&'a str, CandidateId)>>,
}

fn words(name: &str) -> impl Iterator<Item = &str> {
    let starts = name.match_indices(char::is_uppercase).map(|(at, _)| at);
    starts
        .clone()
        .zip(starts.skip(1).chain([name.len()]))
        .map(|(start, end)| &name[start..end])
}

impl<'a> Suspects<'a> {
    /// For so many types that are `sought`.
    pub fn new(
        Graph {
            offers, findings, ..
        }: &'a Graph,
        sought: usize,
    ) -> Self {
        let mut kinds: [Vec<CandidateId>; 3] = Default::default();
        for &id in offers.filed.iter().filter(|_| sought > 0) {
            let candidate = &offers.candidates[id];
            if offers.effective(id) == id
                && !offers.is_reserved(id)
                && offers.provider_of(id).kind != Kind::Alias
            {
                let kind = if candidate.ty.is_trait() {
                    0
                } else {
                    1 + usize::from(findings.is_used[candidate.listed])
                };
                kinds[kind].push(id);
            }
        }
        let mut suspects = Self {
            usual: Vec::new(),
            by_word: HashMap::new(),
        };
        for kind in kinds {
            if (suspects.usual.len() + kind.len()) * sought <= MOST_SUSPICIONS {
                suspects.usual.extend(kind);
                continue;
            }
            for id in kind {
                let name = offers.candidates[id].ty.type_or_trait_name();
                words(name)
                    .for_each(|word| suspects.by_word.entry(word).or_default().push((name, id)));
            }
        }
        suspects
    }

    /// An alias is often named for its type, as `SharedPool` is. Those come first.
    pub fn against(&self, ty: &Ty) -> Vec<CandidateId> {
        let name = ty.type_or_trait_name();
        let sharing = words(name)
            .filter_map(|word| self.by_word.get(word))
            .flatten();
        let akin = sharing.filter(|(other, _)| name.contains(other) || other.contains(name));
        let mut ids: Vec<CandidateId> = akin.map(|&(_, id)| id).collect();
        ids.sort_unstable();
        ids.dedup();
        ids.extend(&self.usual);
        ids
    }
}
