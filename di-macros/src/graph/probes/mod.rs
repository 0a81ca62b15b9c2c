//! What matching by name assumed, as questions that rustc can answer about the real types.

mod duplicates;
mod omissions;
mod subjects;

use super::{
    ListedId, NodeId, NodeKind, Plan, Projection,
    index::{CandidateId, Index},
    search::Found,
};
use crate::{
    diagnostics::Diagnostic,
    lean::{HashMap, LeanCollect},
    model::{Form, Kind, Shape, Ty},
};

pub type SubjectId = usize;

#[derive(Debug, Default)]
pub struct Probes {
    pub subjects: Vec<Subject>,
    pub lists: Vec<Vec<SubjectId>>,
    /// In groups that share their subjects.
    pub distinct: Vec<Vec<Distinct>>,
    /// How many those are in all.
    pub questions: usize,
    /// Errors, each for the case that the subject is a `Result` or a cleanup.
    pub dropped: Vec<(SubjectId, Diagnostic)>,
    /// For each closure and map, outermost taker first, a taker that tells its type.
    pub typed_early: Vec<(NodeId, Witness)>,
    /// The injector's own providers that are not built, and must not become dead code.
    pub unbuilt: Vec<ListedId>,
}

/// An error for the case that the subject's type is among the others.
#[derive(Debug)]
pub struct Distinct {
    pub subject: SubjectId,
    pub among: Among,
    pub error: Diagnostic,
}

#[derive(Clone, Copy, Debug)]
pub enum Among {
    One(SubjectId),
    /// The first so many of a list.
    Prefix(usize, usize),
}

/// A way to get at a real type.
#[derive(Clone, Debug)]
pub enum Subject {
    Value(Value),
    Need(Witness),
}

/// What a provider returns.
#[derive(Clone, Debug)]
pub struct Value {
    pub listed: ListedId,
    /// Needed for a generic provider.
    pub instance: Option<NodeId>,
    pub shape: Shape,
    pub part: usize,
    pub path: Vec<Projection>,
    /// Look inside this `Option`, which holds this form.
    pub inside_option: Option<Form>,
}

impl Value {
    /// Whether the type in question is that of a returned value, with nothing around it.
    pub fn is_plain(&self) -> bool {
        self.path.is_empty()
            && self.inside_option.is_none()
            && self.shape.parts[self.part].peel().0 == Form::PLAIN
    }
}

/// What a taker takes, inside `depth` levels of `Option` or collection.
#[derive(Clone, Debug)]
pub struct Witness {
    pub taker: Taker,
    pub input: usize,
    pub ty: Ty,
    pub depth: usize,
}

#[derive(Clone, Copy, Debug)]
pub enum Taker {
    Node(NodeId),
    Unbuilt(ListedId),
}

struct Collector<'a> {
    plan: &'a Plan,
    index: &'a Index,
    found: &'a Found,
    probes: Probes,
    group: Vec<Distinct>,
    errors: &'a mut Vec<Diagnostic>,
    built: Vec<Option<NodeId>>,
    of_candidate: HashMap<CandidateId, Option<SubjectId>>,
    /// Each kind of list of providers' types, made once.
    lists: HashMap<(bool, bool), Among>,
}

pub fn collect(plan: &Plan, index: &Index, found: &Found, errors: &mut Vec<Diagnostic>) -> Probes {
    let mut built = vec![None; index.listed.len()];
    for node in plan.in_order() {
        if let NodeKind::Call(id) | NodeKind::Argument(id) = plan.nodes[node].kind {
            built[id] = Some(node);
        }
    }
    let unbuilt = (0..built.len())
        .filter(|&id| {
            built[id].is_none()
                && index.listed[id].set.is_none()
                && index.listed[id].provider.kind != Kind::Argument
        })
        .lean_collect();
    let (of_candidate, lists) = Default::default();
    let mut collector = Collector {
        plan,
        index,
        found,
        probes: Probes {
            unbuilt,
            ..Probes::default()
        },
        group: Vec::new(),
        errors,
        built,
        of_candidate,
        lists,
    };
    for contest in found.contests.values() {
        collector.contest(contest);
        collector.end_group();
    }
    collector.instances();
    collector.end_group();
    collector.needs();
    collector.idle_decorators();
    collector.end_group();
    collector.dropped_values();
    collector.probes
}

impl Collector<'_> {
    fn add(&mut self, subject: Subject) -> SubjectId {
        self.probes.subjects.push(subject);
        self.probes.subjects.len() - 1
    }

    fn list(&mut self, subjects: Vec<SubjectId>) -> Among {
        self.probes.lists.push(subjects);
        Among::Prefix(
            self.probes.lists.len() - 1,
            self.probes.lists[self.probes.lists.len() - 1].len(),
        )
    }

    fn require_distinct(&mut self, subject: SubjectId, among: Among, error: Diagnostic) {
        if !matches!(among, Among::Prefix(_, 0)) {
            self.group.push(Distinct {
                subject,
                among,
                error,
            });
        }
    }

    fn end_group(&mut self) {
        if !self.group.is_empty() {
            self.probes.questions += self.group.len();
            self.probes.distinct.push(std::mem::take(&mut self.group));
        }
    }
}
