//! The injector's scope, and one for each factory: there, its arguments change what matches.

use super::offers::Offers;
use super::recipe::{RecipeId, ScopeId};
use super::types::TypeId;
use crate::graph::BodyKind;
use crate::model::{Table, Ty};
use std::collections::HashSet;

#[derive(Default)]
pub struct Scope {
    pub parent: Option<ScopeId>,
    pub depth: usize,
    pub arguments: Vec<Ty>,
    /// The recipe whose outputs are those.
    pub given: RecipeId,
    /// The providers of what the factory creates.
    pub roots: Vec<RecipeId>,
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
        let (mut all, mut shadowable) = (Table::default(), HashSet::new());
        all.push(Scope::default());
        for need in offers.needed_types() {
            need.visit(&mut |ty| {
                if ty.args.len() != 2 || !BodyKind::of(ty).is_some_and(BodyKind::is_factory) {
                    return;
                }
                for argument in &ty.factory_arguments().0 {
                    for name in &argument.core().names() {
                        shadowable.insert(offers.types.family(name));
                    }
                }
            });
        }
        Self { all, shadowable }
    }

    /// The innermost scope, from `scope` outwards, whose factory creates what `recipe` provides.
    pub fn rooted_in(&self, recipe: RecipeId, mut scope: ScopeId) -> Option<ScopeId> {
        while scope.is_outermost() || !self.all[scope].roots.contains(&recipe) {
            scope = self.all[scope].parent?;
        }
        Some(scope)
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
        let fits = |name: &Ty| offers.types.are_same(name, core) && !offers.contradict(core, name);
        let (scope, mut positions) = (&self.all[scope], Vec::new());
        for (at, argument) in scope.arguments.iter().enumerate() {
            if argument.core().names().iter().any(fits) {
                positions.push(at);
            }
        }
        if positions.is_empty() {
            return self.arguments_named(offers, scope.parent?, core);
        }
        Some((scope.given, positions))
    }
}
