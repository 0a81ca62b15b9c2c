//! What stands around an item that `#[provider]` expands.

use crate::{
    errors::Fallible,
    model::{AliasGenerics, Fingerprint, Home, Provider, Reach},
    parse::{Scope, WrittenOptions},
};

#[derive(Clone, Copy)]
pub struct Context<'a> {
    pub home: &'a Home,
    /// The item's own.
    pub id: Fingerprint,
    pub scope: Scope<'a>,
    /// The name under which the attribute was imported.
    pub own_name: &'a str,
}

impl Context<'_> {
    /// For the item at `position` inside this one.
    pub fn at(self, position: usize) -> Self {
        Self {
            id: self.id.with_number(position),
            ..self
        }
    }

    pub fn home_with(&self, alias: AliasGenerics) -> Home {
        Home {
            alias,
            ..self.home.clone()
        }
    }

    /// Applies the options, and resolves the names, of a provider that has been read from its item.
    pub fn complete(
        &self,
        mut provider: Provider,
        options: &WrittenOptions,
        reach: Reach,
    ) -> Fallible<Provider> {
        (provider.reach, provider.home) = (reach, self.home.clone());
        options.apply(&mut provider)?;
        self.scope.apply(&mut provider);
        options.check(&mut provider)?;
        Ok(provider)
    }
}
