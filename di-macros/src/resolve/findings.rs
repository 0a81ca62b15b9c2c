//! What the resolver learns besides the graph: what it used, and what it assumed from spellings.

use super::{offers::CandidateId, recipe::ScopeId, types::TypeId};
use crate::{
    graph::NodeId,
    model::{ListedId, Table},
};
use std::collections::{BTreeMap, HashSet};

#[derive(Default)]
pub struct Findings {
    pub is_used: Table<ListedId, bool>,
    /// By the first of the candidates, and their number.
    pub contests: BTreeMap<(CandidateId, usize), Contest>,
    /// Instances of one generic provider, in one scope, that only qualifiers tell apart.
    pub instances: BTreeMap<(ListedId, Vec<TypeId>, ScopeId), Vec<NodeId>>,
    /// A generic provider's instance, and a provider of the same name that was passed over for it.
    pub passed_over: Vec<(NodeId, CandidateId)>,
    /// Candidates that a mistake left unchosen.
    pub contenders: Vec<CandidateId>,
    /// The contributions that are in some collection.
    pub collected: HashSet<CandidateId>,
    pub has_missing: bool,
}

/// Candidates of one name, among which needs were narrowed.
pub struct Contest {
    pub members: Vec<CandidateId>,
    /// Each winner, and whether its name alone chose it every time.
    pub winners: BTreeMap<CandidateId, bool>,
}
