//! What an entry inherits from the sets around it.

use crate::carry::names;
use crate::graph::{Callee, Listed, Neighbours, Site, named_part};
use crate::model::{
    Entry, Fingerprint, Handle, Home, Key, Kind, ListedId, Modifiers, Param, Provider, Reach, Set,
    SetKind, Spot,
};

/// The list that an entry stands in.
#[derive(Clone, Default)]
pub struct Nest {
    pub site: Site,
    krate: Fingerprint,
    callee: Callee,
    /// The innermost set, `impl` blocks aside, and its label.
    pub set: Option<(Fingerprint, String)>,
    /// The kind of the innermost set, which may be an `impl` block.
    kind: Option<SetKind>,
    pub inherited: Modifiers,
    /// The injector's entry.
    root: Option<Spot>,
    is_foreign: bool,
    /// Some set so far is not private, so the injector may not see all that it sees.
    is_shared: bool,
    pub is_pin_source: bool,
}

impl Nest {
    pub fn of_injector(home: &Home) -> Self {
        let mut nest = Self::default();
        (nest.site.file, nest.krate) = (home.file.clone(), home.krate);
        nest
    }

    /// rustc cannot point into another crate, so there it is the injector's entry.
    pub fn spot(&self, own: Spot) -> Spot {
        self.root.filter(|_| self.is_foreign).unwrap_or(own)
    }

    fn callee(&self, entry: &Entry) -> Callee {
        match &entry.handle {
            Handle::Written(written) => Callee {
                written: Some(*written),
                ..Callee::default()
            },
            Handle::Member(member) => Callee {
                route: [&self.callee.route[..], member].concat(),
                ..self.callee
            },
        }
    }

    /// The nest of the members of `set`, which `entry` lists here.
    pub fn inside(&self, entry: &Entry, set: &Set) -> Self {
        let is_methods = set.kind == SetKind::Methods;
        let module = match set.kind {
            SetKind::Module => &entry.path,
            _ => entry.parent(),
        };
        let mut inner = Self {
            site: self.site.of_item(module, &set.home),
            callee: Callee {
                is_alias: is_methods && self.kind.is_some(),
                ..self.callee(entry)
            },
            set: self.set.clone(),
            kind: Some(set.kind),
            inherited: self.inherited.and(entry.modifiers),
            root: self.root.or(Some(entry.spot)),
            is_foreign: self.is_foreign || set.home.krate != self.krate,
            is_shared: self.is_shared || set.reach != Reach::Module,
            ..*self
        };
        if set.kind == SetKind::BesideModule && self.kind.is_none() {
            inner.callee.beside = Some(set.id);
        }
        if !is_methods {
            inner.site.sets.push(set.id);
            inner.site.aliases.push(set.name.clone());
            inner.set = Some((set.id, named_part(&entry.path).join("::")));
        }
        inner
    }

    pub fn is_in_set(&self) -> bool {
        self.kind.is_some()
    }

    /// `provider`, as `entry` lists it here.
    pub fn listed(&self, entry: &Entry, provider: &Provider, id: ListedId) -> Listed {
        let (site, spot) = (
            self.site.of_item(entry.parent(), &provider.home),
            self.spot(entry.spot),
        );
        let mut listed = Listed::new(provider, id, self.label(entry, provider, &site), site, spot);
        listed.root = self.root.unwrap_or(entry.spot);
        listed.set = self.set.as_ref().map(|(_, label)| label.clone());
        listed.is_foreign = provider.home.krate != self.krate;
        let mut needed_reach = Reach::Crate;
        if listed.is_foreign {
            needed_reach = Reach::Everywhere;
            listed.provider.spot = spot;
            for param in &mut listed.provider.params {
                param.spot = spot;
            }
        }
        listed.callee = self.callee(entry);
        listed.neighbours = self.neighbours(entry, provider, &listed.callee);
        listed.callee.is_alias |=
            self.kind.is_some_and(|kind| kind != SetKind::Module) || listed.callee.route.len() > 1;
        let is_visible = !self.is_shared || provider.reach >= needed_reach;
        listed.is_in_sight = is_visible || (!listed.is_foreign && listed.site.module.is_empty());
        if provider.kind == Kind::Function
            && !is_visible
            && let Handle::Member(member) = &entry.handle
        {
            let own = match &member[..] {
                [first, own @ ..] if names::is_set_module(first) => own,
                own => own,
            };
            let route = &mut listed.callee.route;
            route.truncate(route.len() - own.len());
            route.push(names::wrapper(&own.join("__")));
            route.push(provider.name.clone());
        }
        listed
    }

    fn label(&self, entry: &Entry, provider: &Provider, site: &Site) -> String {
        let written = || named_part(&entry.path).join("::");
        match (entry.path.last(), site.last_module()) {
            (None, _) if provider.kind == Kind::Fields => format!("fields {}", provider.name),
            (None, _) => provider.name.clone(),
            _ if provider.kind == Kind::Fields => format!("fields {}", written()),
            _ if !self.is_in_set() => written(),
            (Some(name), "") => name.clone(),
            (Some(name), module) => format!("{module}::{name}"),
        }
    }

    fn neighbours(
        &self,
        entry: &Entry,
        provider: &Provider,
        callee: &Callee,
    ) -> Option<Neighbours> {
        let has_alias = |param: &Param| provider.aliased_option(param).is_some();
        let has_key = matches!(provider.options.key, Some(Key::Path(_)));
        if !provider.checks_traits() && !has_key && !provider.params.iter().any(has_alias) {
            return None;
        }
        // An import brings the provider alone, and so does a set's alias for a type from elsewhere.
        let is_alone = if entry.parent().is_empty() {
            provider.home.file != self.site.file
        } else {
            provider.is_struct() && self.is_in_set()
        };
        // A method's route ends in its type, and then its own name.
        let own = if provider.kind == Kind::Method { 2 } else { 1 };
        (!is_alone).then(|| match callee.route.len().checked_sub(own) {
            Some(module) => Neighbours::Below(callee.route[..module].to_vec()),
            None => Neighbours::Beside,
        })
    }
}
