//! What each provider is listed for: to be offered, to be invoked or to contribute.

use super::members::Listing;
use crate::errors::{Composition, Diagnostic};
use crate::graph::Listed;
use crate::model::{Entry, Kind, ListedId, Modifiers, Spot, Table, Ty};
use std::mem::replace;

/// One entry that names a provider.
pub struct Mention<'a> {
    pub id: ListedId,
    pub entry: &'a Entry,
    /// With those of the sets around it.
    pub modifiers: Modifiers,
    pub spot: Spot,
}

pub fn give_roles(
    listing: &mut Listing,
    listed: &mut Table<ListedId, Listed>,
    mentions: &[Mention],
    errors: &mut Vec<Diagnostic>,
) {
    let returns_future = |listed: &Listed| listed.provider.awaited().is_some();
    if listed.values().iter().any(returns_future) {
        for Listed { provider, .. } in listed.values() {
            for param in &provider.params {
                listing.note_futures(&param.ty);
            }
            for param in &provider.generics {
                listing.note_futures(&param.as_impl());
            }
        }
        listing.note_futures(&listing.output.clone());
    }
    for mention in mentions {
        if let Some(mistake) = give_role(listing, &mut listed[mention.id], mention) {
            errors.push(mistake.at(mention.spot));
        }
    }
}

fn give_role(listing: &mut Listing, listed: &mut Listed, mention: &Mention) -> Option<Composition> {
    let (provider, roles) = (&mut listed.provider, &mut listed.roles);
    let (entry, modifiers) = (mention.entry, mention.modifiers);
    if provider.kind == Kind::TypeAlias {
        return None;
    }
    let parts = provider.shape(&|ty| listing.asks_for_future(ty)).parts;
    if (modifiers.decorates || provider.options.decorates)
        && !provider.is_decorator()
        && !matches!(&parts[..], [only] if provider.is_callable() && provider.mark_decorated(only).is_ok())
    {
        return Some(Composition::NoDecorator(entry.label()));
    }
    let is_effect = parts.is_empty();
    let is_invoked = is_effect || (provider.is_callable() && modifiers.invokes);
    let is_collected = !is_effect && (provider.options.collects || modifiers.collects);
    if is_invoked && !replace(&mut roles.is_invoked, true) {
        listing.effects.push(mention.id);
    }
    if is_collected && !replace(&mut roles.is_collected, true) {
        listing.contributors.push(mention.id);
    }
    if !is_invoked && !is_collected && !replace(&mut roles.is_offered, true) {
        listing.offered.push(mention.id);
    }
    if entry.modifiers.collects && (is_effect || provider.is_decorator()) {
        return Some(Composition::NothingToContribute {
            label: entry.label(),
            is_decorator: !is_effect,
        });
    }
    let has_key = provider.options.key.is_some();
    let can_flatten =
        |part: &Ty| part.inside("Option").is_some() || (part.inside("Vec").is_some() && !has_key);
    let refused = provider.options.flattens && !matches!(&parts[..], [only] if can_flatten(only));
    refused.then(|| Composition::NothingToFlatten {
        label: entry.label(),
        returned: provider.output.clone(),
        has_key,
    })
}
