//! Walks the tree of entries, and lists each provider that it reaches.

use super::aliases::expand_aliases;
use super::members::{Listing, Override, alias_id, method_name, picked};
use super::nest::Nest;
use super::pins::{Wish, settle_pins};
use super::roles::{Mention, give_roles};
use crate::errors::{Composition, Diagnostic, Limit};
use crate::graph::{Callee, Listed, Pin, Pinned};
use crate::model::{
    self, Entry, Fingerprint, Injector, Kind, ListedId, Modifiers, Param, PinSource, Provider, Set,
    SetKind, Spot, Table, Target, Ty,
};
use std::collections::{HashMap, HashSet};
use std::rc::Rc;

struct Flattener<'a, 'e> {
    listing: Listing<'a>,
    listed: Table<ListedId, Listed>,
    visited: HashSet<(Fingerprint, Modifiers)>,
    /// Each set after all that it holds, with those.
    finished: Vec<(Fingerprint, Vec<Fingerprint>)>,
    /// Roles and pins are settled once marked aliases are expanded.
    mentions: Vec<Mention<'a>>,
    wishes: Vec<(ListedId, Wish)>,
    errors: &'e mut Vec<Diagnostic>,
}

/// `None` if there are too many.
pub fn list<'a>(injector: &'a Injector, errors: &mut Vec<Diagnostic>) -> Option<Listing<'a>> {
    let nest = Nest::of_injector(&injector.home);
    let mut flattener = Flattener {
        listing: Listing::default(),
        listed: Table::default(),
        visited: HashSet::new(),
        finished: Vec::new(),
        mentions: Vec::new(),
        wishes: Vec::new(),
        errors,
    };
    flattener.add_signature(injector, &nest);
    let given = flattener.listed.len();
    for entry in &injector.entries {
        flattener.listing.note_sets(entry);
    }
    for entry in &injector.entries {
        flattener.entry(entry, &nest);
    }
    let (mut listing, mut listed) = (flattener.listing, flattener.listed);
    let (mut wishes, errors) = (flattener.wishes, flattener.errors);
    if listed.len() - given > Limit::PROVIDERS {
        errors.push(Limit::Providers(injector.name.clone()).at(injector.name_spot));
        return None;
    }
    let (known, spot) = (errors.len(), injector.output_spot);
    listing.output = injector.output.spelled_by(listing.itself);
    expand_aliases(&mut listed, &mut listing.output, &mut wishes, spot, errors);
    give_roles(&mut listing, &mut listed, &flattener.mentions, errors);
    settle_pins(&mut listed, &wishes, errors);
    listing.has_broken_entry |= errors.len() > known;
    listing.listed = Rc::new(listed);
    listing.overrides = innermost_first(&listing.overrides, &flattener.finished);
    Some(listing)
}

/// Gives each override its depth. `finished` has each set after all that it holds, with those.
fn innermost_first<'a>(
    overrides: &[Override<'a>],
    finished: &[(Fingerprint, Vec<Fingerprint>)],
) -> Vec<Override<'a>> {
    let (mut depths, mut ordered) = (HashMap::new(), Vec::<Override>::new());
    for (set, members) in finished.iter().rev() {
        let depth = *depths.entry(*set).or_insert(1);
        for member in members {
            let known = depths.entry(*member).or_insert(0);
            *known = (depth + 1).max(*known);
        }
    }
    for &listed in overrides {
        let depth = listed.owner.map_or(0, |set| depths[&set]);
        let at = ordered.partition_point(|earlier| earlier.depth >= depth);
        ordered.insert(at, Override { depth, ..listed });
    }
    ordered
}

