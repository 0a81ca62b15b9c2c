//! Walks the tree of entries, and lists each provider that it reaches.

use super::{
    aliases::expand_aliases,
    members::{Listing, Override, alias_id, method_name, picked},
    nest::Nest,
    pins::{Wish, settle_pins},
    roles::{Mention, give_roles},
};
use crate::{
    errors::{Composition, Diagnostic, Limit},
    graph::{Callee, Listed, Pin, Pinned},
    model::{
        self, Entry, Fingerprint, Injector, Kind, ListedId, Modifiers, Param, PinSource, Provider,
        Set, SetKind, Spot, Table, Target, Ty,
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
    flattener.listing.output = injector.output.spelled_by(flattener.listing.itself);
    injector
        .entries
        .iter()
        .for_each(|entry| flattener.listing.note_sets(entry));
    for entry in &injector.entries {
        flattener.entry(entry, &nest);
    }
    let Flattener {
        mut listing,
        mut listed,
        finished,
        mentions,
        mut wishes,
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
    let known = errors.len();
    expand_aliases(
        &mut listed,
        &mut listing.output,
        &mut wishes,
        injector.output_spot,
        errors,
    );
    give_roles(&mut listing, &mut listed, &mentions, errors);
    settle_pins(&mut listed, &wishes, errors);
    listing.has_broken_entry |= errors.len() > known;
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
            Some(id) => {
                for pin in &entry.pins {
                    let wish = self.pin(id, pin, nest);
                    self.wishes.push((id, wish));
                }
            }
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
        if !nest.is_pin_source {
            self.mentions.push(Mention {
                id,
                entry,
                modifiers: nest.inherited.and(entry.modifiers),
                spot,
            });
            self.aliases(entry, provider, nest);
        }
        Some(id)
    }

    /// Lists the `alias` entries that a provider's options stand for.
    fn aliases(&mut self, entry: &'a Entry, owner: &Provider, nest: &Nest) {
        for (at, (name, target)) in owner.options.aliases.iter().enumerate() {
            let (id, spot) = (
                self.listed.next_id(),
                self.listed[self.listing.by_id[&owner.id]].provider.spot,
            );
            if *self.listing.by_id.entry(alias_id(owner, at)).or_insert(id) == id {
                let label = format!("alias {name} = {target}");
                let alias = Provider {
                    params: vec![Param::new("", target.clone(), spot)],
                    home: owner.home.clone(),
                    ..Provider::new(
                        alias_id(owner, at),
                        label.clone(),
                        Kind::Alias,
                        name.clone(),
                        spot,
                    )
                };
                self.listed.push(Listed {
                    label,
                    callee: Callee::default(),
                    ..nest.listed(entry, &alias, id)
                });
                self.mentions.push(Mention {
                    id,
                    entry,
                    modifiers: Modifiers::default(),
                    spot: nest.spot(entry.spot),
                });
            }
        }
    }

    /// Equal literals for one parameter are one source.
    fn first_like(&mut self, source: ListedId, taker: ListedId, param: &str) -> ListedId {
        let literal = &self.listed[source].provider;
        if !literal.is_literal() {
            return source;
        }
        let id = self.listed[taker]
            .provider
            .id
            .with(param)
            .with(&literal.name);
        *self.listing.by_id.entry(id).or_insert(source)
    }

    fn pin(&mut self, id: ListedId, written: &'a model::Pin, nest: &Nest) -> Wish {
        let (param, spot, mut inner) = (written.param.clone(), nest.spot(written.spot), Vec::new());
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
                let source = self
                    .entry(source, &nest)
                    .map(|source| self.first_like(source, id, &param));
                inner.extend(self.wishes.drain(known..).map(|(_, wish)| wish));
                source.map(Pinned::Provider)
            }
        };
        Wish {
            pin: Pin {
                param,
                source: source.unwrap_or(Pinned::Broken),
                is_nested: nest.is_pin_source,
                spot,
            },
            inner,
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
