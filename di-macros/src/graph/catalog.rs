//! Flattens an injector's entries into providers, each once, with the roles that it was listed in.

use super::site::{Site, named_part};
use crate::{
    carry::names,
    diagnostics::{Diagnostic, Spot, closest, join_or},
    model::{
        Entry, Handle, Head, Id, Injector, Kind, Modifiers, Pin, PinSource, Provider, Reach, Set,
        SetKind, Target, Ty,
    },
};
use std::{
    collections::{HashMap, HashSet},
    rc::Rc,
};

const MOST_PROVIDERS: usize = 20_000;

/// The injector's arguments come first, in order.
pub type ListedId = usize;

#[derive(Clone, Debug)]
pub struct Listed {
    pub provider: Provider,
    /// Its name in errors, spans and pictures: `db::open`.
    pub label: String,
    /// The innermost set that it came through.
    pub set: Option<String>,
    pub callee: Callee,
    pub site: Site,
    /// The entry that names it, if that is in this crate.
    pub entry: Spot,
    /// The injector's entry that it came through.
    pub root: Spot,
    pub is_foreign: bool,
    /// Offered to every need, which a provider that is only pinned, invoked or collected is not.
    pub is_offered: bool,
    pub is_collected: bool,
    pub is_invoked: bool,
    pub pins: Vec<(String, Pinned, Spot)>,
}

/// The path by which an expansion calls a provider.
#[derive(Clone, Debug, Default)]
pub struct Callee {
    /// The injector's entry that the path starts from.
    pub written: usize,
    /// That entry is a set whose members are under a hidden name beside it.
    pub beside: Option<Id>,
    pub route: Vec<String>,
    /// The path ends in a type alias, which cannot stand for a tuple struct's constructor.
    pub is_alias: bool,
}

#[derive(Clone, Debug)]
pub enum Pinned {
    Provider(ListedId),
    FieldOf(ListedId, String),
    Field(Ty, String),
    Broken,
}

pub struct Override<'a> {
    pub entry: &'a Entry,
    pub spot: Spot,
    /// The set that lists it.
    pub owner: Option<Id>,
}

#[derive(Default)]
pub struct Catalog<'a> {
    pub listed: Rc<Vec<Listed>>,
    /// In listing order.
    pub effects: Vec<ListedId>,
    pub contributors: Vec<ListedId>,
    pub offered: Vec<ListedId>,
    pub overrides: Vec<Override<'a>>,
    /// By the longest route, so that a set is always deeper than any set that holds it.
    pub set_depths: HashMap<Id, usize>,
    pub has_broken_entry: bool,
    by_id: HashMap<Id, ListedId>,
    sets: HashMap<Id, &'a Set>,
    arguments: HashMap<&'a str, ListedId>,
}

/// The list that an entry stands in.
#[derive(Clone)]
struct Within {
    site: Site,
    callee: Callee,
    set: Option<(Id, String, SetKind)>,
    inherited: Modifiers,
    root: Option<Spot>,
    is_foreign: bool,
    /// Every set so far is private, so the injector sees all that they see.
    is_private: bool,
    is_pin_source: bool,
}

struct Walk<'a, 'e> {
    injector: &'a Injector,
    catalog: Catalog<'a>,
    listed: Vec<Listed>,
    visited: HashSet<(Id, Modifiers)>,
    /// Each set after all that it holds, with those.
    finished: Vec<(Id, Vec<Id>)>,
    errors: &'e mut Vec<Diagnostic>,
}

impl<'a> Catalog<'a> {
    pub fn new(
        injector: &'a Injector,
        errors: &mut Vec<Diagnostic>,
    ) -> Result<Self, Vec<Diagnostic>> {
        let site = Site {
            file: injector.home.file.clone(),
            ..Site::default()
        };
        let (callee, inherited) = Default::default();
        let within = Within {
            site,
            callee,
            set: None,
            inherited,
            root: None,
            is_foreign: false,
            is_private: true,
            is_pin_source: false,
        };
        let mut walk = Walk {
            injector,
            catalog: Self::default(),
            listed: Vec::new(),
            visited: HashSet::new(),
            finished: Vec::new(),
            errors,
        };
        walk.add_arguments(&within.site);
        injector
            .entries
            .iter()
            .for_each(|entry| walk.catalog.note_sets(entry));
        for entry in &injector.entries {
            walk.entry(entry, &within);
        }
        if walk.listed.len() > MOST_PROVIDERS + injector.arguments.len() + 1 {
            let headline = format!(
                "`{}` lists more than {MOST_PROVIDERS} providers, which is the limit",
                injector.name
            );
            return Err(vec![
                Diagnostic::new(injector.name_spot, headline)
                    .help("split it, and pass one injector's result to the next"),
            ]);
        }
        let mut catalog = walk.catalog;
        for (set, members) in walk.finished.iter().rev() {
            let depth = *catalog.set_depths.entry(*set).or_insert(1);
            for member in members {
                let known = catalog.set_depths.entry(*member).or_default();
                *known = (*known).max(depth + 1);
            }
        }
        catalog.listed = Rc::new(walk.listed);
        Ok(catalog)
    }

