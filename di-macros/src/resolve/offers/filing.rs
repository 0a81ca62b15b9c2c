//! Builds the index.

use super::{
    candidate::{Candidate, Offer, offers_of},
    index::Offers,
    overrides,
};
use crate::{
    errors::Diagnostic,
    graph::Roles,
    model::{Head, ListedId, Shape, Ty},
    resolve::listing::Listing,
};
use std::{collections::HashSet, rc::Rc};

/// What the injector's return type means, if it is named like a `Result`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum ResultReading {
    Unwrapped,
    /// It is a value that a provider returns, and is passed on as it is.
    Whole,
}

pub fn file_offers(
    listing: &Listing,
    reading: ResultReading,
    errors: &mut Vec<Diagnostic>,
) -> Offers {
    let mut offers = Offers {
        listed: Rc::clone(&listing.listed),
        ..Offers::default()
    };
    let output = listing.output.clone();
    offers.result = match reading {
        ResultReading::Whole => Shape::whole(output),
        ResultReading::Unwrapped => Shape::new(&output, output.success(), &|tuple| {
            is_only_provided_whole(&offers, tuple)
        }),
    };
    let asked = asked_for_whole(&offers);
    let is_asked_for = |ty: &Ty| {
        listing.asks_for_future(ty) || asked.iter().any(|need| offers.types.fits(ty, need))
    };
    offers.shapes = listing
        .listed
        .values()
        .iter()
        .map(|listed| listed.provider.shape(&is_asked_for))
        .collect();
    for (id, listed) in listing.listed.iter() {
        let own = offers_of(
            &listed.provider,
            &offers.shapes[id],
            offers.candidates.next_id(),
        );
        let add = |(offer, ty, name): (Offer, Ty, Option<&String>)| {
            offers.candidates.push(Candidate {
                listed: id,
                offer,
                type_id: offers.types.id(&ty),
                ty,
                name: name.cloned(),
                replaced_by: None,
            })
        };
        let own = own.into_iter().map(add).collect();
        offers.of_provider.push(own);
    }

    let overriding: HashSet<ListedId> = listing
        .overrides
        .iter()
        .flat_map(|listed| listing.members(listed.entry))
        .collect();
    let is_base = |id: &ListedId| !overriding.contains(id);
    for id in listing
        .listed
        .ids()
        .filter(|&id| !listing.listed[id].roles.is_offered)
        .filter(is_base)
    {
        file_as_spare(&mut offers, id);
    }
    for id in listing.offered.iter().copied().filter(is_base) {
        offers.file_provider(id);
    }
    for id in listing.contributors.iter().copied().filter(is_base) {
        offers.contributors.extend(&offers.of_provider[id]);
    }
    overrides::apply(&mut offers, listing, errors);
    offers
}

/// What is invoked, or contributes through a binding, can still be asked for as itself.
fn file_as_spare(offers: &mut Offers, id: ListedId) {
    let Roles {
        is_invoked,
        is_collected,
        ..
    } = offers.listed[id].roles;
    let is_bound = !offers.listed[id].provider.options.binds.is_empty();
    for &own in &offers.of_provider[id] {
        let Candidate { type_id, offer, .. } = offers.candidates[own];
        if if is_collected {
            is_bound && !matches!(offer, Offer::Bound(_))
        } else {
            is_invoked
        } {
            offers.spare.entry(type_id).or_default().members.push(own);
        }
    }
}

/// A result is a tuple of needs, but the halves of a provider's `(u8, u8)` have no names to go by.
fn is_only_provided_whole(offers: &Offers, tuple: &Ty) -> bool {
    let distinct: HashSet<_> = tuple
        .args
        .iter()
        .map(|part| offers.types.id(part.core()))
        .collect();
    let mut provided = offers
        .listed
        .values()
        .iter()
        .flat_map(|listed| listed.provider.shape(&|_| true).parts);
    distinct.len() < tuple.args.len() && provided.any(|part| offers.types.are_same(&part, tuple))
}

/// The tuples and `SomeResult<X>`s that something takes whole.
fn asked_for_whole(offers: &Offers) -> Vec<Ty> {
    let takers = offers
        .listed
        .values()
        .iter()
        .filter(|listed| !listed.provider.provides_fields());
    let needs = takers
        .flat_map(|listed| &listed.provider.params)
        .map(|param| &param.ty);
    let mut asked = Vec::new();
    for ty in needs.chain(&offers.result.parts) {
        let mut core = ty.core();
        while let Some(inner) = core.inside("Option").or_else(|| core.element()) {
            core = inner.core();
        }
        if matches!(core.head, Head::Tuple) || core.success().is_some() {
            asked.push(core.clone());
        }
    }
    asked
}
