//! Narrowing must not hide a second provider of one type.

use super::question::Among;
use super::subjects::Questioner;
use crate::errors::{Diagnostic, Fallible, Hidden, Rivals};
use crate::graph::NodeId;
use crate::model::{sorted, sorted_by};
use crate::resolve::{CandidateId, Contest, Offers};
use std::collections::HashSet;

/// Up to this many candidates are compared in pairs, so that an error can name both.
const PAIRWISE: usize = 4;

/// A loser must not be the same type as a winner.
pub fn contest(questioner: &mut Questioner, contest: &Contest) -> Fallible<()> {
    let offers = questioner.offers;
    let won_by_type = |id: CandidateId| contest.winners.get(&id) == Some(&false);
    let members = sorted(&offers.all_effective(&contest.members));
    let members = sorted_by(&members, &|id| (won_by_type(id).into(), 0));
    let (origin, mut origins) = (|id| offers.ty(id).origin(), HashSet::new());
    if members
        .iter()
        .all(|&id| origin(id).is_some_and(|it| origins.insert(it)))
    {
        return Ok(());
    }
    // A name may choose among arguments and fields of one type.
    let beats = |winner: CandidateId, other: CandidateId| {
        let has_won = match contest.winners.get(&winner) {
            Some(&by_name) => !by_name || offers.candidates[other].name.is_none(),
            None => false,
        };
        has_won
            && !matches!((origin(winner), origin(other)), (Some(ours), Some(theirs)) if ours != theirs)
    };
    let must_differ = |one, other| one != other && (beats(one, other) || beats(other, one));
    let is_trait = offers.ty(members[0]).is_trait();
    let of_traits = is_trait.then(|| questioner.trait_subjects(&members));
    let (mut askable, mut subjects) = (Vec::new(), Vec::new());
    for (at, &id) in members.iter().enumerate() {
        let subject = match &of_traits {
            Some(known) => known[id],
            None => questioner.subject(id),
        };
        let is_alike = |&other: &CandidateId| {
            must_differ(id, other)
                && (is_trait || beats(other, id))
                && !offers.contradict(offers.ty(id), offers.ty(other))
        };
        if let Some(subject) = subject {
            askable.push(id);
            subjects.push(subject);
        } else if (is_trait || is_opaque(offers, id))
            && let Some(other) = members.iter().position(is_alike)
        {
            questioner.probes.unprovable.extend(&members);
            return Err(match members[other] {
                later if is_trait && at < other => unproven(offers, id, later),
                winner => unproven(offers, winner, id),
            });
        }
    }
    let list = (askable.len() > PAIRWISE).then(|| questioner.probes.lists.push(subjects.clone()));
    for (at, &id) in askable.iter().enumerate() {
        if let Some(list) = list
            && won_by_type(id)
        {
            let error = duplicate(offers, id, &askable[..at]);
            questioner.require_distinct(subjects[at], Among::Prefix(list, at), error);
            continue;
        }
        for earlier in 0..at {
            if must_differ(id, askable[earlier]) {
                let error = duplicate(offers, id, &[askable[earlier]]);
                questioner.require_distinct(subjects[at], Among::One(subjects[earlier]), error);
            }
        }
    }
    Ok(())
}

fn unproven(offers: &Offers, first: CandidateId, second: CandidateId) -> Diagnostic {
    let givers = [offers.giver(first), offers.giver(second)];
    Hidden::UnprovenDuplicate(offers.ty(second).clone(), givers).at(offers.listed_of(second).entry)
}

/// A generic provider that is not built has no type that rustc could compare. Nor has one whose
/// signature the injector cannot see.
fn is_opaque(offers: &Offers, id: CandidateId) -> bool {
    let (candidate, provider) = (&offers.candidates[id], offers.provider_of(id));
    candidate.is_part()
        && (provider.is_generic()
            || (provider.home.has_private_type && candidate.ty.origin().is_none()))
}

fn duplicate(offers: &Offers, id: CandidateId, others: &[CandidateId]) -> Diagnostic {
    const MOST_NAMED: usize = 8;
    let (rivals, overlooked) = match *others {
        [only] => (
            Rivals::One(offers.giver(only)),
            offers.overlooked(&[only, id]),
        ),
        _ if others.len() > MOST_NAMED => (Rivals::Many(others.len()), None),
        _ => (Rivals::Few(offers.labels(&offers.owners(others))), None),
    };
    // Arguments are listed first.
    let first = [&[id], &others[..others.len().min(MOST_NAMED)]].concat();
    let argument = first.iter().find(|&&it| offers.listed_of(it).is_argument());
    let mistake = Hidden::Duplicate {
        ty: offers.ty(id).clone(),
        giver: offers.giver(id),
        rivals,
        argument: argument.map(|&it| offers.label(offers.owner(it))),
        overlooked,
    };
    mistake.at(offers.listed_of(id).entry)
}

/// Qualifiers told two instances apart, or an instance from a provider; they must really differ.
pub fn instances(questioner: &mut Questioner) {
    let (flow, offers) = (questioner.flow, questioner.offers);
    let findings = &questioner.graph.findings;
    let mut has_value = flow.nodes.with_each(false);
    for node in flow.built() {
        has_value[node] = !flow.nodes[node].outputs.is_empty();
    }
    let ty = |node: NodeId| flow.nodes[node].shape.parts[0].clone();
    for nodes in &findings.instances {
        if nodes.len() < 2 {
            continue;
        }
        let (list, mut others) = (questioner.probes.lists.push(Vec::new()), Vec::new());
        for &node in nodes {
            if has_value[node]
                && let Some(value) = questioner.output(node, 0)
            {
                let (subject, among) = (
                    questioner.add_value(value),
                    Among::Prefix(list, others.len()),
                );
                let mistake = Hidden::SecondInstance(ty(node), flow.label(node), others.clone());
                questioner.require_distinct(subject, among, mistake.at(flow.nodes[node].spot));
                questioner.probes.lists[list].push(subject);
                others.push(ty(node));
            }
        }
    }
    for &(node, candidate) in &findings.passed_over {
        if has_value[node]
            && let (Some(value), Some(other)) =
                (questioner.output(node, 0), questioner.subject(candidate))
        {
            let mistake = Hidden::InstanceOfProvided {
                ty: ty(node),
                provider: flow.label(node),
                provided: offers.ty(candidate).clone(),
                giver: offers.giver(candidate),
            };
            let (subject, spot) = (questioner.add_value(value), flow.nodes[node].spot);
            questioner.require_distinct(subject, Among::One(other), mistake.at(spot));
        }
    }
}
