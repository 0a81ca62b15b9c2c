//! How one need is met: a small expression over places.

use super::{ListedId, NodeId};
use crate::{
    lean::LeanCollect,
    model::{Form, Holder, Ty},
};

/// `S` is where values come from: a template during the search, a node after it.
#[derive(Clone, Debug)]
pub enum Supply<S = NodeId> {
    Leaf(Leaf<S>),
    None,
    Some(Box<Self>),
    /// A provided `Option`, whose content is wanted in another form.
    Adapted(Adapter, Box<Self>),
    Choice {
        selector: S,
        arms: Vec<Self>,
    },
    /// `Some` if one of the guards holds: how a closure captures a value that only some arms build.
    IfBuilt(Vec<Guard>, Box<Self>),
    /// Its error is reported.
    Broken,
}

#[derive(Clone, Copy, Debug)]
pub enum Adapter {
    AsRef,
    AsDeref,
    Wrap(Holder),
}

/// A place, and what a taker wants of it.
#[derive(Clone, Debug)]
pub struct Leaf<S = NodeId> {
    pub source: S,
    pub output: usize,
    pub path: Vec<Projection>,
    pub wanted: Form,
    pub dispatch: Dispatch,
    /// The bindings, aliases and fields that led here.
    pub via: Vec<ListedId>,
    pub access: Access,
}

/// A field of a struct or a tuple.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Projection {
    pub name: String,
    pub ty: Ty,
    pub is_private: bool,
    /// For a struct with private fields, this one's position when it is taken apart.
    pub position: Option<usize>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dispatch {
    Concrete,
    Dyn,
    /// `impl Trait` or `T: Trait`.
    Static {
        allows_unsized: bool,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Access {
    /// Shared or mutable, as the wanted form says.
    Borrow,
    Move,
    /// Another `Arc` or `Rc` to the same allocation.
    Count,
    /// With its entry in the plan's clones, unless the type is known to be `Clone`.
    Clone(Option<usize>),
    /// A move for whichever concurrent taker starts last, and a clone for the others.
    Claim(Option<usize>),
}

/// "This `bind … = match` chose this arm."
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Guard {
    pub selector: NodeId,
    pub arm: usize,
}

impl<S> Leaf<S> {
    pub fn new(source: S, output: usize) -> Self {
        Self {
            source,
            output,
            path: Vec::new(),
            wanted: Form::PLAIN,
            dispatch: Dispatch::Concrete,
            via: Vec::new(),
            access: Access::Borrow,
        }
    }

    /// Whether the two places of one value have anything in common.
    pub fn overlaps(&self, other: &Self) -> bool {
        self.output == other.output
            && self
                .path
                .iter()
                .zip(&other.path)
                .all(|(ours, theirs)| ours.name == theirs.name)
    }
}

impl<S: Copy> Supply<S> {
    /// Visits each leaf, with the selector and the number of the innermost arm that it stands in.
    pub fn each<'a>(
        &'a self,
        arm: Option<(S, usize)>,
        visit: &mut dyn FnMut(&'a Leaf<S>, Option<(S, usize)>),
    ) {
        match self {
            Self::Leaf(leaf) => visit(leaf, arm),
            Self::Some(inner) | Self::Adapted(_, inner) | Self::IfBuilt(_, inner) => {
                inner.each(arm, visit)
            }
            Self::Choice { selector, arms } => arms
                .iter()
                .enumerate()
                .for_each(|(at, inner)| inner.each(Some((*selector, at)), visit)),
            Self::None | Self::Broken => {}
        }
    }

    pub fn each_mut(&mut self, visit: &mut dyn FnMut(&mut Leaf<S>)) {
        match self {
            Self::Leaf(leaf) => visit(leaf),
            Self::Some(inner) | Self::Adapted(_, inner) | Self::IfBuilt(_, inner) => {
                inner.each_mut(visit)
            }
            Self::Choice { arms, .. } => arms.iter_mut().for_each(|inner| inner.each_mut(visit)),
            Self::None | Self::Broken => {}
        }
    }

    /// Visits each selector and each leaf's source, in the order in which they are needed.
    pub fn each_source(&self, visit: &mut dyn FnMut(S)) {
        match self {
            Self::Leaf(leaf) => visit(leaf.source),
            Self::Some(inner) | Self::Adapted(_, inner) | Self::IfBuilt(_, inner) => {
                inner.each_source(visit)
            }
            Self::Choice { selector, arms } => {
                visit(*selector);
                arms.iter().for_each(|inner| inner.each_source(visit));
            }
            Self::None | Self::Broken => {}
        }
    }

    /// Replaces the sources, which `next` gives in the order of [`Self::each_source`].
    pub fn with_sources<T>(self, next: &mut dyn FnMut() -> Option<T>) -> Supply<T> {
        match self {
            Self::Leaf(Leaf {
                output,
                path,
                wanted,
                dispatch,
                via,
                access,
                ..
            }) => next().map_or(Supply::Broken, |source| {
                Supply::Leaf(Leaf {
                    source,
                    output,
                    path,
                    wanted,
                    dispatch,
                    via,
                    access,
                })
            }),
            Self::Some(inner) => Supply::Some(Box::new(inner.with_sources(next))),
            Self::Adapted(adapter, inner) => {
                Supply::Adapted(adapter, Box::new(inner.with_sources(next)))
            }
            Self::IfBuilt(guards, inner) => {
                Supply::IfBuilt(guards, Box::new(inner.with_sources(next)))
            }
            Self::Choice { arms, .. } => {
                let selector = next();
                let arms = arms
                    .into_iter()
                    .map(|inner| inner.with_sources(next))
                    .lean_collect();
                selector.map_or(Supply::Broken, |selector| Supply::Choice { selector, arms })
            }
            Self::None => Supply::None,
            Self::Broken => Supply::Broken,
        }
    }

    pub fn wanted(mut self, form: Form, dispatch: Dispatch) -> Self {
        self.each_mut(&mut |leaf| (leaf.wanted, leaf.dispatch) = (form, dispatch));
        self
    }
}