    fn note_sets(&mut self, entry: &'a Entry) {
        if let Target::Set(set) = &entry.target {
            self.sets.entry(set.id).or_insert(set);
            set.entries.iter().for_each(|member| self.note_sets(member));
        }
        for pin in &entry.pins {
            if let PinSource::Provider(source) = &pin.source {
                self.note_sets(source);
            }
        }
    }

    fn set_of(&self, entry: &'a Entry) -> Option<&'a Set> {
        match &entry.target {
            Target::Set(set) => Some(set),
            Target::Repeat(id) => self.sets.get(id).copied(),
            _ => None,
        }
    }

    /// Every provider that the entry stands for.
    pub fn members(&self, entry: &'a Entry) -> Vec<ListedId> {
        let (mut members, mut seen, mut pending) = (Vec::new(), HashSet::new(), vec![entry]);
        while let Some(entry) = pending.pop() {
            match (&entry.target, self.set_of(entry)) {
                (Target::Provider(provider), _) => members.extend(self.by_id.get(&provider.id)),
                (Target::Argument(name), _) => members.extend(self.arguments.get(name.as_str())),
                (_, Some(set)) if set.kind == SetKind::Methods || seen.insert(set.id) => {
                    pending.extend(selected(entry, set).into_iter().rev())
                }
                _ => {}
            }
        }
        members
    }

    /// The site of types that the injector's own signature spells.
    pub fn injector_site(injector: &Injector) -> ListedId {
        injector.arguments.len()
    }
}

fn method_name(entry: &Entry) -> Option<&str> {
    let Target::Provider(provider) = &entry.target else {
        return None;
    };
    provider.name.rsplit_once("::").map(|(_, method)| method)
}

/// The members that `entry` picks from its set.
fn selected<'a>(entry: &Entry, set: &'a Set) -> Vec<&'a Entry> {
    let is_picked = |member: &&Entry| match &entry.method {
        Some(method) => method_name(member) == Some(method),
        None => {
            !entry.modifiers.takes_fields
                || (set.kind == SetKind::Methods && member.modifiers.takes_fields)
        }
    };
    set.entries.iter().filter(is_picked).collect()
}

impl Listed {
    fn new(
        provider: &Provider,
        id: ListedId,
        label: String,
        site: Site,
        entry: Spot,
        root: Spot,
    ) -> Self {
        let mut provider = provider.clone();
        provider.types_mut().for_each(|ty| stamp(ty, id));
        let (callee, pins) = Default::default();
        Self {
            provider,
            label,
            set: None,
            callee,
            site,
            entry,
            root,
            is_foreign: false,
            is_offered: false,
            is_collected: false,
            is_invoked: false,
            pins,
        }
    }

    /// Its label in backticks, and how it came to be listed.
    pub fn described(&self) -> String {
        match (&self.provider.kind, &self.set) {
            (Kind::Argument, _) => format!("the argument `{}`", self.label),
            (_, Some(set)) => format!("`{}` (in the set `{set}`)", self.label),
            _ => format!("`{}`", self.label),
        }
    }
}

pub fn stamp(ty: &mut Ty, site: ListedId) {
    ty.visit_mut(&mut |ty| {
        if let Head::Named(path) = &mut ty.head {
            path.site = site;
        }
    });
}

