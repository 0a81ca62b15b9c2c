//! The candidates, by name.

use super::candidate::{Candidate, CandidateId, Group, Offer, bare};
use crate::errors::Giver;
use crate::graph::{Listed, named_part};
use crate::model::{Bindings, Kind, ListedId, Name, Provider, Shape, Table, Ty, filtered};
use crate::resolve::types::{TypeId, Types};
use std::borrow::Cow;
use std::collections::HashMap;
use std::rc::Rc;

#[derive(Default)]
pub struct Offers {
    pub types: Types,
    pub listed: Rc<Table<ListedId, Listed>>,
    pub shapes: Table<ListedId, Shape>,
    /// What the injector returns.
    pub result: Shape,
    pub candidates: Table<CandidateId, Candidate>,
    /// Each provider's own candidates.
    pub of_provider: Table<ListedId, Vec<CandidateId>>,
    /// Those in `groups` and `reserved`.
    pub filed: Vec<CandidateId>,
    pub(super) groups: HashMap<TypeId, Group>,
    /// Fields that serve only a parameter of their own name, by their type as labelled with that.
    pub(super) reserved: HashMap<TypeId, Group>,
    /// Serve a need only if nothing else does.
    pub(super) spare: HashMap<TypeId, Group>,
    /// By family.
    pub(super) generic: HashMap<TypeId, Group>,
    /// Both in listing order.
    pub contributors: Vec<CandidateId>,
    pub decorators: Vec<Decorator>,
    /// Providers that an override replaces, and overrides that have an error of their own.
    pub is_overridden: Table<ListedId, bool>,
    /// Some candidate is an `Option`. Each need for one would otherwise look for a dozen forms in vain.
    pub has_options: bool,
    /// Overrides of whole collections.
    pub collection_overrides: Vec<CandidateId>,
}

pub struct Decorator {
    pub listed: ListedId,
    pub target: Ty,
    pub family: TypeId,
}

impl Offers {
    pub fn listed_of(&self, candidate: CandidateId) -> &Listed {
        &self.listed[self.owner(candidate)]
    }

    pub fn owner(&self, candidate: CandidateId) -> ListedId {
        self.candidates[candidate].listed
    }

    pub fn ty(&self, candidate: CandidateId) -> &Ty {
        &self.candidates[candidate].ty
    }

    pub fn provider(&self, id: ListedId) -> &Provider {
        &self.listed[id].provider
    }

    pub fn label(&self, id: ListedId) -> String {
        self.listed[id].label.clone()
    }

    pub fn labels(&self, ids: &[ListedId]) -> Vec<String> {
        ids.iter().map(|&id| self.label(id)).collect()
    }

    pub fn owners(&self, ids: &[CandidateId]) -> Vec<ListedId> {
        ids.iter().map(|&id| self.owner(id)).collect()
    }

    /// The candidates for the values that the provider returns.
    pub fn parts_of(&self, id: ListedId) -> Vec<CandidateId> {
        filtered(&self.of_provider[id], &|own| self.candidates[own].is_part())
    }

    pub fn decorator(&self, id: ListedId) -> Option<&Decorator> {
        self.decorators.iter().find(|it| it.listed == id)
    }

    pub fn provider_of(&self, candidate: CandidateId) -> &Provider {
        &self.listed_of(candidate).provider
    }

    /// The candidate that serves in this one's place, after overrides.
    pub fn effective(&self, candidate: CandidateId) -> CandidateId {
        self.candidates[candidate].replaced_by.unwrap_or(candidate)
    }

    pub fn serving(&self, candidate: CandidateId) -> &Candidate {
        &self.candidates[self.effective(candidate)]
    }

    pub fn all_effective(&self, ids: &[CandidateId]) -> Vec<CandidateId> {
        ids.iter().map(|&id| self.effective(id)).collect()
    }

    /// The candidate itself or, for a second call, its like in the first.
    pub fn of_first_call(&self, id: CandidateId) -> CandidateId {
        let own = self.owner(id);
        let Some(first) = self.listed[own].repeats else {
            return id;
        };
        let at = self.of_provider[own].iter().position(|&it| it == id);
        at.map_or(id, |at| self.of_provider[first][at])
    }

    pub fn giver(&self, id: CandidateId) -> Giver {
        let (candidate, mut giver) = (&self.candidates[id], self.listed_of(id).giver());
        if let Offer::Field(_) = candidate.offer {
            giver.field.clone_from(&candidate.name);
        }
        giver
    }

