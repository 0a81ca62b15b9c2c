//! The facts for a need that several candidates could serve.

use super::server::{Ask, Server};
use crate::{
    errors::{Chain, Diagnostic, Matching, Taker, WayToChoose},
    model::Kind,
    resolve::offers::{CandidateId, Offer},
};
use std::collections::HashSet;

pub fn tie(server: &Server, remaining: &[CandidateId], ask: Ask) -> Diagnostic {
    let (offers, chain, ty) = (server.offers, server.chain(), ask.core.clone());
    let tied: Vec<CandidateId> = remaining.iter().map(|&id| offers.effective(id)).collect();
    let mut spellings: Vec<String> = tied.iter().map(|&id| offers.spelling(id)).collect();
    let are_spelled_apart =
        spellings.iter().collect::<HashSet<_>>().len() == tied.len() && !ty.is_primitive();
    if !are_spelled_apart || spellings.contains(&ty.to_string()) {
        spellings.clear();
    }
    let givers = tied.iter().map(|&id| offers.giver(id)).collect();
    let first = &offers.candidates[tied[0]].ty;
    if are_spelled_apart
        && tied[1..]
            .iter()
            .all(|&other| offers.contradict(first, &offers.candidates[other].ty))
    {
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
    let is_need_at_fault =
        are_spelled_apart || tied.iter().all(|&id| offers.candidates[id].name.is_some());
    let last_entry = tied
        .iter()
        .map(|&id| offers.listed_of(id))
        .rfind(|listed| !listed.is_argument());
    let spot = last_entry
        .filter(|_| !is_need_at_fault)
        .map_or(ask.spot, |listed| listed.entry);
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
    let offers = server.offers;
    // A pin to the wrong one would compile, so the example is the one that is named most like the need.
    let param = chain
        .takers
        .first()
        .and_then(Taker::slot_name)
        .unwrap_or_default();
    let is_named_for_it = |&id: &CandidateId| {
        let name = offers.candidates[id]
            .name
            .as_ref()
            .unwrap_or(&offers.listed_of(id).label);
        param
            .split('_')
            .any(|word| !word.is_empty() && name.split(['_', ':']).any(|own| own == word))
    };
    let likeliest = tied
        .iter()
        .copied()
        .find(is_named_for_it)
        .unwrap_or(tied[0]);
    let (first, listed) = (&offers.candidates[likeliest], offers.listed_of(likeliest));
    let source = match (first.offer, &first.name) {
        (Offer::Field(_), Some(field)) => format!("{}.{field}", listed.provider.output.core()),
        _ => listed.label.clone(),
    };
    let is_nameable = !matches!(
        listed.provider.kind,
        Kind::Value | Kind::Closure | Kind::Bind | Kind::Choice | Kind::Alias
    );
    let is_closure = server
        .taker()
        .is_some_and(|taker| offers.listed[taker].provider.kind == Kind::Closure);
    let pinnable = chain
        .takers
        .first()
        .filter(|taker| is_nameable && !is_closure && taker.slot_name().is_some());
    let pin = pinnable.map(|taker| (taker.clone(), source));
    match tied
        .iter()
        .map(|&id| offers.candidates[id].name.clone())
        .collect()
    {
        Some(names) => WayToChoose::Name { names, pin },
        None if tied
            .iter()
            .all(|&id| offers.candidates[id].listed == first.listed) =>
        {
            WayToChoose::NewType
        }
        None => WayToChoose::Override {
            argument: Some(offers.listed_of(tied[0]))
                .filter(|first| first.is_argument())
                .map(|first| first.label.clone()),
            pin,
        },
    }
}
