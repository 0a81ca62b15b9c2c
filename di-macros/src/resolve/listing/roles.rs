//! What each provider is listed for: to be offered, to be invoked or to contribute.

use super::members::Listing;
use crate::{
    errors::{Composition, Diagnostic},
    graph::Listed,
    model::{Entry, Head, Kind, ListedId, Modifiers, Spot, Table, Ty},
};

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
    let providers = || listed.values().iter().map(|listed| &listed.provider);
    if providers().any(|provider| provider.awaited().is_some()) {
        let bounds = providers()
            .flat_map(|provider| &provider.generics)
            .map(|param| Ty::new(Head::Impl, param.bounds.clone()));
        let needs = providers()
            .flat_map(|provider| &provider.params)
            .map(|param| param.ty.clone());
        needs
            .chain(bounds)
            .chain([listing.output.clone()])
            .for_each(|need| listing.note_futures(&need));
    }
    for mention in mentions {
        errors.extend(
            give_role(listing, &mut listed[mention.id], mention)
                .map(|mistake| mistake.at(mention.spot)),
        );
    }
}

fn give_role(
    listing: &mut Listing,
    Listed {
        provider, roles, ..
    }: &mut Listed,
    &Mention {
        id,
        entry,
        modifiers,
        ..
    }: &Mention,
) -> Option<Composition> {
    if provider.kind == Kind::TypeAlias {
        return None;
    }
    let parts = provider.shape(&|ty| listing.asks_for_future(ty)).parts;
    if (modifiers.decorates || provider.options.decorates)
        && !provider.is_decorator()
        && !matches!(&parts[..], [only] if provider.is_callable() && provider.mark_decorated(only).is_ok())
    {
        return Some(Composition::NoDecorator {
            label: entry.label(),
        });
    }
    let is_effect = parts.is_empty();
    let is_invoked = is_effect || (provider.is_callable() && modifiers.invokes);
    let is_collected = !is_effect && (provider.options.collects || modifiers.collects);
    for (has_role, had_role, holders) in [
        (is_invoked, &mut roles.is_invoked, &mut listing.effects),
        (
            is_collected,
            &mut roles.is_collected,
            &mut listing.contributors,
        ),
        (
            !is_invoked && !is_collected,
            &mut roles.is_offered,
            &mut listing.offered,
        ),
    ] {
        if has_role && !std::mem::replace(had_role, true) {
            holders.push(id);
        }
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