impl<'a> Flattener<'a, '_> {
    fn add_signature(&mut self, injector: &'a Injector, nest: &Nest) {
        let mut add = |provider: &Provider, is_offered| {
            let (id, label) = (self.listed.next_id(), provider.name.clone());
            let mut listed = Listed::new(provider, id, label, nest.site.clone(), provider.spot);
            listed.roles.is_offered = is_offered;
            self.listed.push(listed)
        };
        let cleanup = injector.cleanup_argument.map(|(at, _)| at);
        for (at, argument) in injector.arguments.iter().enumerate() {
            let id = add(argument, cleanup != Some(at));
            self.listing.arguments.push((&argument.name, id));
            if cleanup != Some(at) {
                self.listing.offered.push(id);
            }
        }
        let (id, name) = (Fingerprint::default(), injector.name.clone());
        let itself = Provider::new(id, name, Kind::Function, Ty::unit(), injector.name_spot);
        self.listing.itself = add(&itself, false);
    }

    fn fail(&mut self, mistake: Composition, spot: Spot) -> Option<ListedId> {
        self.errors.push(mistake.at(spot));
        self.give_up()
    }

    /// For a mistake that is reported.
    fn give_up(&mut self) -> Option<ListedId> {
        self.listing.has_broken_entry = true;
        None
    }

    /// Returns the provider, if the entry stands for exactly one.
    fn entry(&mut self, entry: &'a Entry, nest: &Nest) -> Option<ListedId> {
        let spot = nest.spot(entry.spot);
        let is_known = |known: &Override| std::ptr::eq(known.entry, entry);
        if entry.modifiers.overrides && !self.listing.overrides.iter().any(is_known) {
            let owner = nest.set.as_ref().map(|&(set, _)| set);
            self.listing.overrides.push(Override {
                entry,
                spot,
                owner,
                depth: 0,
            });
        }
        let id = match (&entry.target, self.listing.set_of(entry)) {
            (Target::Provider(provider), _) => self.provider(entry, provider, nest),
            (Target::Argument(_), _) => None,
            (_, Some(set)) => self.set(entry, set, nest),
            _ => self.give_up(),
        };
        if let Some(id) = id {
            for pin in &entry.pins {
                let wish = self.pin(id, pin, nest);
                self.wishes.push((id, wish));
            }
        } else if (nest.is_pin_source || !entry.pins.is_empty()) && !self.listing.has_broken_entry {
            self.fail(Composition::PinOnSet(entry.label()), spot);
        }
        id
    }

    fn set(&mut self, entry: &'a Entry, set: &'a Set, outer: &Nest) -> Option<ListedId> {
        let (members, spot) = (picked(entry, set), outer.spot(entry.spot));
        if members.is_empty() && (entry.method.is_some() || entry.modifiers.takes_fields) {
            let is_broken = |member: &Entry| matches!(member.target, Target::Broken);
            if set.entries.iter().any(is_broken) {
                return self.give_up();
            }
            return self.fail(nothing_picked(entry, &set.entries), spot);
        }
        let nest = outer.inside(entry, set);
        if set.kind == SetKind::Methods {
            let mut last = None;
            for member in &members {
                last = self.entry(member, &nest);
            }
            let only = last.filter(|_| members.len() == 1)?;
            self.listed[only].entry = spot;
            return Some(only);
        }
        if !outer.is_pin_source && self.visited.insert((set.id, nest.inherited)) {
            let mut held = Vec::new();
            for member in &members {
                self.entry(member, &nest);
                held.extend(self.listing.set_of(member).map(|set| set.id));
            }
            self.finished.push((set.id, held));
        }
        None
    }

    fn provider(
        &mut self,
        entry: &'a Entry,
        provider: &'a Provider,
        nest: &Nest,
    ) -> Option<ListedId> {
        let (spot, is_fields) = (nest.spot(entry.spot), provider.kind == Kind::Fields);
        if entry.method.is_some() || (entry.modifiers.takes_fields && !is_fields) {
            return self.fail(nothing_picked(entry, &[]), spot);
        }
        if is_fields && !entry.modifiers.takes_fields {
            return self.fail(Composition::FieldsListedWhole(entry.label()), spot);
        }
        let next = self.listed.next_id();
        let id = *self.listing.by_id.entry(provider.id).or_insert(next);
        if id == next {
            self.listed.push(nest.listed(entry, provider, id));
        } else if let site = &mut self.listed[id].site
            && site.sets.is_empty()
            && (nest.is_in_set() || site.module.is_empty())
        {
            // A later route may show where it lives, which an imported name does not.
            *site = nest.site.of_item(entry.parent(), &provider.home);
        }
        if !nest.is_pin_source {
            self.mention(id, entry, nest.inherited.and(entry.modifiers), nest);
            self.aliases(entry, provider, self.listed[id].provider.spot, nest);
        }
        Some(id)
    }

    fn mention(&mut self, id: ListedId, entry: &'a Entry, modifiers: Modifiers, nest: &Nest) {
        self.mentions.push(Mention {
            id,
            entry,
            modifiers,
            spot: nest.spot(entry.spot),
        });
    }

    /// Lists the `alias` entries that a provider's options stand for.
    fn aliases(&mut self, entry: &'a Entry, owner: &Provider, spot: Spot, nest: &Nest) {
        for (at, (name, target)) in owner.options.aliases.iter().enumerate() {
            let (id, identity) = (self.listed.next_id(), alias_id(owner, at));
            if *self.listing.by_id.entry(identity).or_insert(id) == id {
                let label = format!("alias {name} = {target}");
                let mut alias = Provider::new(identity, label, Kind::Alias, name.clone(), spot);
                alias.params.push(Param::new("", target.clone(), spot));
                alias.home = owner.home.clone();
                let mut listed = nest.listed(entry, &alias, id);
                (listed.label, listed.callee) = (alias.name, Callee::default());
                self.listed.push(listed);
                self.mention(id, entry, Modifiers::default(), nest);
            }
        }
    }

    /// Equal literals for one parameter are one source.
    fn first_like(&mut self, source: ListedId, taker: ListedId, param: &str) -> ListedId {
        let literal = &self.listed[source].provider;
        if !literal.is_literal() {
            return source;
        }
        let id = self.listed[taker].provider.id;
        let id = id.with(param).with(&literal.name);
        *self.listing.by_id.entry(id).or_insert(source)
    }

    fn pin(&mut self, id: ListedId, written: &'a model::Pin, nest: &Nest) -> Wish {
        let (param, spot, mut inner) = (written.param.clone(), nest.spot(written.spot), Vec::new());
        let mut argument = |name: &str| {
            let mistake = Composition::PinToRemovedArgument(param.clone());
            self.listing
                .argument(name)
                .or_else(|| self.fail(mistake, spot))
        };
        let source = match &written.source {
            PinSource::Argument(name) => argument(name).map(Pinned::Provider),
            PinSource::ArgumentField(name, path) => argument(name).map(|argument| Pinned::Field {
                owner: self.listed[argument].provider.output.core().clone(),
                argument: Some(argument),
                path: path.clone(),
            }),
            PinSource::Field(owner, path) => Some(Pinned::Field {
                owner: owner.spelled_by(id),
                argument: None,
                path: path.clone(),
            }),
            PinSource::Provider(source) => {
                let (mut nest, known) = (nest.clone(), self.wishes.len());
                nest.is_pin_source = true;
                let source = self.entry(source, &nest);
                while self.wishes.len() > known {
                    inner.push(self.wishes.remove(known).1);
                }
                source.map(|source| Pinned::Provider(self.first_like(source, id, &param)))
            }
        };
        let pin = Pin {
            param,
            source: source.unwrap_or(Pinned::Broken),
            is_nested: nest.is_pin_source,
            spot,
        };
        Wish { pin, inner }
    }
}

/// `Type::method` or `fields Type` found nothing among `members`.
fn nothing_picked(entry: &Entry, members: &[Entry]) -> Composition {
    let owner = entry.path.join("::");
    let Some(method) = entry.method.clone() else {
        return Composition::FieldsOfUnmarked(owner);
    };
    let mut methods = Vec::new();
    for member in members {
        methods.extend(method_name(member).map(String::from));
    }
    Composition::NoSuchMethod {
        owner,
        method,
        methods,
    }
}
