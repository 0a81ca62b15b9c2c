//! Builds the index.

use super::candidate::{Group, bare, offers_of};
use super::index::{Decorator, Offers};
use crate::graph::Listed;
use crate::model::{Head, ListedId, Shape, Ty};
use crate::resolve::CandidateId;
use crate::resolve::listing::Listing;
use crate::resolve::types::TypeId;
use std::collections::{HashMap, HashSet};
use std::rc::Rc;

/// What the injector's return type means, if it is named like a `Result`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum ResultReading {
    Unwrapped,
    /// It is a value that a provider returns, and is passed on as it is.
    Whole,
}

/// Overrides are left out, to be applied next.
pub fn file_offers(listing: &Listing, reading: ResultReading) -> Offers {
    let listed = &listing.listed;
    let mut offers = Offers {
        listed: Rc::clone(listed),
        is_overridden: listed.with_each(false),
        ..Offers::default()
    };
    let output = &listing.output;
    let is_whole = |tuple: &Ty| is_only_provided_whole(&offers, tuple);
    offers.result = match reading {
        ResultReading::Whole => Shape::whole(output.clone()),
        ResultReading::Unwrapped => Shape::new(output, output.success(), &is_whole),
    };
    let (asked, types) = (asked_for_whole(&offers), &offers.types);
    let is_asked_for =
        |ty: &Ty| listing.asks_for_future(ty) || asked.iter().any(|need| types.fits(ty, need));
    for id in listed.ids() {
        let (provider, mut own) = (&listed[id].provider, Vec::new());
        let shape = provider.shape(&is_asked_for);
        for candidate in offers_of(id, provider, &shape, types, offers.candidates.next_id()) {
            let ty = &candidate.ty;
            offers.has_options |=
                !ty.args.is_empty() && (ty.name() == "Option" || ty.declared().name() == "Option");
            own.push(offers.candidates.push(candidate));
        }
        offers.shapes.push(shape);
        offers.of_provider.push(own);
    }
    let mut is_override = listed.with_each(false);
    for listed in &listing.overrides {
        for member in listing.members(listed.entry) {
            is_override[member] = true;
        }
    }
    for id in listed.ids() {
        if !is_override[id] && !listed[id].roles.is_offered {
            file_as_spare(&mut offers, id);
        }
    }
    for &id in &listing.offered {
        if !is_override[id] {
            offers.file_provider(id);
        }
    }
    for &id in &listing.contributors {
        if !is_override[id] {
            offers.contributors.extend(&offers.of_provider[id]);
        }
    }

    offers
}

/// What is invoked, or contributes through a binding, can still be asked for as itself.
fn file_as_spare(offers: &mut Offers, id: ListedId) {
    let Listed {
        provider, roles, ..
    } = &offers.listed[id];
    for &own in &offers.of_provider[id] {
        let candidate = &offers.candidates[own];
        let is_behind_binding = !provider.options.binds.is_empty() && !candidate.is_bound();
        let is_spare = match roles.is_collected {
            true => is_behind_binding,
            false => roles.is_invoked,
        };
        if is_spare {
            add_to(&mut offers.spare, candidate.type_id, own);
        }
    }
}

fn add_to(groups: &mut HashMap<TypeId, Group>, key: TypeId, id: CandidateId) {
    groups.entry(key).or_default().members.push(id);
}

impl Offers {
    /// Makes the provider's candidates available to needs, or else notes what it decorates.
    pub(super) fn file_provider(&mut self, id: ListedId) {
        let (provider, own) = (self.provider(id), self.of_provider[id].clone());
        let target = match (&provider.options.decorated_trait, own.first()) {
            _ if !provider.is_decorator() => return own.iter().for_each(|&own| self.file(own)),
            (Some(bound), _) => Ty::of_trait(bound).declared(),
            (None, Some(&first)) => self.ty(first).declared(),
            (None, None) => return,
        };
        self.decorators.push(Decorator {
            listed: id,
            family: self.types.family(&target),
            target,
        });
    }

    pub(super) fn file(&mut self, id: CandidateId) {
        let candidate = &self.candidates[id];
        let (ty, type_id) = (&candidate.ty, candidate.type_id);
        match &candidate.name {
            _ if !self.provider_of(id).generics.is_empty() && ty.has_param() => {
                return add_to(&mut self.generic, self.types.family(ty), id);
            }
            // An argument's bounds yield to a `bind`, which may well name that very argument.
            Some(_) if candidate.is_bound() => return add_to(&mut self.spare, type_id, id),
            Some(name) if self.is_reserved(id) => add_to(
                &mut self.reserved,
                self.types.labelled(type_id, bare(name)),
                id,
            ),
            _ => add_to(&mut self.groups, type_id, id),
        }
        self.filed.push(id);
        if let Some(declared) = ty.unrenamed() {
            add_to(&mut self.spare, self.types.id(&declared), id);
        }
    }
}

/// A result is a tuple of needs, but the halves of a provider's `(u8, u8)` have no names to go by.
fn is_only_provided_whole(offers: &Offers, tuple: &Ty) -> bool {
    let mut distinct = HashSet::new();
    let is_repeated = |part: &Ty| !distinct.insert(offers.types.id(part.core()));
    let provides_it = |listed: &Listed| {
        let parts = listed.provider.shape(&|_| true).parts;
        parts.iter().any(|part| offers.types.are_same(part, tuple))
    };
    tuple.args.iter().any(is_repeated) && offers.listed.values().iter().any(provides_it)
}

/// The tuples and `SomeResult<X>`s that something takes whole.
fn asked_for_whole(offers: &Offers) -> Vec<Ty> {
    let mut asked = Vec::new();
    let mut note = |need: &Ty| {
        let mut core = need.core();
        while !core.args.is_empty()
            && let Some(inner) = core.inside("Option").or(core.element())
        {
            core = inner.core();
        }
        if matches!(core.head, Head::Tuple) || core.success().is_some() {
            asked.push(core.clone());
        }
    };
    for Listed { provider, .. } in offers.listed.values() {
        if !provider.provides_fields() {
            for param in &provider.params {
                note(&param.ty);
            }
        }
    }
    offers.result.parts.iter().for_each(note);
    asked
}
