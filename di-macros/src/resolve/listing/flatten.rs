//! Walks the tree of entries, and lists each provider that it reaches.

use super::{
    members::{Listing, Override, method_name, picked},
    nest::Nest,
    pins,
};
use crate::{
    errors::{Composition, Diagnostic, Limit},
    graph::{Listed, Pin, Pinned},
    model::{
        self, Entry, Fingerprint, Injector, Kind, ListedId, Modifiers, PinSource, Provider, Set,
        SetKind, Spot, Table, Target, Ty,
    },
};
use std::{
    collections::{HashMap, HashSet},
    rc::Rc,
};

struct Flattener<'a, 'e> {
    listing: Listing<'a>,
    listed: Table<ListedId, Listed>,
    visited: HashSet<(Fingerprint, Modifiers)>,
    /// Each set after all that it holds, with those.
    finished: Vec<(Fingerprint, Vec<Fingerprint>)>,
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
        errors,
    };
    flattener.add_signature(injector, &nest);
    let given = flattener.listed.len();
    flattener.listing.note_futures(&injector.output);
    injector
        .entries
        .iter()
        .for_each(|entry| flattener.listing.survey(entry));
    for entry in &injector.entries {
        flattener.entry(entry, &nest);
    }
    let Flattener {
        mut listing,
        listed,
        finished,
        ..
    } = flattener;
    if listed.len() - given > Limit::PROVIDERS {
        errors.push(
            Limit::Providers {
                injector: injector.name.clone(),
            }
            .at(injector.name_spot),
        );
        return None;
    }
    let depths = set_depths(&finished);
    for listed in &mut listing.overrides {
        listed.depth = listed.owner.map_or(0, |set| depths[&set]);
    }
    listing
        .overrides
        .sort_by_key(|listed| std::cmp::Reverse(listed.depth));
    Some(Listing {
        listed: Rc::new(listed),
        ..listing
    })
}

fn set_depths(finished: &[(Fingerprint, Vec<Fingerprint>)]) -> HashMap<Fingerprint, usize> {
    let mut depths = HashMap::new();
    for (set, members) in finished.iter().rev() {
        let depth = *depths.entry(*set).or_insert(1);
        for member in members {
            let known = depths.entry(*member).or_default();
            *known = (depth + 1).max(*known);
        }
    }
    depths
}

