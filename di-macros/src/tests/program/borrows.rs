//! The ways in which a program grows values that hold on to a borrow.

use super::Form::*;
use super::builder::Builder;
use super::features::{is_concrete, plain, publish};
use super::{Need, OfferId, Provider, Supply};

pub fn keeper(b: &mut Builder) {
    let Some(lender) = b.choose(&is_concrete).filter(|_| !b.program.defers) else {
        return plain(b);
    };
    let offer = keeper_of(b, lender);
    b.publish(offer);
}

/// A value that cannot be cloned is lent to a keeper, and moved once the keeper is used up.
pub fn lent_then_moved(b: &mut Builder) {
    if b.program.defers {
        return plain(b);
    }
    let provider = Provider {
        is_lent_then_moved: true,
        ..b.fresh(Owned)
    };
    let lender = b.list(provider);
    let keeper = keeper_of(b, lender);
    let user = sole_taker_of(b, keeper);
    // The mover either needs the keeper's user, or merely comes after it.
    let taken = match b.dice.below(3) {
        0 => [user, lender],
        1 => [lender, user],
        _ => [user, sole_taker_of(b, lender)],
    };
    let mut last = b.fresh(Owned);
    last.needs
        .extend(taken.map(|offer| Need::new(offer, Owned)));
    publish(b, last);
}

/// Lists a provider whose result holds on to a borrow of `lender`.
fn keeper_of(b: &mut Builder, lender: OfferId) -> OfferId {
    let mut provider = b.fresh(Owned);
    provider.needs.insert(0, Need::new(lender, Borrowed));
    provider.keeps_borrow = true;
    provider.output = provider
        .output
        .map(|(ty, value)| (format!("Keeper<'a, {ty}>"), format!("Keeper({value}, a0)")));
    let ty = format!("Keeper<'_, {}>", provider.types[0]);
    let whole = b.list(provider);
    b.offer(ty, &[Borrowed, Owned, Shared], Supply::Through(whole))
}

/// Lists a function that takes `offer` by value, and nothing else that could change its turn.
fn sole_taker_of(b: &mut Builder, offer: OfferId) -> OfferId {
    let provider = Provider {
        needs: vec![Need::new(offer, Owned)],
        ..b.fresh(Owned)
    };
    b.list(provider)
}
