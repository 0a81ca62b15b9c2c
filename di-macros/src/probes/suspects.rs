//! Which of the provided types to hold against one that was looked for in vain.

use crate::model::{Kind, Ty, filtered, sorted};
use crate::resolve::{CandidateId, Graph, Offers};
use std::collections::HashMap;

/// Each costs rustc about as much as a provider does.
pub const MOST_SUSPICIONS: usize = 200;

pub struct Suspects<'a> {
    offers: &'a Offers,
    /// Those to hold against every type: as many kinds as there is room for, the likeliest first.
    usual: Vec<CandidateId>,
    /// The others, by each word in their names.
    by_word: HashMap<&'a str, Vec<CandidateId>>,
}

fn words(mut name: &str) -> Vec<&str> {
    let mut words = Vec::new();
    while let Some(start) = name.rfind(char::is_uppercase) {
        words.push(&name[start..]);
        name = &name[..start];
    }
    words
}

impl<'a> Suspects<'a> {
    /// For so many types that are `sought`.
    pub fn new(graph: &'a Graph, sought: usize) -> Self {
        let (offers, is_used) = (&graph.offers, &graph.findings.is_used);
        let (mut traits, mut unused, mut used) = (Vec::new(), Vec::new(), Vec::new());
        for &id in &offers.filed {
            if sought == 0 {
                break;
            } else if offers.effective(id) != id
                || offers.is_reserved(id)
                || offers.provider_of(id).kind == Kind::Alias
            {
                continue;
            } else if offers.ty(id).is_trait() {
                traits.push(id);
            } else if is_used[offers.owner(id)] {
                used.push(id);
            } else {
                unused.push(id);
            }
        }
        let (mut usual, mut by_word) = (Vec::new(), HashMap::<_, Vec<_>>::new());
        for kind in &[traits, unused, used] {
            if (usual.len() + kind.len()) * sought <= MOST_SUSPICIONS {
                usual.extend(kind);
                continue;
            }
            for &id in kind {
                for word in words(offers.ty(id).type_or_trait_name()) {
                    by_word.entry(word).or_default().push(id);
                }
            }
        }
        Self {
            offers,
            usual,
            by_word,
        }
    }

    /// An alias is often named for its type, as `SharedPool` is. Those come first.
    pub fn against(&self, ty: &Ty) -> Vec<CandidateId> {
        let (name, mut akin) = (ty.type_or_trait_name(), Vec::new());
        for word in words(name) {
            if let Some(sharing) = self.by_word.get(word) {
                akin.extend(sharing);
            }
        }
        let akin = filtered(&akin, &|id| {
            let other = self.offers.ty(id).type_or_trait_name();
            name.contains(other) || other.contains(name)
        });
        [&sorted(&akin)[..], &self.usual].concat()
    }
}
