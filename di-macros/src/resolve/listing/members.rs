//! What an injector lists, and which providers each entry stands for.

use crate::{
    graph::Listed,
    model::{
        Entry, Fingerprint, ListedId, PinSource, Provider, Set, SetKind, Spot, Table, Target, Ty,
    },
};
use std::{
    collections::{HashMap, HashSet},
    rc::Rc,
};

#[derive(Default)]
pub struct Listing<'a> {
    /// The injector's arguments come first, in order, and then `itself`.
    pub listed: Rc<Table<ListedId, Listed>>,
    /// Stands for the injector, which offers nothing, as the speller of its return type.
    pub itself: ListedId,
    /// That return type, with marked aliases expanded.
    pub output: Ty,
    /// These three are in listing order.
    pub effects: Vec<ListedId>,
    pub contributors: Vec<ListedId>,
    pub offered: Vec<ListedId>,
    /// The innermost first.
    pub overrides: Vec<Override<'a>>,
    pub has_broken_entry: bool,
    /// What comes of each future that something asks for as such.
    pub(super) futures: Vec<Ty>,
    pub(super) by_id: HashMap<Fingerprint, ListedId>,
    pub(super) sets: HashMap<Fingerprint, &'a Set>,
    pub(super) arguments: HashMap<&'a str, ListedId>,
}

pub struct Override<'a> {
    pub entry: &'a Entry,
    pub spot: Spot,
    /// The set that lists it.
    pub owner: Option<Fingerprint>,
    /// How many sets it is in, by the longest route, so that a set is deeper than any set that holds it.
    pub depth: usize,
}

impl<'a> Listing<'a> {
    /// Notes each set in full, for the places where only a reference to it was carried.
    pub(super) fn note_sets(&mut self, entry: &'a Entry) {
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

    pub(super) fn note_futures(&mut self, need: &Ty) {
        if !need.core().args.is_empty() {
            need.visit(&mut |ty| self.futures.extend(ty.future_output().cloned()));
        }
    }

    pub fn asks_for_future(&self, ty: &Ty) -> bool {
        let is_asked = |output: &Ty| {
            self.futures
                .iter()
                .any(|asked| asked.has_param() || output.has_param() || asked.is_named_like(output))
        };
        ty.future_output().is_some_and(is_asked)
    }

    pub(super) fn set_of(&self, entry: &'a Entry) -> Option<&'a Set> {
        match &entry.target {
            Target::Set(set) => Some(set),
            Target::Repeat(id) => self.sets.get(id).copied(),
            _ => None,
        }
    }

    pub fn argument(&self, name: &str) -> Option<ListedId> {
        self.arguments.get(name).copied()
    }

    /// Every provider that the entry stands for.
    pub fn members(&self, entry: &'a Entry) -> impl Iterator<Item = ListedId> {
        let (mut seen, mut pending) = (HashSet::new(), vec![entry]);
        let each = std::iter::from_fn(move || {
            let entry = pending.pop()?;
            if let Some(set) = self
                .set_of(entry)
                .filter(|set| set.kind == SetKind::Methods || seen.insert(set.id))
            {
                pending.extend(picked(entry, set).into_iter().rev());
            }
            Some(match &entry.target {
                Target::Provider(provider) => {
                    let aliases =
                        (0..provider.options.aliases.len()).map(|at| alias_id(provider, at));
                    [provider.id]
                        .into_iter()
                        .chain(aliases)
                        .filter_map(|id| self.by_id.get(&id).copied())
                        .collect()
                }
                Target::Argument(name) => Vec::from_iter(self.argument(name)),
                _ => Vec::new(),
            })
        });
        each.flatten()
    }
}

/// The identity of the entry that one of a provider's `alias` options stands for.
pub(super) fn alias_id(owner: &Provider, position: usize) -> Fingerprint {
    owner.id.with("alias").with_number(position)
}

pub(super) fn method_name(entry: &Entry) -> Option<&str> {
    let Target::Provider(provider) = &entry.target else {
        return None;
    };
    provider.name.rsplit_once("::").map(|(_, method)| method)
}

/// The members that `entry` picks from its set.
pub(super) fn picked<'a>(entry: &Entry, set: &'a Set) -> Vec<&'a Entry> {
    let is_picked = |member: &&Entry| match &entry.method {
        Some(method) => method_name(member) == Some(method),
        None => {
            !entry.modifiers.takes_fields
                || (set.kind == SetKind::Methods && member.modifiers.takes_fields)
        }
    };
    set.entries.iter().filter(is_picked).collect()
}
