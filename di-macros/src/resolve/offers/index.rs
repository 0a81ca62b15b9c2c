//! The candidates, by name.

use super::candidate::{Candidate, CandidateId, Group, Offer, bare};
use crate::{
    errors::{Giver, Imports, Limit, Overlooked},
    graph::{BodyKind, Listed, named_part},
    model::{Bindings, Head, Kind, ListedId, Name, Provider, Shape, Table, Ty},
    resolve::types::{TypeId, Types},
};
use std::{
    borrow::Cow,
    collections::{HashMap, HashSet},
    rc::Rc,
};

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
    /// Fields that serve only a parameter of their own name.
    pub(super) reserved: HashMap<(TypeId, String), Group>,
    /// Serve a need only if nothing else does.
    pub(super) spare: HashMap<TypeId, Group>,
    /// By family.
    pub(super) generic: HashMap<TypeId, Vec<CandidateId>>,
    /// Both in listing order.
    pub contributors: Vec<CandidateId>,
    pub decorators: Vec<Decorator>,
    /// Providers that an override replaces, and overrides that have an error of their own.
    pub overridden: HashSet<ListedId>,
    /// Overrides of whole collections.
    pub collection_overrides: HashSet<CandidateId>,
}

pub struct Decorator {
    pub listed: ListedId,
    pub target: Ty,
    pub family: TypeId,
}

impl Offers {
    pub fn listed_of(&self, candidate: CandidateId) -> &Listed {
        &self.listed[self.candidates[candidate].listed]
    }

    pub fn provider_of(&self, candidate: CandidateId) -> &Provider {
        &self.listed_of(candidate).provider
    }

    /// The candidate that serves in this one's place, after overrides.
    pub fn effective(&self, candidate: CandidateId) -> CandidateId {
        self.candidates[candidate].replaced_by.unwrap_or(candidate)
    }

    /// The candidate itself or, for a second call, its like in the first.
    pub fn of_first_call(&self, id: CandidateId) -> CandidateId {
        let own = self.candidates[id].listed;
        let first = &self.of_provider[self.listed[own].repeats.unwrap_or(own)];
        let mut pairs = self.of_provider[own].iter().zip(first);
        pairs
            .find(|(second, _)| **second == id)
            .map_or(id, |(_, first)| *first)
    }

    pub fn giver(&self, id: CandidateId) -> Giver {
        let candidate = &self.candidates[id];
        let field = candidate
            .name
            .clone()
            .filter(|_| matches!(candidate.offer, Offer::Field(_)));
        Giver {
            field,
            ..self.listed_of(id).giver()
        }
    }

    /// A `String` or primitive field of a `#[provider(fields)]` struct serves only its own name.
    pub fn is_reserved(&self, id: CandidateId) -> bool {
        self.provider_of(id).kind == Kind::Fields && self.candidates[id].ty.is_primitive()
    }

    /// The type of each need of each listed provider, and of the injector's result.
    pub fn needed_types(&self) -> impl Iterator<Item = &Ty> {
        let params = self
            .listed
            .values()
            .iter()
            .flat_map(|listed| &listed.provider.params);
        params.map(|param| &param.ty).chain(&self.result.parts)
    }

    /// Whether something that is not generic is offered under this very name, to any parameter.
    pub fn has_group(&self, core: &Ty) -> bool {
        self.groups.contains_key(&self.types.id(core))
    }

