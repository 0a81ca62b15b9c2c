//! The injector's scope, and one for each factory: there, its arguments change what matches.

use super::{
    offers::Offers,
    recipe::{RecipeId, ScopeId},
    types::TypeId,
};
use crate::{
    graph::BodyKind,
    model::{Table, Ty},
};
use std::collections::HashSet;

#[derive(Default)]
pub struct Scope {
    pub parent: Option<ScopeId>,
    pub depth: usize,
    pub arguments: Vec<Ty>,
    /// The recipe whose outputs are those.
    pub given: RecipeId,
    /// The providers of what the factory creates.
    pub roots: HashSet<RecipeId>,
    /// With several roots, one may need another through nodes that are otherwise built once.
    pub has_several_roots: bool,
}

pub struct Scopes {
    pub all: Table<ScopeId, Scope>,
    /// The families of all factories' arguments.
    shadowable: HashSet<TypeId>,
}

impl Scopes {
    pub fn new(offers: &Offers) -> Self {
        let mut shadowable = HashSet::new();
        for ty in offers.needed_types() {
            ty.visit(&mut |ty| {
                if BodyKind::of(ty).is_some_and(BodyKind::is_factory) {
                    let names = ty
                        .factory_arguments()
                        .0
                        .into_iter()
                        .flat_map(|ty| ty.core().names());
                    shadowable.extend(names.map(|name| offers.types.family(&name)));
                }
            });
        }
        Self {
            all: Table::from_iter([Scope::default()]),
            shadowable,
        }
    }

    /// `scope`, then each scope around it.
    pub fn enclosing(&self, scope: ScopeId) -> impl Iterator<Item = ScopeId> {
        std::iter::successors(Some(scope), |&scope| self.all[scope].parent)
    }

    /// The innermost scope, from `scope` outwards, whose factory creates what `recipe` provides.
    pub fn rooted_in(&self, recipe: RecipeId, scope: ScopeId) -> Option<ScopeId> {
        self.enclosing(scope)
            .find(|&scope| !scope.is_outermost() && self.all[scope].roots.contains(&recipe))
    }

    /// Whether some factory takes an argument that is named like this.
    pub fn is_argument(&self, offers: &Offers, core: &Ty) -> bool {
        !self.shadowable.is_empty() && self.shadowable.contains(&offers.types.family(core))
    }

    pub fn may_shadow(&self, offers: &Offers, core: &Ty) -> bool {
        self.is_argument(offers, core)
            || (!self.shadowable.is_empty() && self.shadowable.contains(&offers.types.any_family()))
    }

    /// The arguments of this name, of the innermost factory that has any.
    pub fn arguments_named(
        &self,
        offers: &Offers,
        scope: ScopeId,
        core: &Ty,
    ) -> Option<(RecipeId, Vec<usize>)> {
        let fits = |argument: &Ty| {
            argument
                .core()
                .names()
                .iter()
                .any(|name| offers.types.are_same(name, core) && !offers.contradict(core, name))
        };
        self.enclosing(scope)
            .map(|scope| &self.all[scope])
            .find_map(|scope| {
                let positions: Vec<usize> = (0..scope.arguments.len())
                    .filter(|&at| fits(&scope.arguments[at]))
                    .collect();
                (!positions.is_empty()).then_some((scope.given, positions))
            })
    }
}
