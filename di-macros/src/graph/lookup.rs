//! Finds the candidates of a name, and tells when spellings say that two of them differ.

use super::{
    index::{Candidate, CandidateId, Group, Index, collected, head, named_key, names_of},
    site::named_part,
};
use crate::{
    lean::LeanCollect,
    model::{Bindings, Head, Id, Ty},
};

impl Index {
    /// The candidates that have exactly this name, for a parameter called `name`.
    pub fn exact(&self, core: &Ty, name: &str) -> Option<std::borrow::Cow<'_, Group>> {
        let key = core.key();
        let reserved = if core.is_primitive() && !name.is_empty() {
            self.groups.get(&named_key(&key, name))
        } else {
            None
        };
        match (self.groups.get(&key), reserved) {
            (Some(open), Some(reserved)) => Some(std::borrow::Cow::Owned(Group {
                members: [&open.members[..], &reserved.members].concat(),
                ..Group::default()
            })),
            (open, reserved) => (open.or(reserved))
                .or_else(|| self.groups.get(&core.unrenamed()?.key()))
                .or_else(|| self.spare.get(&key))
                .map(std::borrow::Cow::Borrowed),
        }
    }

    /// The generic candidates that can be instantiated to this name.
    pub fn instantiable(&self, core: &Ty) -> Vec<CandidateId> {
        if self.generic.is_empty() {
            return Vec::new();
        }
        let fitting = |head: &str| -> Vec<CandidateId> {
            let all = self.generic.get(head).into_iter().flatten().copied();
            all.filter(|&candidate| self.candidates[candidate].ty.unify(core, &mut Vec::new()))
                .lean_collect()
        };
        let found = fitting(&head(core));
        let is_built_in = core.is_trait()
            || core.head == Head::Slice
            || matches!(
                core.name(),
                "Option" | "Lazy" | "Factory" | "AsyncFactory" | "str" | "Path"
            );
        if found.is_empty() && !is_built_in && self.contributions(core).is_empty() {
            fitting("_")
        } else {
            found
        }
    }

    pub fn bindings(&self, candidate: CandidateId, core: &Ty) -> Bindings {
        let mut bindings = Vec::new();
        if !self.listed[self.candidates[candidate].listed]
            .provider
            .generics
            .is_empty()
        {
            self.candidates[candidate].ty.unify(core, &mut bindings);
        }
        bindings
    }

    /// What the collection `core` would hold, in listing order.
    pub fn contributions(&self, core: &Ty) -> Vec<CandidateId> {
        let Some((element, is_map)) = collected(core) else {
            return Vec::new();
        };
        let names = names_of(element.core());
        let fits = |&id: &CandidateId| {
            let Candidate { ty, listed, .. } = &self.candidates[id];
            (!is_map || self.listed[*listed].provider.options.key.is_some())
                && names
                    .iter()
                    .any(|name| has_name(ty, name) && !self.contradict(name, ty))
        };
        let mut members: Vec<CandidateId> = self
            .contributors
            .iter()
            .copied()
            .filter(fits)
            .lean_collect();
        // Contributors from anywhere may import the element's type, so a module is held against one only
        // if another collection names that module for its own element. A probe checks those left out.
        if let Some(module) = names
            .first()
            .and_then(Ty::path)
            .and_then(|path| self.location(path))
        {
            let elements = self
                .listed
                .iter()
                .flat_map(|listed| &listed.provider.params)
                .map(|param| &param.ty)
                .chain(&self.result.parts);
            let others = elements
                .filter_map(|ty| collected(ty.core())?.0.core().path())
                .filter(|path| path.name == names[0].name());
            let others: Vec<&String> = others
                .filter_map(|path| self.location(path))
                .filter(|other| *other != module)
                .lean_collect();
            members.retain(|&id| {
                let is_bare = self.candidates[id]
                    .ty
                    .path()
                    .is_some_and(|path| path.modules().is_empty());
                !is_bare
                    || others.iter().all(|other| {
                        *other != self.listed[self.candidates[id].listed].site.last_module()
                    })
            });
        }
        members
    }

    /// The innermost module that the user gave for a type, or that declares it.
    pub fn location<'a>(&'a self, path: &'a crate::model::Name) -> Option<&'a String> {
        named_part(path.modules()).last().or_else(|| {
            self.listed[path.site]
                .site
                .module
                .last()
                .filter(|_| path.origin.is_some())
        })
    }

    /// Whether the spellings say that two types of one name are different. If they mislead, as a
    /// re-export can, a probe finds that out.
    pub fn contradict(&self, ours: &Ty, theirs: &Ty) -> bool {
        let here = ours
            .path()
            .zip(theirs.path())
            .is_some_and(|(ours, theirs)| match (ours.origin, theirs.origin) {
                (Some(ours), Some(theirs)) => ours != theirs,
                _ => self.location(ours).zip(self.location(theirs)).is_some_and(
                    |(our_module, their_module)| {
                        let goes_by = |path: &crate::model::Name, module| {
                            path.modules().contains(module)
                                || (path.origin.is_some()
                                    && self.listed[path.site].site.goes_by(module))
                        };
                        !goes_by(ours, their_module) && !goes_by(theirs, our_module)
                    },
                ),
            });
        here || ours
            .type_args()
            .zip(theirs.type_args())
            .any(|(ours, theirs)| self.contradict(ours, theirs))
    }

    /// Where a type is declared, if all of it is in sight.
    pub fn origin(ty: &Ty) -> Option<Id> {
        if ty.is_trait() {
            ty.args.first()?.path()?.origin
        } else {
            ty.path()?.origin
        }
    }
}

/// Whether `offered` can be `needed`, as they are spelled or as they were declared.
fn has_name(offered: &Ty, needed: &Ty) -> bool {
    let declared = |ty: &Ty| ty.unrenamed().unwrap_or_else(|| ty.clone());
    offered.unify(needed, &mut Vec::new())
        || declared(offered).unify(&declared(needed), &mut Vec::new())
}