    /// A `String` or primitive field of a `#[provider(fields)]` struct serves only its own name.
    pub fn is_reserved(&self, id: CandidateId) -> bool {
        self.provider_of(id).kind == Kind::Fields && self.candidates[id].ty.is_primitive()
    }

    /// The type of each need of each listed provider, and of the injector's result.
    pub fn needed_types(&self) -> Vec<&Ty> {
        let mut types = Vec::new();
        for listed in self.listed.values() {
            for param in &listed.provider.params {
                types.push(&param.ty);
            }
        }
        types.extend(&self.result.parts);
        types
    }

    /// Whether something that is not generic is offered under this very name, to any parameter.
    pub fn has_group(&self, core: &Ty) -> bool {
        self.groups.contains_key(&self.types.id(core))
    }

    /// The candidates that have exactly this name, for a parameter called `param`.
    pub fn exact(&self, core: &Ty, param: &str) -> Option<Cow<'_, Group>> {
        let id = self.types.id(core);
        let mut reserved = None;
        if !self.reserved.is_empty() && core.is_primitive() {
            reserved = self.reserved.get(&self.types.labelled(id, bare(param)));
        }
        Some(match (self.groups.get(&id), reserved) {
            (Some(open), Some(reserved)) => {
                Cow::Owned([&open.members[..], &reserved.members].concat().into())
            }
            (Some(only), None) | (None, Some(only)) => Cow::Borrowed(only),
            (None, None) => {
                let declared = core
                    .unrenamed()
                    .and_then(|ty| self.groups.get(&self.types.id(&ty)));
                Cow::Borrowed(declared.or(self.spare.get(&id))?)
            }
        })
    }

    /// The members of that group.
    pub fn named(&self, core: &Ty, param: &str) -> Vec<CandidateId> {
        self.exact(core, param)
            .map_or(Vec::new(), |group| group.members.clone())
    }

    pub(super) fn of_family(&self, family: TypeId) -> Vec<CandidateId> {
        self.generic
            .get(&family)
            .map_or(Vec::new(), |group| group.members.clone())
    }

    pub fn has_generics(&self) -> bool {
        !self.generic.is_empty()
    }

    /// The instance of the candidate's provider that has this name.
    pub fn bindings(&self, id: CandidateId, core: &Ty) -> Bindings {
        if self.provider_of(id).generics.is_empty() {
            return Vec::new();
        }
        self.types.unify(self.ty(id), core).unwrap_or_default()
    }

    /// The `alias` entry that serves this name, if that is all that does.
    pub fn alias_for(&self, ty: &Ty) -> Option<ListedId> {
        let [only] = self.groups.get(&self.types.id(ty))?.members[..] else {
            return None;
        };
        (self.provider_of(only).kind == Kind::Alias).then_some(self.owner(only))
    }

    /// The innermost module that the user gave for a type, or that declares it.
    pub fn location<'a>(&'a self, path: &'a Name) -> Option<&'a String> {
        match named_part(path.modules()).last() {
            None if path.origin.is_some() => self.listed[path.spelled_by].site.module.last(),
            given => given,
        }
    }

    /// Whether the spellings say that two types of one name are different. If they mislead, as a
    /// re-export can, a probe finds that out.
    pub fn contradict(&self, ours: &Ty, theirs: &Ty) -> bool {
        let differ = |&(ours, theirs): &(&Ty, &Ty)| self.contradict(ours, theirs);
        matches!((ours.path(), theirs.path()), (Some(ours), Some(theirs)) if self.are_apart(ours, theirs))
            || ours.paired_args(theirs).iter().any(differ)
    }

    fn are_apart(&self, ours: &Name, theirs: &Name) -> bool {
        let goes_by = |path: &Name, module| {
            path.modules().contains(module)
                || (path.origin.is_some() && self.listed[path.spelled_by].site.goes_by(module))
        };
        match (
            ours.origin,
            theirs.origin,
            self.location(ours),
            self.location(theirs),
        ) {
            (Some(ours), Some(theirs), ..) => ours != theirs,
            (.., Some(here), Some(there)) => !goes_by(ours, there) && !goes_by(theirs, here),
            _ => false,
        }
    }

    /// Whether each of the group is spelled as another type than `core`.
    pub fn all_contradict(&self, core: &Ty, group: &Group) -> bool {
        let contradicts = |&id: &CandidateId| self.contradict(core, self.ty(id));
        group.members.iter().all(contradicts)
    }
}