impl<'a> Walk<'a, '_> {
    fn add_arguments(&mut self, site: &Site) {
        for (id, argument) in self.injector.arguments.iter().enumerate() {
            let mut listed = Listed::new(
                argument,
                id,
                argument.name.clone(),
                site.clone(),
                argument.spot,
                argument.spot,
            );
            listed.is_offered = self
                .injector
                .cleanup_argument
                .is_none_or(|(cleanup, _)| cleanup != id);
            self.catalog.offered.extend(listed.is_offered.then_some(id));
            self.catalog.arguments.insert(&argument.name, id);
            self.listed.push(listed);
        }
        // The injector itself, which offers nothing, is the site of its return type.
        let Injector {
            name, name_spot, ..
        } = self.injector;
        let itself = Provider::new(
            Id::default(),
            name.clone(),
            Kind::Alias,
            Ty::unit(),
            *name_spot,
        );
        self.listed.push(Listed::new(
            &itself,
            self.listed.len(),
            name.clone(),
            site.clone(),
            *name_spot,
            *name_spot,
        ));
    }

    fn fail(&mut self, error: Diagnostic) -> Option<ListedId> {
        self.catalog.has_broken_entry = true;
        self.errors.push(error);
        None
    }

    /// Returns the provider, if the entry stands for exactly one.
    fn entry(&mut self, entry: &'a Entry, outer: &Within) -> Option<ListedId> {
        let root = outer.root.unwrap_or(entry.spot);
        let spot = if outer.is_foreign { root } else { entry.spot };
        if entry.modifiers.overrides
            && !self
                .catalog
                .overrides
                .iter()
                .any(|known| std::ptr::eq(known.entry, entry))
        {
            self.catalog.overrides.push(Override {
                entry,
                spot,
                owner: outer.set.as_ref().map(|set| set.0),
            });
        }
        let id = match (&entry.target, self.catalog.set_of(entry)) {
            (Target::Provider(provider), _) => self.provider(entry, provider, outer, spot),
            (Target::Argument(_), _) => None,
            (_, Some(set)) => self.set(entry, set, outer, spot),
            _ => {
                self.catalog.has_broken_entry = true;
                return None;
            }
        };
        match id {
            Some(id) => entry
                .pins
                .iter()
                .for_each(|pin| self.pin(id, pin, outer, root)),
            None if (outer.is_pin_source || !entry.pins.is_empty())
                && !self.catalog.has_broken_entry =>
            {
                let headline = format!(
                    "`{}` is a set, and a pin joins one provider to another",
                    entry.label()
                );
                return self
                    .fail(Diagnostic::new(spot, headline).help(
                        "name one of its providers, as `module::provider` or `Type::method`",
                    ));
            }
            None => {}
        }
        id
    }

    fn set(
        &mut self,
        entry: &'a Entry,
        set: &'a Set,
        outer: &Within,
        spot: Spot,
    ) -> Option<ListedId> {
        let members = selected(entry, set);
        if members.is_empty() && (entry.method.is_some() || entry.modifiers.takes_fields) {
            let is_explained = set
                .entries
                .iter()
                .any(|member| matches!(member.target, Target::Broken));
            self.catalog.has_broken_entry = true;
            return if is_explained {
                None
            } else {
                self.fail(nothing_picked(
                    entry,
                    set.entries.iter().filter_map(method_name).collect(),
                    spot,
                ))
            };
        }
        let inherited = Modifiers {
            invokes: outer.inherited.invokes || entry.modifiers.invokes,
            collects: outer.inherited.collects || entry.modifiers.collects,
            ..Modifiers::default()
        };
        let is_methods = set.kind == SetKind::Methods;
        if !is_methods && (outer.is_pin_source || !self.visited.insert((set.id, inherited))) {
            return None;
        }
        let parent = &entry.path[..entry.path.len().saturating_sub(1)];
        let mut site = outer.site.of_item(
            if set.kind == SetKind::Module {
                &entry.path
            } else {
                parent
            },
            &set.home,
        );
        let mut callee = callee(entry, outer);
        if set.kind == SetKind::BesideModule && outer.set.is_none() {
            callee.beside = Some(set.id);
        }
        callee.is_alias = is_methods && outer.set.is_some();
        let mut identity = outer
            .set
            .clone()
            .map(|(id, label, _)| (id, label, set.kind));
        if !is_methods {
            site.sets.push(set.id);
            site.aliases.push(set.name.clone());
            identity = Some((set.id, named_part(&entry.path).join("::"), set.kind));
        }
        let within = Within {
            site,
            callee,
            set: identity.or_else(|| Some((set.id, String::new(), set.kind))),
            inherited,
            root: Some(outer.root.unwrap_or(entry.spot)),
            is_foreign: outer.is_foreign || set.home.krate != self.injector.home.krate,
            is_private: outer.is_private && set.reach == Reach::Module,
            is_pin_source: outer.is_pin_source,
        };
        let ids: Vec<Option<ListedId>> = members
            .iter()
            .map(|member| self.entry(member, &within))
            .collect();
        if !is_methods {
            let held = members
                .iter()
                .filter_map(|member| self.catalog.set_of(member))
                .map(|set| set.id);
            self.finished.push((set.id, held.collect()));
            return None;
        }
        let id = ids.first().copied().flatten().filter(|_| ids.len() == 1)?;
        self.listed[id].entry = spot;
        Some(id)
    }

    fn provider(
        &mut self,
        entry: &'a Entry,
        provider: &'a Provider,
        outer: &Within,
        spot: Spot,
    ) -> Option<ListedId> {
        if entry.method.is_some() || (entry.modifiers.takes_fields && provider.kind != Kind::Fields)
        {
            return self.fail(nothing_picked(entry, Vec::new(), spot));
        }
        if provider.kind == Kind::Fields && !entry.modifiers.takes_fields && !entry.path.is_empty()
        {
            let label = entry.label();
            return self.fail(Diagnostic::new(spot, format!("`{label}` is marked `#[provider(fields)]`: it provides its fields, not itself")).help(format!("write `fields {label}`")));
        }
        let next = self.listed.len();
        let id = *self.catalog.by_id.entry(provider.id).or_insert(next);
        if id == next {
            self.listed.push(self.list(entry, provider, outer, spot));
        }
        if outer.is_pin_source {
            return Some(id);
        }
        let listed = &mut self.listed[id];
        let is_callable = provider.is_function() || provider.is_struct();
        let is_effect = provider.shape(&|_| false).parts.is_empty();
        let is_invoked =
            is_effect || (is_callable && (entry.modifiers.invokes || outer.inherited.invokes));
        let is_collected = !is_effect
            && (provider.options.collects || entry.modifiers.collects || outer.inherited.collects);
        for (is_role, flag, order) in [
            (
                is_invoked,
                &mut listed.is_invoked,
                &mut self.catalog.effects,
            ),
            (
                is_collected,
                &mut listed.is_collected,
                &mut self.catalog.contributors,
            ),
            (
                !is_invoked && !is_collected,
                &mut listed.is_offered,
                &mut self.catalog.offered,
            ),
        ] {
            if is_role && !std::mem::replace(flag, true) {
                order.push(id);
            }
        }
        if entry.modifiers.collects && (is_effect || provider.options.decorates.is_some()) {
            let what = if is_effect {
                "returns no value"
            } else {
                "is a decorator"
            };
            return self.fail(
                Diagnostic::new(
                    spot,
                    format!(
                        "`{}` {what}, so it has nothing to contribute",
                        entry.label()
                    ),
                )
                .help("remove `collect`"),
            );
        }
        Some(id)
    }

    fn list(&self, entry: &Entry, provider: &Provider, outer: &Within, spot: Spot) -> Listed {
        let parent = &entry.path[..entry.path.len().saturating_sub(1)];
        let site = outer.site.of_item(parent, &provider.home);
        let label = match (entry.path.last(), site.last_module()) {
            (None, _) if provider.kind == Kind::Fields && entry.modifiers.takes_fields => {
                format!("fields {}", provider.name)
            }
            (None, _) => provider.name.clone(),
            (Some(_), _) if outer.set.is_none() || provider.kind == Kind::Fields => {
                format!(
                    "{}{}",
                    if provider.kind == Kind::Fields {
                        "fields "
                    } else {
                        ""
                    },
                    named_part(&entry.path).join("::")
                )
            }
            (Some(name), "") => name.clone(),
            (Some(name), module) => format!("{module}::{name}"),
        };
        let root = outer.root.unwrap_or(entry.spot);
        let mut listed = Listed::new(provider, self.listed.len(), label, site, spot, root);
        listed.set = outer
            .set
            .as_ref()
            .map(|(_, label, _)| label.clone())
            .filter(|label| !label.is_empty());
        listed.is_foreign = provider.home.krate != self.injector.home.krate;
        if listed.is_foreign {
            listed.provider.spot = spot;
            listed
                .provider
                .params
                .iter_mut()
                .for_each(|param| param.spot = spot);
        }
        listed.callee = callee(entry, outer);
        listed.callee.is_alias |= outer
            .set
            .as_ref()
            .is_some_and(|set| set.2 != SetKind::Module)
            || listed.callee.route.len() > 1;
        let is_visible = outer.is_private
            || provider.reach
                >= if listed.is_foreign {
                    Reach::Everywhere
                } else {
                    Reach::Crate
                };
        if let (Kind::Function, false, Handle::Member(member)) =
            (&provider.kind, is_visible, &entry.handle)
        {
            let own = member
                .iter()
                .skip_while(|segment| segment.starts_with("__di_"))
                .count();
            let route = &mut listed.callee.route;
            let name = route.split_off(route.len() - own).join("__");
            route.extend([names::wrapper(&name), names::WRAPPER_CALL.into()]);
        }
        listed
    }

    fn pin(&mut self, id: ListedId, pin: &'a Pin, outer: &Within, root: Spot) {
        let spot = if outer.is_foreign { root } else { pin.spot };
        let argument = |name: &String| self.catalog.arguments.get(name.as_str()).copied();
        let source = match &pin.source {
            PinSource::Argument(name) => argument(name).map(Pinned::Provider),
            PinSource::ArgumentField(name, field) => {
                argument(name).map(|id| Pinned::FieldOf(id, field.clone()))
            }
            PinSource::Field(owner, field) => {
                let mut owner = owner.clone();
                stamp(&mut owner, id);
                Some(Pinned::Field(owner, field.clone()))
            }
            PinSource::Provider(source) => self
                .entry(
                    source,
                    &Within {
                        is_pin_source: true,
                        ..outer.clone()
                    },
                )
                .map(Pinned::Provider),
        };
        let source = source.unwrap_or_else(|| {
            if !matches!(pin.source, PinSource::Provider(_)) {
                self.fail(
                    Diagnostic::new(
                        spot,
                        format!(
                            "`{}` is pinned to an argument that `#[cfg]` removes",
                            pin.param
                        ),
                    )
                    .help("put the entry under the same `#[cfg]`"),
                );
            }
            Pinned::Broken
        });
        let listed = &self.listed[id];
        let names: Vec<&str> = listed
            .provider
            .params
            .iter()
            .map(|param| param.name.as_str())
            .filter(|name| !name.is_empty())
            .collect();
        let (label, what) = (
            &listed.label,
            if listed.provider.is_struct() {
                "field"
            } else {
                "parameter"
            },
        );
        let error = if listed.provider.kind == Kind::Fields {
            Diagnostic::new(spot, format!("`{label}` has no parameters to pin"))
                .help("remove the pin")
        } else if !names.contains(&pin.param.as_str()) {
            let help = match closest(&pin.param, names.iter().copied()) {
                Some(near) => format!("did you mean `{near}`?"),
                None if names.is_empty() => "remove the pin".into(),
                None => format!("pin {}", join_or(&names)),
            };
            Diagnostic::new(
                spot,
                format!("`{label}` has no injected {what} `{}`", pin.param),
            )
            .help(help)
        } else if listed.provider.options.decorates.as_ref() == Some(&pin.param) {
            Diagnostic::new(
                spot,
                format!(
                    "`{}` takes what `{label}` decorates, so it cannot be pinned",
                    pin.param
                ),
            )
            .help("remove the pin, or `decorate`")
        } else if listed
            .pins
            .iter()
            .any(|(param, known, _)| *param == pin.param && !known.is_same(&source))
        {
            Diagnostic::new(
                spot,
                format!(
                    "the {what} `{}` of `{label}` is pinned to two sources",
                    pin.param
                ),
            )
            .help("remove one pin: a provider is called once, however often it is listed")
        } else {
            return self.listed[id].pins.push((pin.param.clone(), source, spot));
        };
        self.fail(error);
    }
}

