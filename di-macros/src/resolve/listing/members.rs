//! What an injector lists, and which providers each entry stands for.

use crate::graph::Listed;
use crate::model::{
    Entry, Fingerprint, ListedId, PinSource, Provider, Set, SetKind, Spot, Table, Target, Ty,
};
use std::collections::{HashMap, HashSet};
use std::rc::Rc;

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
    pub(super) arguments: Vec<(&'a str, ListedId)>,
}

#[derive(Clone, Copy)]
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
            for member in &set.entries {
                self.note_sets(member);
            }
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
        let Some(output) = ty.future_output() else {
            return false;
        };
        let fits =
            |asked: &Ty| asked.has_param() || output.has_param() || asked.is_named_like(output);
        self.futures.iter().any(fits)
    }

    pub(super) fn set_of(&self, entry: &'a Entry) -> Option<&'a Set> {
        match &entry.target {
            Target::Set(set) => Some(set),
            Target::Repeat(id) => self.sets.get(id).copied(),
            _ => None,
        }
    }

    pub fn argument(&self, name: &str) -> Option<ListedId> {
        Some(self.arguments.iter().find(|(own, _)| *own == name)?.1)
    }

    /// Every provider that the entry stands for.
    pub fn members(&self, entry: &'a Entry) -> Vec<ListedId> {
        let (mut members, mut seen, mut pending) = (Vec::new(), HashSet::new(), vec![entry]);
        while let Some(entry) = pending.pop() {
            match (&entry.target, self.set_of(entry)) {
                (Target::Provider(provider), _) => {
                    members.extend(self.by_id.get(&provider.id).copied());
                    for at in 0..provider.options.aliases.len() {
                        members.extend(self.by_id.get(&alias_id(provider, at)).copied());
                    }
                }
                (Target::Argument(name), _) => members.extend(self.argument(name)),
                (_, Some(set)) if set.kind == SetKind::Methods || seen.insert(set.id) => {
                    let mut inner = picked(entry, set);
                    inner.reverse();
                    pending.append(&mut inner);
                }
                _ => {}
            }
        }
        members
    }
}

/// The identity of the entry that one of a provider's `alias` options stands for.
pub(super) fn alias_id(owner: &Provider, position: usize) -> Fingerprint {
    owner.id.with("alias").with_number(position)
}

pub(super) fn method_name(entry: &Entry) -> Option<&str> {
    Some(entry.provider()?.name.rsplit_once("::")?.1)
}

/// The members that `entry` picks from its set.
pub(super) fn picked<'a>(entry: &Entry, set: &'a Set) -> Vec<&'a Entry> {
    let mut members = Vec::from_iter(&set.entries);
    if let Some(method) = &entry.method {
        members.retain(|member| method_name(member) == Some(method));
    } else if entry.modifiers.takes_fields {
        members.retain(|member| set.kind == SetKind::Methods && member.modifiers.takes_fields);
    }
    members
}
