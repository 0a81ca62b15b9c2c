//! The scope of a factory, and the providers that each of its calls builds.

use super::{
    ScopeId, Search,
    template::{Need, Scope, Template, TemplateId, factory_arguments},
};
use crate::{
    diagnostics::Diagnostic,
    graph::{BodyKind, Supply},
    lean::LeanExtend,
};

impl Search<'_> {
    pub(super) fn enclosing(&self, scope: ScopeId) -> impl Iterator<Item = ScopeId> {
        std::iter::successors(Some(scope), |&scope| self.scopes[scope].parent)
    }

    pub(super) fn root_depth(&self, template: TemplateId, scope: ScopeId) -> Option<usize> {
        self.enclosing(scope)
            .map(|scope| &self.scopes[scope])
            .find(|scope| scope.roots.contains(&template))
            .map(|scope| scope.depth)
    }

    pub(super) fn open_scope(
        &mut self,
        parent: ScopeId,
        factory: &crate::model::Ty,
        spot: crate::diagnostics::Spot,
    ) -> ScopeId {
        let (scope, (arguments, is_tuple)) = (self.scopes.len(), factory_arguments(factory));
        let Scope {
            depth,
            shares_nothing_unseen,
            ..
        } = self.scopes[parent];
        if depth == MOST_NESTED_FACTORIES {
            let headline = format!(
                "factories are nested more than {MOST_NESTED_FACTORIES} deep here, which is the limit"
            );
            self.stop(
                Diagnostic::new(spot, headline)
                    .help("let an outer factory take the arguments of an inner one"),
            );
        }
        if let Some(borrowed) = arguments
            .iter()
            .find(|argument| argument.shows_lifetime(&|_| true))
        {
            self.report(format!("borrowed {factory}"), |_| {
                Diagnostic::new(
                    spot,
                    format!("a factory's argument holds no borrow, but `{borrowed}` does"),
                )
                .help("pass an owned value or an `Arc`")
            });
        }
        let argument_template = self
            .templates
            .add(Template::FactoryArguments { scope, spot }, false);
        self.scopes.push(Scope {
            parent: Some(parent),
            depth: depth + 1,
            arguments,
            is_tuple,
            argument_template,
            shares_nothing_unseen,
            ..Scope::default()
        });
        scope
    }

    pub(super) fn find_roots(&mut self, needs: Vec<Need>, scope: ScopeId) {
        self.is_quiet = true;
        for need in needs {
            let supply = self.supply(&need);
            self.add_roots(&supply, scope);
        }
        self.is_quiet = false;
        self.scopes[scope].shares_nothing_unseen |= self.scopes[scope].roots.len() > 1;
    }

    pub(super) fn add_roots(&mut self, supply: &Supply<TemplateId>, scope: ScopeId) {
        let mut roots = Vec::new();
        supply.each(None, &mut |leaf, _| {
            roots.lean_extend(
                (leaf.path.is_empty() && !self.is_given(leaf.source)).then_some(leaf.source),
            )
        });
        self.scopes[scope].roots.lean_extend(roots);
    }
}

const MOST_NESTED_FACTORIES: usize = 32;

impl BodyKind {
    pub(super) fn of(name: &str, arguments: usize) -> Option<Self> {
        match (name, arguments) {
            ("Lazy", 1) => Some(Self::Lazy),
            ("Factory", 1 | 2) => Some(Self::Factory),
            ("AsyncFactory", 1 | 2) => Some(Self::AsyncFactory),
            _ => None,
        }
    }
}
