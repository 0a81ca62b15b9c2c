//! Flattens an injector's entries into providers, each once, with the roles that it was listed in.

mod pins;
mod walk;

use super::site::Site;
use crate::{
    diagnostics::{Diagnostic, Spot},
    lean::{HashMap, HashSet, LeanCollect, LeanExtend},
    model::{
        Entry, Head, Id, Injector, Kind, Modifiers, PinSource, Provider, Set, SetKind, Target, Ty,
    },
};
use std::rc::Rc;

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
    /// Where the hidden items beside it should be in reach.
    pub neighbours: Option<Neighbours>,
    pub site: Site,
    /// The entry that names it, if that is in this crate.
    pub entry: Spot,
    /// The injector's entry that it came through.
    pub root: Spot,
    pub is_foreign: bool,
    /// The injector can see the provider itself, and so the types in its signature.
    pub is_in_sight: bool,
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
pub enum Neighbours {
    /// In the module that the injector's entry names it in.
    Beside,
    /// By this route below that entry.
    Below(Vec<String>),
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
            visited: HashSet::default(),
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
            let depth = *catalog.set_depths.or_insert(*set, 1);
            for member in members {
                let known = catalog.set_depths.or_default(*member);
                *known = (*known).max(depth + 1);
            }
        }
        catalog.listed = Rc::new(walk.listed);
        Ok(catalog)
    }

    fn note_sets(&mut self, entry: &'a Entry) {
        if let Target::Set(set) = &entry.target {
            self.sets.or_insert(set.id, set);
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
        let (mut members, mut seen, mut pending) = (Vec::new(), HashSet::default(), vec![entry]);
        while let Some(entry) = pending.pop() {
            match (&entry.target, self.set_of(entry)) {
                (Target::Provider(provider), _) => members.extend(self.by_id.get(&provider.id)),
                (Target::Argument(name), _) => members.extend(self.arguments.get(name.as_str())),
                (_, Some(set)) if set.kind == SetKind::Methods || seen.insert(set.id) => {
                    pending.lean_extend(selected(entry, set).into_iter().rev())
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
    set.entries.iter().filter(is_picked).lean_collect()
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
        for ty in provider.types_mut() {
            stamp(ty, id);
        }
        let (callee, pins) = Default::default();
        Self {
            provider,
            label,
            set: None,
            callee,
            neighbours: None,
            site,
            entry,
            root,
            is_foreign: false,
            is_in_sight: true,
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
