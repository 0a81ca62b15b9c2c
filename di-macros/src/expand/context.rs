//! What stands around an item that `#[provider]` expands.

use crate::errors::Fallible;
use crate::model::{Fingerprint, Home, Kind, Provider};
use crate::parse::{Item, Scope, WrittenOptions, reach};

#[derive(Clone, Copy)]
pub struct Context<'a> {
    pub home: &'a Home,
    /// The item's own.
    pub id: Fingerprint,
    pub scope: Scope<'a>,
    /// The name under which the attribute was imported.
    pub own_name: &'a str,
    /// As the call site has it.
    pub waits_for_macros: bool,
    /// The attribute is indented, as it would be inside a function.
    pub may_be_local: bool,
}

impl Context<'_> {
    /// For the item at `position` inside this one.
    pub fn at(self, position: usize) -> Self {
        Self {
            id: self.id.with_number(position),
            ..self
        }
    }

    /// Applies the options, and resolves the names, of a provider that has been read from its item.
    pub fn complete(
        &self,
        mut provider: Provider,
        options: &WrittenOptions,
        item: &Item,
    ) -> Fallible<Provider> {
        // A method is reached through its type, or else through a wrapper on that.
        if provider.kind != Kind::Method {
            provider.reach = reach(&item.visibility);
        }
        provider.home = self.home.clone();
        provider.is_deprecated = item.attributes.has("deprecated");
        options.apply(&mut provider)?;
        self.scope.apply(&mut provider);
        options.check(&mut provider)?;
        Ok(provider)
    }
}