impl Pinned {
    fn is_same(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Provider(ours), Self::Provider(theirs)) => ours == theirs,
            (Self::FieldOf(ours, field), Self::FieldOf(theirs, other)) => {
                (ours, field) == (theirs, other)
            }
            (Self::Field(ours, field), Self::Field(theirs, other)) => {
                ours.key() == theirs.key() && field == other
            }
            _ => matches!(self, Self::Broken) || matches!(other, Self::Broken),
        }
    }
}

fn callee(entry: &Entry, outer: &Within) -> Callee {
    match &entry.handle {
        Handle::Written(written) => Callee {
            written: *written,
            ..Callee::default()
        },
        Handle::Member(member) => Callee {
            route: [&outer.callee.route[..], member].concat(),
            ..outer.callee
        },
    }
}

/// `Type::method` or `fields Type` found nothing.
fn nothing_picked(entry: &Entry, methods: Vec<&str>, spot: Spot) -> Diagnostic {
    let owner = entry.path.join("::");
    let Some(method) = &entry.method else {
        return Diagnostic::new(
            spot,
            format!("`{owner}` is not marked `#[provider(fields)]`"),
        )
        .help(format!(
            "mark it so, or list the fields here: `fields {owner} {{ name: Type, … }}`"
        ));
    };
    let help = match closest(method, methods) {
        Some(near) => format!("did you mean `{owner}::{near}`?"),
        None => "write `#[provider]` above the method and above its `impl` block; a block with `set = name` is listed as `name`".into(),
    };
    Diagnostic::new(spot, format!("`{owner}` has no provider `{method}`")).help(help)
}
