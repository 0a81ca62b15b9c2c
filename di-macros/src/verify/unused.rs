//! Entries of the injector that contribute nothing.

use crate::{
    errors::{Composition, Diagnostic, UnusedBecause},
    graph::Pinned,
    model::{Entry, Kind, ListedId, Table, Target, Ty},
    resolve::{Candidate, CandidateId, Graph, Offer, Offers},
};
use std::collections::HashMap;

/// `in_doubt` are the candidates that another mistake is about.
pub fn unused_entries(graph: &Graph, in_doubt: &[CandidateId]) -> Vec<Diagnostic> {
    let Graph {
        injector,
        listing,
        offers,
        findings,
        ..
    } = graph;
    // Whatever is missing could have needed any of them.
    if injector.allows_unused || findings.has_missing || listing.has_broken_entry {
        return Vec::new();
    }
    let mut entries = injector
        .entries
        .iter()
        .filter(|entry| !entry.modifiers.allows_unused)
        .peekable();
    if offers.result.parts.is_empty() && listing.effects.is_empty() && entries.peek().is_some() {
        return vec![
            Composition::BuildsNothing {
                injector: injector.name.clone(),
            }
            .at(injector.name_spot),
        ];
    }
    let is_used = with_contenders(graph, [&findings.contenders, in_doubt].concat());
    let unused = entries.filter(|entry| {
        !listing.members(entry).any(|member| {
            is_used[member]
                || offers.overridden.contains(&member)
                || offers.listed[member].provider.kind == Kind::TypeAlias
        })
    });
    let mistake = |entry: &Entry| {
        let members: Vec<ListedId> = listing.members(entry).collect();
        let because = lost(graph, &members).unwrap_or_else(|| unneeded(graph, entry, &members));
        Composition::Unused {
            label: entry.label(),
            injector: injector.name.clone(),
            because,
        }
        .at(entry.spot)
    };
    unused.map(mistake).collect()
}

/// Its type; or what that holds, if it is flattened.
fn contributed<'a>(offers: &Offers, candidate: &'a Candidate) -> &'a Ty {
    let is_flattened = offers.listed[candidate.listed].provider.options.flattens;
    let held = candidate.ty.flattened().filter(|_| is_flattened);
    held.map_or(&candidate.ty, Ty::core)
}

/// Counts as used what a mistake left unchosen, and all that it could need.
fn with_contenders(
    Graph {
        offers, findings, ..
    }: &Graph,
    contenders: Vec<CandidateId>,
) -> Table<ListedId, bool> {
    let mut is_used = findings.is_used.clone();
    if contenders.is_empty() {
        return is_used;
    }
    let offered = offers
        .candidates
        .values()
        .iter()
        .map(|candidate| (candidate.listed, contributed(offers, candidate)));
    let mut by_name: HashMap<&str, Vec<ListedId>> = HashMap::new();
    for (listed, ty) in offered.chain(
        offers
            .decorators
            .iter()
            .map(|decorator| (decorator.listed, &decorator.target)),
    ) {
        by_name
            .entry(ty.type_or_trait_name())
            .or_default()
            .push(listed);
    }
    let mut pending: Vec<ListedId> = contenders
        .iter()
        .map(|&id| offers.candidates[offers.effective(id)].listed)
        .collect();
    let mut is_seen = offers.listed.with_each(false);
    while let Some(id) = pending.pop() {
        if std::mem::replace(&mut is_seen[id], true) {
            continue;
        }
        is_used[id] = true;
        let (provider, mut types) = (&offers.listed[id].provider, Vec::new());
        for pin in &offers.listed[id].pins {
            match &pin.source {
                Pinned::Provider(source) => pending.push(*source),
                Pinned::Field { owner, .. } => types.push(owner),
                Pinned::Broken => {}
            }
        }
        types.extend(
            provider
                .params
                .iter()
                .map(|param| &param.ty)
                .chain(provider.generics.iter().flat_map(|param| &param.bounds)),
        );
        for ty in types
            .into_iter()
            .chain([&provider.output])
            .chain(&provider.options.binds)
        {
            ty.visit(&mut |ty| {
                let names = [Some(ty.clone()), ty.owner()].into_iter().flatten();
                names.for_each(|named| {
                    pending.extend(by_name.remove(named.name()).into_iter().flatten())
                });
            });
        }
    }
    is_used
}

/// An entry that lost to another provider of the same name is more likely a duplicate than unneeded.
fn lost(
    Graph {
        offers, findings, ..
    }: &Graph,
    members: &[ListedId],
) -> Option<UnusedBecause> {
    findings.contests.values().find_map(|contest| {
        let winner = *contest.winners.keys().next()?;
        let is_loser = |&&id: &&CandidateId| {
            members.contains(&offers.candidates[id].listed)
                && !offers.contradict(&offers.candidates[id].ty, &offers.candidates[winner].ty)
        };
        let loser = *contest.members.iter().find(is_loser)?;
        Some(UnusedBecause::Lost {
            ty: offers.candidates[loser].ty.clone(),
            winner: offers.giver(winner),
            loser: offers.giver(loser),
        })
    })
}

fn unneeded(Graph { offers, .. }: &Graph, entry: &Entry, members: &[ListedId]) -> UnusedBecause {
    let (&[member], Target::Provider(_) | Target::Argument(_)) = (members, &entry.target) else {
        return UnusedBecause::NoMemberNeeded;
    };
    let (listed, mut own) = (
        &offers.listed[member],
        offers.of_provider[member]
            .iter()
            .map(|&id| &offers.candidates[id]),
    );
    match own
        .rfind(|candidate| !matches!(candidate.offer, Offer::Field(_)))
        .map(|candidate| contributed(offers, candidate).clone())
    {
        None => UnusedBecause::NoFieldNeeded,
        Some(ty) if listed.roles.is_collected => UnusedBecause::NotCollected(ty),
        Some(ty)
            if listed.provider.is_decorator()
                && ty.name() == "Option"
                && offers.exact(&ty, "").is_none() =>
        {
            UnusedBecause::UnprovidedOption(ty)
        }
        Some(ty) if listed.provider.is_decorator() => UnusedBecause::NothingToWrap(
            listed
                .provider
                .options
                .decorated_trait
                .as_ref()
                .map_or(ty, Ty::of_trait),
        ),
        Some(ty) => UnusedBecause::NotNeeded {
            ty,
            can_be_invoked: listed.provider.is_function(),
        },
    }
}
