//! The facts for a need that several candidates could serve.

use super::server::{Ask, Server};
use crate::errors::{Chain, Diagnostic, Matching, Taker, WayToChoose, words};
use crate::model::Kind;
use crate::resolve::offers::CandidateId;
use std::collections::HashSet;

pub fn tie(server: &Server, remaining: &[CandidateId], ask: Ask) -> Diagnostic {
    let (offers, chain, ty) = (server.offers, server.chain(), ask.core.clone());
    let tied = offers.all_effective(remaining);
    let (mut givers, mut spellings, mut distinct) = (Vec::new(), Vec::new(), HashSet::new());
    let (mut are_named, mut last_entry) = (true, None);
    for &id in &tied {
        givers.push(offers.giver(id));
        spellings.push(offers.spelling(id));
        distinct.insert(offers.spelling(id));
        are_named &= offers.candidates[id].name.is_some();
        if !offers.listed_of(id).is_argument() {
            last_entry = Some(offers.listed_of(id).entry);
        }
    }
    let are_spelled_apart = distinct.len() == tied.len() && !ty.is_primitive();
    if !are_spelled_apart || distinct.contains(&ty.to_string()) {
        spellings.clear();
    }
    let is_another = |&id: &CandidateId| offers.contradict(offers.ty(tied[0]), offers.ty(id));
    if are_spelled_apart && tied[1..].iter().all(is_another) {
        return Matching::Ambiguous {
            ty,
            givers,
            chain,
            spellings,
        }
        .at(ask.spot);
    }
    // A trait is seldom declared beside its implementations, so their modules would be a guess.
    if ty.is_trait() {
        spellings.clear();
    }
    // Where no spelling or name of the need would help, the fault is with an entry.
    let spot = match last_entry {
        Some(entry) if !are_spelled_apart && !are_named => entry,
        _ => ask.spot,
    };
    Matching::Duplicate {
        ty,
        givers,
        way: way_to_choose(server, &tied, &chain),
        overlooked: offers.overlooked(&tied),
        chain,
        spellings,
    }
    .at(spot)
}

fn way_to_choose(server: &Server, tied: &[CandidateId], chain: &Chain) -> WayToChoose {
    let (offers, mut names) = (server.offers, Vec::new());
    let pin = chain
        .takers
        .first()
        .and_then(|it| example_pin(server, tied, it));
    for &id in tied {
        names.extend(offers.candidates[id].name.clone());
    }
    let first = offers.listed_of(tied[0]);
    if names.len() == tied.len() {
        WayToChoose::Name(names, pin)
    } else if tied
        .iter()
        .all(|&id| offers.owner(id) == offers.owner(tied[0]))
    {
        WayToChoose::NewType
    } else {
        WayToChoose::Override(first.is_argument().then(|| first.label.clone()), pin)
    }
}

/// A pin to the wrong one would compile, so the example is the one that is named most like the need.
fn example_pin(server: &Server, tied: &[CandidateId], taker: &Taker) -> Option<(Taker, String)> {
    let (offers, param) = (server.offers, taker.slot_name()?);
    let is_named_for_it = |&&id: &&CandidateId| {
        let name = offers.candidates[id].name.as_ref();
        let name = name
            .unwrap_or(&offers.listed_of(id).label)
            .replace(':', "_");
        words(param).iter().any(|word| words(&name).contains(word))
    };
    let likeliest = *tied.iter().find(is_named_for_it).unwrap_or(&tied[0]);
    let (provider, giver) = (offers.provider_of(likeliest), offers.giver(likeliest));
    let source = match giver.field {
        _ if server
            .taking_provider()
            .is_some_and(|it| it.kind == Kind::Closure) =>
        {
            return None;
        }
        _ if !provider.kind.has_path() => return None,
        Some(field) => format!("{}.{field}", provider.output.core()),
        None => giver.label,
    };
    Some((taker.clone(), source))
}
