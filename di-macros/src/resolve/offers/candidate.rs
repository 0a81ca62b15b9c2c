//! One way to serve needs of one name.

use crate::model::{Fingerprint, Head, Kind, ListedId, Provider, Shape, Ty, id};
use crate::resolve::types::{TypeId, Types};
use std::cell::OnceCell;
use std::collections::HashMap;

id! {
    pub struct CandidateId;
}

#[derive(Clone)]
pub struct Candidate {
    pub listed: ListedId,
    pub offer: Offer,
    /// Without its form. A trait is `dyn` with one bound.
    pub ty: Ty,
    pub type_id: TypeId,
    /// An argument's or a field's name.
    pub name: Option<String>,
    pub replaced_by: Option<CandidateId>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Offer {
    /// One of the values that the provider returns, or an element of that tuple.
    Part(usize, Option<usize>),
    Field(usize),
    /// Whatever serves the provider's parameter: a `bind` or an `alias`.
    Redirect,
    Choice,
    /// The option `bind`, on the provider of this candidate.
    Bound(CandidateId),
}

/// The candidates of one name.
#[derive(Clone, Default)]
pub struct Group {
    pub members: Vec<CandidateId>,
    /// Built for a large group, so that narrowing does not scan it for every need.
    pub(super) by_clue: OnceCell<HashMap<Clue, Vec<CandidateId>>>,
}

/// Something that a need and a candidate may have in common.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum Clue {
    Name(String),
    Module(String),
    Origin(Fingerprint),
}

impl From<Vec<CandidateId>> for Group {
    fn from(members: Vec<CandidateId>) -> Self {
        Self {
            members,
            by_clue: OnceCell::new(),
        }
    }
}

/// A leading `_` does not change what a parameter, an argument or a field is called.
pub fn bare(name: &str) -> &str {
    name.trim_start_matches('_')
}

impl Candidate {
    /// Whether it is an argument or a field that is called like `param`.
    pub fn is_called(&self, param: &str) -> bool {
        let is_it = |name: &String| bare(name) == bare(param);
        !bare(param).is_empty() && self.name.as_ref().is_some_and(is_it)
    }

    pub fn is_part(&self) -> bool {
        matches!(self.offer, Offer::Part(..))
    }

    pub fn is_bound(&self) -> bool {
        matches!(self.offer, Offer::Bound(_))
    }
}

/// What a provider of this shape offers. Its first candidate will be `first`.
pub(super) fn offers_of(
    listed: ListedId,
    provider: &Provider,
    shape: &Shape,
    types: &Types,
    first: CandidateId,
) -> Vec<Candidate> {
    let mut offers: Vec<Candidate> = Vec::new();
    let mut add = |offer, ty: &Ty, name: Option<&String>| {
        let core = passed_through(provider, ty.core());
        for ty in core.as_ref().unwrap_or(ty.core()).names() {
            // `bind = Trait` says nothing new where `impl Trait` is returned.
            let is_returned = |it: &Candidate| it.is_part() && it.ty.is_named_like(&ty);
            if !(matches!(offer, Offer::Bound(_)) && offers.iter().any(is_returned)) {
                offers.push(Candidate {
                    listed,
                    offer,
                    type_id: types.id(&ty),
                    ty,
                    name: name.cloned(),
                    replaced_by: None,
                });
            }
        }
    };
    match provider.kind {
        Kind::Fields | Kind::FieldList => {
            for (at, field) in provider.params.iter().enumerate() {
                add(Offer::Field(at), &field.ty, Some(&field.name));
            }
        }
        Kind::Bind | Kind::Alias => add(Offer::Redirect, &provider.output, None),
        Kind::TypeAlias => {}
        Kind::Choice => add(Offer::Choice, &provider.output, None),
        _ => {
            let name = (provider.kind == Kind::Argument).then_some(&provider.name);
            for (part, ty) in shape.parts.iter().enumerate() {
                add(Offer::Part(part, None), ty, name);
            }
            if let [tuple] = shape.parts.as_slice()
                && matches!(tuple.head, Head::Tuple)
                && provider.is_function()
            {
                for (at, element) in tuple.args.iter().enumerate() {
                    add(Offer::Part(0, Some(at)), element, None);
                }
            }
            for bound in &provider.options.binds {
                add(Offer::Bound(first), &Ty::of_trait(bound), name);
            }
        }
    }
    offers
}

/// `fn pass<S: Store>(store: S) -> S` is known only to return some `Store`.
fn passed_through(provider: &Provider, core: &Ty) -> Option<Ty> {
    let bounds = provider.type_param(core)?.as_impl();
    let is_taken = provider.params.iter().any(|taken| taken.ty.core() == core);
    (is_taken && bounds.main_trait().is_some()).then_some(bounds)
}