impl<'a> Flattener<'a, '_> {
    fn add_signature(&mut self, injector: &'a Injector, nest: &Nest) {
        let mut add = |provider: &Provider| {
            let listed = Listed::new(
                provider,
                self.listed.next_id(),
                provider.name.clone(),
                nest.site.clone(),
                provider.spot,
            );
            self.listed.push(listed)
        };
        for (position, argument) in injector.arguments.iter().enumerate() {
            let id = add(argument);
            self.listing.arguments.insert(&argument.name, id);
            if injector
                .cleanup_argument
                .is_none_or(|(cleanup, _)| cleanup != position)
            {
                self.listing.offered.push(id);
            }
        }
        self.listing.itself = add(&Provider::new(
            Fingerprint::default(),
            injector.name.clone(),
            Kind::Function,
            Ty::unit(),
            injector.name_spot,
        ));
        for &id in &self.listing.offered {
            self.listed[id].roles.is_offered = true;
        }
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
        if entry.modifiers.overrides
            && !self
                .listing
                .overrides
                .iter()
                .any(|known| std::ptr::eq(known.entry, entry))
        {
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
        match id {
            Some(id) => entry.pins.iter().for_each(|pin| self.pin(id, pin, nest)),
            None if (nest.is_pin_source || !entry.pins.is_empty())
                && !self.listing.has_broken_entry =>
            {
                self.fail(
                    Composition::PinOnSet {
                        label: entry.label(),
                    },
                    spot,
                );
            }
            None => {}
        }
        id
    }

    fn set(&mut self, entry: &'a Entry, set: &'a Set, outer: &Nest) -> Option<ListedId> {
        let (members, spot) = (picked(entry, set), outer.spot(entry.spot));
        if members.is_empty() && (entry.method.is_some() || entry.modifiers.takes_fields) {
            let is_explained = set
                .entries
                .iter()
                .any(|member| matches!(member.target, Target::Broken));
            return if is_explained {
                self.give_up()
            } else {
                self.fail(nothing_picked(entry, &set.entries), spot)
            };
        }
        let nest = outer.inside(entry, set);
        if set.kind == SetKind::Methods {
            let ids: Vec<_> = members
                .iter()
                .map(|member| self.entry(member, &nest))
                .collect();
            let [Some(only)] = ids[..] else { return None };
            self.listed[only].entry = spot;
            return Some(only);
        }
        if !outer.is_pin_source && self.visited.insert((set.id, nest.inherited)) {
            for member in &members {
                self.entry(member, &nest);
            }
            let held = members
                .iter()
                .filter_map(|member| self.listing.set_of(member));
            self.finished
                .push((set.id, held.map(|set| set.id).collect()));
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
            return self.fail(
                Composition::FieldsListedWhole {
                    label: entry.label(),
                },
                spot,
            );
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
        if nest.is_pin_source {
            Some(id)
        } else {
            self.give_roles(id, entry, nest)
        }
    }

    fn give_roles(&mut self, id: ListedId, entry: &Entry, nest: &Nest) -> Option<ListedId> {
        let Listed {
            provider, roles, ..
        } = &mut self.listed[id];
        let is_effect = provider
            .shape(&|ty| self.listing.asks_for_future(ty))
            .parts
            .is_empty();
        let is_invoked = is_effect
            || (provider.is_callable() && (entry.modifiers.invokes || nest.inherited.invokes));
        let is_collected = !is_effect
            && (provider.options.collects || entry.modifiers.collects || nest.inherited.collects);
        for (has_role, had_role, holders) in [
            (is_invoked, &mut roles.is_invoked, &mut self.listing.effects),
            (
                is_collected,
                &mut roles.is_collected,
                &mut self.listing.contributors,
            ),
            (
                !is_invoked && !is_collected,
                &mut roles.is_offered,
                &mut self.listing.offered,
            ),
        ] {
            if has_role && !std::mem::replace(had_role, true) {
                holders.push(id);
            }
        }
        if entry.modifiers.collects && (is_effect || provider.is_decorator()) {
            return self.fail(
                Composition::NothingToContribute {
                    label: entry.label(),
                    is_decorator: !is_effect,
                },
                nest.spot(entry.spot),
            );
        }
        Some(id)
    }

    fn pin(&mut self, id: ListedId, written: &'a model::Pin, nest: &Nest) {
        let (param, spot) = (written.param.clone(), nest.spot(written.spot));
        let mut argument = |name: &str| {
            self.listing.argument(name).or_else(|| {
                self.fail(
                    Composition::PinToRemovedArgument {
                        param: param.clone(),
                    },
                    spot,
                )
            })
        };
        let source = match &written.source {
            PinSource::Argument(name) => argument(name).map(Pinned::Provider),
            PinSource::ArgumentField(name, field) => argument(name).map(|argument| Pinned::Field {
                owner: self.listed[argument].provider.output.core().clone(),
                argument: Some(argument),
                field: field.clone(),
            }),
            PinSource::Field(owner, field) => Some(Pinned::Field {
                owner: owner.spelled_by(id),
                argument: None,
                field: field.clone(),
            }),
            PinSource::Provider(source) => {
                let mut nest = nest.clone();
                nest.is_pin_source = true;
                self.entry(source, &nest).map(Pinned::Provider)
            }
        };
        let pin = Pin {
            param,
            source: source.unwrap_or(Pinned::Broken),
            is_nested: nest.is_pin_source,
            spot,
        };
        match pins::mistake_in(&self.listed[id], &pin) {
            None => self.listed[id].pins.push(pin),
            Some(mistake) => drop(self.fail(mistake, spot)),
        }
    }
}

/// `Type::method` or `fields Type` found nothing among `members`.
fn nothing_picked(entry: &Entry, members: &[Entry]) -> Composition {
    let owner = entry.path.join("::");
    match entry.method.clone() {
        Some(method) => Composition::NoSuchMethod {
            owner,
            method,
            methods: members
                .iter()
                .filter_map(method_name)
                .map(String::from)
                .collect(),
        },
        None => Composition::FieldsOfUnmarked { owner },
    }
}
