//! The questions.

use crate::errors::Diagnostic;
use crate::graph::{NodeId, Projection};
use crate::model::{Form, ListedId, Shape, Table, Ty, id};
use crate::resolve::CandidateId;

id! {
    pub struct SubjectId;
}

id! {
    pub struct ListId;
}

#[derive(Default)]
pub struct Probes {
    pub subjects: Table<SubjectId, Subject>,
    pub lists: Table<ListId, Vec<SubjectId>>,
    /// In groups that share their subjects.
    pub distinct: Vec<Vec<Distinct>>,
    /// Errors, each for the case that the subject is a `Result` or a cleanup.
    pub dropped: Vec<(SubjectId, Diagnostic)>,
    /// The same for a future.
    pub dropped_futures: Vec<(SubjectId, Diagnostic)>,
    /// Warnings, each for the case that rustc confirms it.
    pub suspicions: Vec<(Suspicion, Diagnostic)>,
    /// For each closure and map, outermost taker first, a taker that tells its type.
    pub typed_early: Vec<(NodeId, Witness)>,
    /// The injector's own providers that are not built, and must not become dead code.
    pub unbuilt: Vec<ListedId>,
    /// Namesakes about which rustc cannot be asked. They are reported.
    pub unprovable: Vec<CandidateId>,
}

/// An error for the case that the subject's type is among the others.
pub struct Distinct {
    pub subject: SubjectId,
    pub among: Among,
    pub error: Diagnostic,
}

#[derive(Clone, Copy)]
pub enum Among {
    One(SubjectId),
    /// The first so many of a list.
    Prefix(ListId, usize),
}

#[derive(Clone, Copy)]
pub enum Suspicion {
    /// The two differ, but are the same once pointers and an `Option` are taken off.
    Alike {
        wanted: SubjectId,
        provided: SubjectId,
    },
    /// What is wanted is, or points to, a `dyn` of the trait that has this marker.
    OfTrait {
        wanted: SubjectId,
        listed: ListedId,
        marker: usize,
    },
    /// It is `()` or a cleanup, or a `Result` of one.
    Effect(SubjectId),
}

/// A way to get at a real type.
pub enum Subject {
    Value(Value),
    Need(Witness),
}

/// What a provider returns.
#[derive(Clone)]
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
    pub fn new(listed: ListedId, shape: &Shape, part: usize) -> Self {
        Self {
            listed,
            instance: None,
            shape: shape.clone(),
            part,
            path: Vec::new(),
            inside_option: None,
        }
    }
    pub fn ty(&self) -> &Ty {
        match self.path.last() {
            Some(field) => &field.ty,
            None => &self.shape.parts[self.part],
        }
    }

    /// Whether the type in question is that of a returned value, with nothing around it.
    pub fn is_bare(&self) -> bool {
        self.path.is_empty() && self.inside_option.is_none() && self.ty().form() == Form::PLAIN
    }
}

/// What a taker takes, inside `depth` levels of `Option` or collection.
#[derive(Clone)]
pub struct Witness {
    pub taker: WitnessTaker,
    pub input: usize,
    pub ty: Ty,
    pub depth: usize,
}

#[derive(Clone, Copy)]
pub enum WitnessTaker {
    /// A provider, with its node if it is built.
    Provider(ListedId, Option<NodeId>),
    Result(NodeId),
}

impl Subject {
    /// How it is spelled, unless it is inside a need.
    pub fn ty(&self) -> &Ty {
        match self {
            Self::Value(value) => match (value.ty().core().inside("Option"), value.inside_option) {
                (Some(held), Some(_)) => held.core(),
                _ => value.ty().core(),
            },
            Self::Need(witness) => witness.ty.core(),
        }
    }

    /// The provider that is called to get at the type, and its node.
    pub fn provider(&self) -> Option<(ListedId, Option<NodeId>)> {
        match self {
            Self::Value(value) => Some((value.listed, value.instance)),
            Self::Need(witness) => witness.provider(),
        }
    }
}

impl Witness {
    pub fn new(taker: WitnessTaker, input: usize, ty: &Ty) -> Self {
        Self {
            taker,
            input,
            ty: ty.clone(),
            depth: 0,
        }
    }
    pub fn provider(&self) -> Option<(ListedId, Option<NodeId>)> {
        match self.taker {
            WitnessTaker::Provider(listed, node) => Some((listed, node)),
            WitnessTaker::Result(_) => None,
        }
    }

    pub fn deeper(&self) -> Self {
        Self {
            depth: self.depth + 1,
            ..self.clone()
        }
    }
}
