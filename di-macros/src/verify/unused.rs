//! Entries of the injector that contribute nothing.

use crate::errors::{Composition, Diagnostic, UnusedBecause};
use crate::graph::{Listed, Pinned};
use crate::model::{Entry, Kind, ListedId, Table, Target, Ty, sorted};
use crate::resolve::{CandidateId, Graph, Offers};
use std::collections::HashMap;

/// `in_doubt` are the candidates that another mistake is about.
pub fn unused_entries(graph: &Graph, in_doubt: &[CandidateId]) -> Vec<Diagnostic> {
    let (injector, listing, offers) = (graph.injector, &graph.listing, &graph.offers);
    // Whatever is missing could have needed any of them.
    if injector.allows_unused || graph.findings.has_missing || listing.has_broken_entry {
        return Vec::new();
    }
    let builds_nothing = offers.result.parts.is_empty() && listing.effects.is_empty();
    if builds_nothing
        && injector
            .entries
            .iter()
            .any(|it| !it.modifiers.allows_unused)
    {
        let mistake = Composition::BuildsNothing(injector.name.clone());
        return vec![mistake.at(injector.name_spot)];
    }
    let is_used = with_contenders(graph, &[&graph.findings.contenders, in_doubt].concat());
    let counts = |&id: &ListedId| {
        is_used[id] || offers.is_overridden[id] || offers.provider(id).kind == Kind::TypeAlias
    };
    let mut errors = Vec::new();
    for entry in &injector.entries {
        let members = listing.members(entry);
        if !entry.modifiers.allows_unused && !members.iter().any(counts) {
            let mistake = Composition::Unused {
                label: entry.label(),
                injector: injector.name.clone(),
                because: lost(graph, &members).unwrap_or_else(|| unneeded(offers, entry, &members)),
            };
            errors.push(mistake.at(entry.spot));
        }
    }
    errors
}

/// Counts as used what a mistake left unchosen, and all that it could need.
fn with_contenders(graph: &Graph, contenders: &[CandidateId]) -> Table<ListedId, bool> {
    let (offers, mut is_used) = (&graph.offers, graph.findings.is_used.clone());
    if contenders.is_empty() {
        return is_used;
    }
    let mut by_name: HashMap<String, Vec<ListedId>> = HashMap::new();
    let mut file = |ty: &Ty, id| {
        by_name
            .entry(ty.type_or_trait_name().into())
            .or_default()
            .push(id)
    };
    for id in offers.candidates.ids() {
        file(&offers.contributed(id), offers.owner(id));
    }
    for decorator in &offers.decorators {
        file(&decorator.target, decorator.listed);
    }
    let mut pending = offers.owners(&offers.all_effective(contenders));
    let mut is_seen = offers.listed.with_each(false);
    while let Some(id) = pending.pop() {
        if !is_seen.mark(id) {
            continue;
        }
        is_used[id] = true;
        let provider = offers.provider(id);
        let mut types = vec![&provider.output];
        for pin in &offers.listed[id].pins {
            match &pin.source {
                Pinned::Provider(source) => pending.push(*source),
                Pinned::Field { owner, .. } => types.push(owner),
                Pinned::Broken => {}
            }
        }
        for param in &provider.params {
            types.push(&param.ty);
        }
        for param in &provider.generics {
            types.extend(&param.bounds);
        }
        types.extend(&provider.options.binds);
        let mut follow = |ty: &Ty| {
            if let Some(providers) = by_name.get_mut(ty.name()) {
                pending.append(providers);
            }
        };
        for ty in types {
            ty.visit(&mut |ty| {
                follow(ty);
                follow(&ty.as_provided());
            });
        }
    }
    is_used
}

/// An entry that lost to another provider of the same name is more likely a duplicate than unneeded.
fn lost(graph: &Graph, members: &[ListedId]) -> Option<UnusedBecause> {
    let offers = &graph.offers;
    graph.findings.contests().iter().find_map(|contest| {
        let candidates = sorted(&offers.all_effective(&contest.members));
        let winner = *candidates
            .iter()
            .find(|it| contest.winners.contains_key(it))?;
        let is_loser = |&&id: &&CandidateId| {
            members.contains(&offers.owner(id))
                && !offers.contradict(offers.ty(id), offers.ty(winner))
        };
        let loser = *contest.members.iter().find(is_loser)?;
        Some(UnusedBecause::Lost {
            ty: offers.ty(loser).clone(),
            winner: offers.giver(winner),
            loser: offers.giver(loser),
        })
    })
}

fn unneeded(offers: &Offers, entry: &Entry, members: &[ListedId]) -> UnusedBecause {
    let (&[member], Target::Provider(_) | Target::Argument(_)) = (members, &entry.target) else {
        return UnusedBecause::NoMemberNeeded;
    };
    let Listed {
        provider, roles, ..
    } = &offers.listed[member];
    let ty = match offers.of_provider[member].last() {
        Some(&last) if !provider.provides_fields() => offers.contributed(last),
        _ => return UnusedBecause::NoFieldNeeded,
    };
    match &provider.options.decorated_trait {
        _ if roles.is_collected => UnusedBecause::NotCollected(ty),
        _ if !provider.is_decorator() => UnusedBecause::NotNeeded {
            ty,
            can_be_invoked: provider.is_function(),
        },
        _ if ty.name() == "Option" && offers.exact(&ty, "").is_none() => {
            UnusedBecause::UnprovidedOption(ty)
        }
        Some(bound) => UnusedBecause::NothingToWrap(Ty::of_trait(bound)),
        None => UnusedBecause::NothingToWrap(ty),
    }
}
