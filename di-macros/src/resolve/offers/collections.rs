//! What serves a need that no candidate has the very name of: contributions, and generic providers.

use super::candidate::CandidateId;
use super::index::Offers;
use crate::errors::Limit;
use crate::graph::BodyKind;
use crate::model::{ListedId, Name, Ty, filtered};

impl Offers {
    /// The generic candidates that can be instantiated to this name.
    pub fn instantiable(&self, core: &Ty) -> Vec<CandidateId> {
        if !self.has_generics() {
            return Vec::new();
        }
        let fits = |id| self.types.fits(self.ty(id), core);
        let fitting = |family| filtered(&self.of_family(family), &fits);
        let found = fitting(self.types.family(core));
        let is_built_in = core.is_trait()
            || core.owner().is_some()
            || core.name() == "Option"
            || BodyKind::of(core).is_some();
        if found.is_empty() && !is_built_in && self.contributions(core).is_empty() {
            return fitting(self.types.any_family());
        }
        found
    }

    /// What the `alias` entry for the name `core` leads to.
    fn alias_target(&self, core: &Ty) -> Option<&Ty> {
        Some(self.provider(self.alias_for(core)?).target())
    }

    /// The names under which members are contributed to the collection: its element's, what that is an
    /// `alias` of, and what it builds if it is a `Lazy`.
    fn member_names(&self, collection: &Ty) -> Vec<Ty> {
        let (mut names, mut next) = (Vec::new(), collection.element());
        for _ in 0..Limit::REDIRECTS {
            let Some(core) = next.map(Ty::core) else {
                break;
            };
            names.append(&mut core.names());
            next = core.lazily_built().or_else(|| self.alias_target(core));
        }
        names
    }

    /// The `alias` entries through which a collection has its members.
    pub fn element_aliases(&self, collection: &Ty) -> Vec<ListedId> {
        let mut aliases = Vec::new();
        for name in &self.member_names(collection) {
            aliases.extend(self.alias_for(name));
        }
        aliases
    }

    fn unaliased(&self, ty: &Ty) -> Ty {
        let mut ty = ty.clone();
        for _ in 1..Limit::REDIRECTS {
            let Some(target) = self.alias_target(ty.core()) else {
                break;
            };
            ty = ty.form().around(target);
        }
        ty
    }

    /// The collection's element, after the `alias` entries that stand for it or for what a `Lazy` builds.
    pub fn unaliased_element(&self, collection: &Ty) -> Ty {
        let element = self.unaliased(collection.element().unwrap_or(collection));
        match element.inside("Lazy") {
            Some(built) => Ty::new(element.head.clone(), vec![self.unaliased(built)]),
            None => element,
        }
    }

    /// The type of the members that a contribution adds.
    pub fn contributed(&self, id: CandidateId) -> Ty {
        let flattens = self.provider_of(id).options.flattens;
        let held = self.ty(id).flattened().filter(|_| flattens);
        held.and_then(|held| held.core().first_name())
            .unwrap_or(self.ty(id).clone())
    }

    /// Whether the contribution has what any member of this collection needs: for a map, a key.
    pub fn can_join(&self, id: CandidateId, collection: &Ty) -> bool {
        !collection.is_map() || self.provider_of(id).options.key.is_some()
    }

    /// What the collection `core` would hold, in listing order.
    pub fn contributions(&self, core: &Ty) -> Vec<CandidateId> {
        let Some(element) = core.element() else {
            return Vec::new();
        };
        let names = self.member_names(core);
        let mut members = filtered(&self.contributors, &|id| {
            let offered = &self.contributed(id);
            let is_it = |name: &Ty| {
                let declared = |ty: &Ty| ty.unrenamed().unwrap_or(ty.clone());
                (self.types.fits(offered, name)
                    || self.types.fits(&declared(offered), &declared(name)))
                    && !self.contradict(name, offered)
            };
            self.can_join(id, core) && names.iter().any(is_it)
        });
        if !members.is_empty()
            && let Some(path) = element.core().path()
        {
            // Contributors from anywhere may import the element's type, so a module is held against one only
            // if another collection names that module for its own element. A probe checks those left out.
            let others = self.modules_of_namesakes(path);
            members = filtered(&members, &|id| {
                let is_bare = self.ty(id).path().is_some_and(|it| it.modules().is_empty());
                !is_bare || !others.contains(&self.listed_of(id).site.last_module())
            });
        }
        members
    }

    /// The other modules that collections name for an element that is called like this one.
    fn modules_of_namesakes(&self, element: &Name) -> Vec<&str> {
        let mut modules = Vec::new();
        let Some(own) = self.location(element) else {
            return modules;
        };
        for need in self.needed_types() {
            if let Some(other) = need.core().element().and_then(|it| it.core().path())
                && other.name == element.name
                && let Some(module) = self.location(other)
                && module != own
            {
                modules.push(module);
            }
        }
        modules
    }
}
