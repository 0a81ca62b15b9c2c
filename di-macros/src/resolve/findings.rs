//! What the resolver learns besides the graph: what it used, and what it assumed from spellings.

use super::offers::{CandidateId, Offers};
use crate::graph::NodeId;
use crate::model::{ListedId, Table};
use std::collections::HashMap;

#[derive(Default)]
pub struct Findings {
    pub is_used: Table<ListedId, bool>,
    /// By the first of their candidates.
    pub contests: Table<CandidateId, Vec<Contest>>,
    /// Instances of one generic provider, in one scope, that only qualifiers tell apart.
    pub instances: Vec<Vec<NodeId>>,
    /// A generic provider's instance, and a provider of the same name that was passed over for it.
    pub passed_over: Vec<(NodeId, CandidateId)>,
    /// Candidates that a mistake left unchosen.
    pub contenders: Vec<CandidateId>,
    /// The contributions that are in some collection.
    pub is_collected: Table<CandidateId, bool>,
    pub has_missing: bool,
}

/// Candidates of one name, among which needs were narrowed.
#[derive(Clone)]
pub struct Contest {
    pub members: Vec<CandidateId>,
    /// Each winner, and whether its name alone chose it every time.
    pub winners: HashMap<CandidateId, bool>,
}

impl Findings {
    pub fn new(offers: &Offers) -> Self {
        Self {
            is_used: offers.listed.with_each(false),
            contests: offers.candidates.with_each(Vec::new()),
            is_collected: offers.candidates.with_each(false),
            ..Self::default()
        }
    }

    pub fn note_winner(&mut self, members: &[CandidateId], winner: CandidateId, by_name: bool) {
        let contests = &mut self.contests[members[0]];
        let known = contests
            .iter()
            .position(|it| it.members.len() == members.len());
        let at = known.unwrap_or(contests.len());
        if known.is_none() {
            contests.push(Contest {
                members: members.to_vec(),
                winners: HashMap::new(),
            });
        }
        *contests[at].winners.entry(winner).or_insert(true) &= by_name;
    }

    pub fn contests(&self) -> Vec<&Contest> {
        let mut all = Vec::new();
        for contests in self.contests.values() {
            all.extend(contests);
        }
        all
    }
}