    /// The candidates that have exactly this name, for a parameter called `param`.
    pub fn exact(&self, core: &Ty, param: &str) -> Option<Cow<'_, Group>> {
        let id = self.types.id(core);
        let may_be_reserved = !self.reserved.is_empty() && core.is_primitive();
        let reserved = may_be_reserved.then(|| self.reserved.get(&(id, bare(param).to_owned())));
        match (self.groups.get(&id), reserved.flatten()) {
            (Some(open), Some(reserved)) => Some(Cow::Owned(
                [&open.members[..], &reserved.members].concat().into(),
            )),
            (open, reserved) => (open.or(reserved))
                .or_else(|| self.groups.get(&self.types.id(&core.unrenamed()?)))
                .or_else(|| self.spare.get(&id))
                .map(Cow::Borrowed),
        }
    }

    pub fn has_generics(&self) -> bool {
        !self.generic.is_empty()
    }

    /// The generic candidates that can be instantiated to this name.
    pub fn instantiable(&self, core: &Ty) -> Vec<CandidateId> {
        if !self.has_generics() {
            return Vec::new();
        }
        let fitting = |family: TypeId| -> Vec<CandidateId> {
            let all = self.generic.get(&family).into_iter().flatten().copied();
            all.filter(|&id| self.types.fits(&self.candidates[id].ty, core))
                .collect()
        };
        let found = fitting(self.types.family(core));
        let is_built_in = core.is_trait()
            || core.owner().is_some()
            || core.name() == "Option"
            || BodyKind::of(core).is_some();
        if found.is_empty() && !is_built_in && self.contributions(core).is_empty() {
            fitting(self.types.any_family())
        } else {
            found
        }
    }

    /// The instance of the candidate's provider that has this name.
    pub fn bindings(&self, id: CandidateId, core: &Ty) -> Bindings {
        let is_generic = !self.provider_of(id).generics.is_empty();
        is_generic
            .then(|| self.types.unify(&self.candidates[id].ty, core))
            .flatten()
            .unwrap_or_default()
    }

    /// The names under which members of a collection of `element` are contributed: its own, what it is an
    /// `alias` of, and what it builds if it is a `Lazy`.
    fn member_names(&self, element: &Ty) -> Vec<Ty> {
        let inner = |ty: &Ty| match ty.inside("Lazy") {
            Some(built) => Some(built.success().unwrap_or(built).core().clone()),
            None => Some(
                self.listed[self.alias_for(ty)?].provider.params[0]
                    .ty
                    .core()
                    .clone(),
            ),
        };
        std::iter::successors(Some(element.clone()), inner)
            .take(Limit::REDIRECTS)
            .flat_map(|ty| ty.names())
            .collect()
    }

    /// The `alias` entry that serves this name, if that is all that does.
    pub fn alias_for(&self, ty: &Ty) -> Option<ListedId> {
        let [only] = self.groups.get(&self.types.id(ty))?.members[..] else {
            return None;
        };
        Some(self.candidates[only].listed)
            .filter(|&id| self.listed[id].provider.kind == Kind::Alias)
    }

    /// The `alias` entries through which a collection has its members.
    pub fn element_aliases(&self, collection: &Ty) -> Vec<ListedId> {
        let names = collection
            .element()
            .map_or(Vec::new(), |element| self.member_names(element.core()));
        names
            .iter()
            .filter_map(|name| self.alias_for(name))
            .collect()
    }

    /// The collection's element, after the `alias` entries that stand for it or for what a `Lazy` builds.
    pub fn unaliased_element(&self, collection: &Ty) -> Ty {
        let unaliased = |ty: &Ty| {
            let target = |ty: &Ty| {
                let target = &self.listed[self.alias_for(ty.core())?].provider.params[0].ty;
                Some(ty.form().around(target))
            };
            let chain = std::iter::successors(Some(ty.clone()), target);
            chain
                .take(Limit::REDIRECTS)
                .last()
                .unwrap_or_else(|| ty.clone())
        };
        let element = unaliased(collection.element().unwrap_or(collection));
        match element.inside("Lazy") {
            Some(built) => Ty::new(element.head.clone(), vec![unaliased(built)]),
            None => element,
        }
    }

    /// The type of the members that a contribution adds.
    pub fn contributed(&self, id: CandidateId) -> Ty {
        let ty = &self.candidates[id].ty;
        let held = ty
            .flattened()
            .filter(|_| self.provider_of(id).options.flattens);
        held.and_then(|held| held.core().names().into_iter().next())
            .unwrap_or_else(|| ty.clone())
    }

    /// What the collection `core` would hold, in listing order.
    pub fn contributions(&self, core: &Ty) -> Vec<CandidateId> {
        let Some(element) = core.element() else {
            return Vec::new();
        };
        let names = self.member_names(element.core());
        let declared = |ty: &Ty| ty.unrenamed().unwrap_or_else(|| ty.clone());
        let has_name = |offered: &Ty, name: &Ty| {
            (self.types.fits(offered, name) || self.types.fits(&declared(offered), &declared(name)))
                && !self.contradict(name, offered)
        };
        let fits = |&id: &CandidateId| {
            (!core.is_map() || self.provider_of(id).options.key.is_some())
                && names
                    .iter()
                    .any(|name| has_name(&self.contributed(id), name))
        };
        let mut members: Vec<CandidateId> =
            self.contributors.iter().copied().filter(fits).collect();
        // Contributors from anywhere may import the element's type, so a module is held against one only
        // if another collection names that module for its own element. A probe checks those left out.
        if let Some(path) = element.core().path().filter(|_| !members.is_empty())
            && let Some(module) = self.location(path)
        {
            let elements = self
                .needed_types()
                .filter_map(|ty| ty.core().element()?.core().path());
            let namesakes = elements
                .filter(|other| other.name == path.name)
                .filter_map(|other| self.location(other));
            let others: Vec<&String> = namesakes.filter(|other| *other != module).collect();
            members.retain(|&id| {
                let is_bare = self.candidates[id]
                    .ty
                    .path()
                    .is_some_and(|path| path.modules().is_empty());
                !is_bare
                    || others
                        .iter()
                        .all(|other| *other != self.listed_of(id).site.last_module())
            });
        }
        members
    }

    /// The innermost module that the user gave for a type, or that declares it.
    pub fn location<'a>(&'a self, path: &'a Name) -> Option<&'a String> {
        let declaring = || {
            self.listed[path.spelled_by]
                .site
                .module
                .last()
                .filter(|_| path.origin.is_some())
        };
        named_part(path.modules()).last().or_else(declaring)
    }

    /// Whether the spellings say that two types of one name are different. If they mislead, as a
    /// re-export can, a probe finds that out.
    pub fn contradict(&self, ours: &Ty, theirs: &Ty) -> bool {
        let goes_by = |path: &Name, module| {
            path.modules().contains(module)
                || (path.origin.is_some() && self.listed[path.spelled_by].site.goes_by(module))
        };
        let here = match (&ours.head, &theirs.head) {
            (Head::Named(ours), Head::Named(theirs)) => match (
                ours.origin.zip(theirs.origin),
                self.location(ours).zip(self.location(theirs)),
            ) {
                (Some((ours, theirs)), _) => ours != theirs,
                (_, Some((our_module, their_module))) => {
                    !goes_by(ours, their_module) && !goes_by(theirs, our_module)
                }
                _ => false,
            },
            _ => false,
        };
        here || (!ours.args.is_empty()
            && ours
                .type_args()
                .zip(theirs.type_args())
                .any(|(ours, theirs)| self.contradict(ours, theirs)))
    }

    /// Whether each of the group is spelled as another type than `core`.
    pub fn all_contradict(&self, core: &Ty, group: &Group) -> bool {
        group
            .members
            .iter()
            .all(|&id| self.contradict(core, &self.candidates[id].ty))
    }

    /// The option that would make one of these rivals none.
    pub fn overlooked(&self, rivals: &[CandidateId]) -> Option<Overlooked> {
        let ty = &self.candidates[*rivals.first()?].ty;
        let is_it = |other: &Ty| {
            other
                .core()
                .names()
                .iter()
                .any(|name| self.types.are_same(name, ty))
        };
        let mut providers = rivals
            .iter()
            .map(|&id| self.listed_of(id))
            .filter(|listed| listed.provider.is_callable());
        if let Some(wrapper) =
            providers.find(|listed| listed.provider.params.iter().any(|param| is_it(&param.ty)))
        {
            return Some(Overlooked::Decorate {
                provider: wrapper.label.clone(),
                ty: ty.clone(),
            });
        }
        let mut collections = self
            .contributors
            .first()
            .into_iter()
            .flat_map(|_| self.needed_types())
            .map(Ty::core);
        collections
            .find(|core| core.element().is_some_and(is_it))
            .cloned()
            .map(Overlooked::Collect)
    }

    /// What the injector's module must import before an entry there can spell these types.
    pub fn imports(&self, types: &[&Ty], injector: ListedId) -> Imports {
        let (here, mut names) = (&self.listed[injector].site, Vec::new());
        for ty in types {
            ty.visit(&mut |ty| {
                let Some(path) = ty
                    .path()
                    .filter(|path| !self.listed[path.spelled_by].site.is_same_module(here))
                else {
                    return;
                };
                let first = Imports::needed_for(path);
                let is_everywhere = ty.is_primitive()
                    || matches!(
                        &**first,
                        "crate" | "std" | "core" | "Box" | "Option" | "Vec" | "Send" | "Sync"
                    );
                if !is_everywhere && !names.contains(first) {
                    names.push(first.clone());
                }
            });
        }
        Imports(names)
    }

    /// The spelling of a need that would narrow to this candidate.
    pub fn spelling(&self, id: CandidateId) -> String {
        let qualified = self.candidates[id].ty.map_names(&mut |path| {
            if path.qualifier.is_empty() && !Ty::named(&path.name, Vec::new()).is_primitive() {
                path.qualifier = match path.modules() {
                    [] => Vec::from_iter(self.listed[path.spelled_by].site.module.last().cloned()),
                    modules => modules.to_vec(),
                };
            }
        });
        qualified.to_string()
    }

    /// Makes the provider's candidates available to needs, or else notes what it decorates.
    pub(super) fn file_provider(&mut self, id: ListedId) {
        let provider = &self.listed[id].provider;
        if !provider.is_decorator() {
            return (0..self.of_provider[id].len())
                .for_each(|at| self.file(self.of_provider[id][at]));
        }
        let own = self.of_provider[id]
            .first()
            .map(|&own| self.candidates[own].ty.clone());
        if let Some(target) = provider
            .options
            .decorated_trait
            .as_ref()
            .map(Ty::of_trait)
            .or(own)
        {
            let target = target.unrenamed().unwrap_or(target);
            self.decorators.push(Decorator {
                listed: id,
                family: self.types.family(&target),
                target,
            });
        }
    }

    pub(super) fn file(&mut self, id: CandidateId) {
        let Candidate {
            ty,
            type_id,
            name,
            offer,
            ..
        } = &self.candidates[id];
        let group = match (name, offer) {
            _ if !self.provider_of(id).generics.is_empty() && ty.has_param() => {
                return self
                    .generic
                    .entry(self.types.family(ty))
                    .or_default()
                    .push(id);
            }
            // An argument's bounds yield to a `bind`, which may well name that very argument.
            (Some(_), Offer::Bound(_)) => {
                return self.spare.entry(*type_id).or_default().members.push(id);
            }
            (Some(name), _) if self.is_reserved(id) => self
                .reserved
                .entry((*type_id, bare(name).to_owned()))
                .or_default(),
            _ => self.groups.entry(*type_id).or_default(),
        };
        group.members.push(id);
        self.filed.push(id);
        if let Some(declared) = ty.unrenamed() {
            self.spare
                .entry(self.types.id(&declared))
                .or_default()
                .members
                .push(id);
        }
    }
}
