//! Follows needs from the effects and the result, depth first, making a node for each thing built.
//!
//! `route` decides what serves one need, in terms of *templates*: things that could be built.
//! `walk` turns templates into nodes, once per scope, on a stack of its own so that no chain is too deep.

mod decorators;
mod explain;
mod factories;
mod instance;
mod missing;
mod offers;
mod pins;
mod route;
mod template;
mod walk;
mod wrappers;

use super::{
    ListedId, Node, NodeId, Plan,
    catalog::Catalog,
    index::{CandidateId, Index},
};
use crate::{
    diagnostics::Diagnostic,
    lean::{HashSet, LeanCollect, LeanExtend, SortedMap},
    model::{Injector, Target},
};
pub use explain::{described, spelling};
pub use missing::REVERSED;
use template::{Scope, Templates};
use walk::Frame;

/// The injector's own is 0; each factory has one.
pub type ScopeId = usize;

#[derive(Default)]
pub struct Found {
    /// Each after all that it takes from. Some turn out not to be needed.
    pub nodes: Vec<Node>,
    /// The scope in which each node is built.
    pub scopes: Vec<ScopeId>,
    pub is_transient: Vec<bool>,
    pub effects: Vec<NodeId>,
    pub result: NodeId,
    pub used: Vec<bool>,
    /// The candidates that won against others of their name, by the first of those.
    pub contests: SortedMap<(CandidateId, usize), Contest>,
    /// Instances of one generic provider that only qualifiers tell apart.
    pub instances: SortedMap<(ListedId, String), Vec<NodeId>>,
    /// A generic provider's instance, and a provider of the same name that was passed over for it.
    pub passed_over: Vec<(NodeId, CandidateId)>,
    /// Candidates that an error left unchosen.
    pub contenders: Vec<CandidateId>,
    pub has_missing: bool,
}

#[derive(Default)]
pub struct Contest {
    pub members: Vec<CandidateId>,
    /// Each winner, and whether its name alone chose it every time.
    pub winners: SortedMap<CandidateId, bool>,
}

struct Search<'a> {
    injector: &'a Injector,
    catalog: &'a Catalog<'a>,
    index: &'a Index,
    errors: &'a mut Vec<Diagnostic>,
    found: Found,
    templates: Templates,
    scopes: Vec<Scope>,
    stack: Vec<Frame>,
    /// The bindings, aliases and fields that the need being routed has gone through.
    via: Vec<ListedId>,
    /// One mistake gives one error, however many needs meet it.
    reported: HashSet<String>,
    /// A limit was passed.
    is_stopped: bool,
    /// Routing only to look ahead.
    is_quiet: bool,
}

pub fn search(
    injector: &Injector,
    catalog: &Catalog,
    index: &Index,
    errors: &mut Vec<Diagnostic>,
) -> Result<Found, Vec<Diagnostic>> {
    let found = Found {
        used: vec![false; index.listed.len()],
        ..Found::default()
    };
    let (stack, via, reported) = Default::default();
    let mut search = Search {
        injector,
        catalog,
        index,
        errors,
        found,
        templates: Templates::new(index),
        scopes: vec![Scope::default()],
        stack,
        via,
        reported,
        is_stopped: false,
        is_quiet: false,
    };
    search.run();
    if search.is_stopped {
        Err(std::mem::take(search.errors))
    } else {
        Ok(search.found)
    }
}

/// `Page<Hit>` is a value, and `AppResult<App>` a `Result`; but `SearchResult<Hit>` may be either. If
/// just one provider returns the very type that the injector does, it is first passed on as it is.
pub fn plan_with_either_result(
    injector: &Injector,
    plan: impl Fn(bool) -> Result<Plan, Vec<Diagnostic>>,
) -> Result<Plan, Vec<Diagnostic>> {
    let output = &injector.output;
    let Some(success) = output.success().filter(|_| output.name() != "Result") else {
        return plan(false);
    };
    let (mut whole, mut otherwise) = (HashSet::default(), false);
    let mut pending: Vec<_> = injector.entries.iter().lean_collect();
    while let Some(entry) = pending.pop() {
        match &entry.target {
            Target::Set(set) => pending.lean_extend(&set.entries),
            Target::Provider(provider)
                if provider.output.unify(output, &mut Vec::new())
                    && provider.options.success.is_none()
                    && provider.options.decorates.is_none() =>
            {
                whole.insert(provider.id);
            }
            Target::Provider(provider) => {
                otherwise |= provider.output.any(&|ty| ty.key() == success.core().key())
            }
            _ => {}
        }
    }
    let is_plain =
        crate::model::Shape::of(output).cleanup.is_none() && injector.cleanup_argument.is_none();
    if whole.len() == 1 && !otherwise && is_plain {
        plan(true).or_else(|_| plan(false))
    } else {
        plan(false)
    }
}

impl Search<'_> {
    /// Returns whether this is the first time.
    fn report(&mut self, mistake: String, error: impl FnOnce(&Self) -> Diagnostic) -> bool {
        let is_new = !self.is_quiet && !self.is_stopped && self.reported.insert(mistake);
        if is_new {
            let error = error(self);
            self.errors.push(error);
        }
        is_new
    }
}
