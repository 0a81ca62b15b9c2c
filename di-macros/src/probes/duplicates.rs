//! Narrowing must not hide a second provider of one type.

use super::{
    question::{Among, SubjectId},
    subjects::Questioner,
};
use crate::{
    errors::{Diagnostic, Fallible, Hidden, Rivals},
    graph::NodeId,
    resolve::{CandidateId, Contest, Offers},
};
use std::collections::HashSet;

/// Up to this many candidates are compared in pairs, so that an error can name both.
const PAIRWISE: usize = 4;

/// A loser must not be the same type as a winner.
pub fn contest(questioner: &mut Questioner, contest: &Contest) -> Fallible<()> {
    let offers = questioner.offers;
    let won_by_type = |id: CandidateId| contest.winners.get(&id) == Some(&false);
    let mut members: Vec<CandidateId> = contest
        .members
        .iter()
        .map(|&id| offers.effective(id))
        .collect();
    members.sort_by_cached_key(|&id| (won_by_type(id), id));
    members.dedup();
    let (ty, mut origins) = (|id: CandidateId| &offers.candidates[id].ty, HashSet::new());
    if members
        .iter()
        .all(|&id| ty(id).origin().is_some_and(|origin| origins.insert(origin)))
    {
        return Ok(());
    }
    let is_trait = ty(members[0]).is_trait();
    let of_traits = is_trait.then(|| questioner.trait_subjects(&members));
    let subjects: Vec<Option<SubjectId>> = members
        .iter()
        .map(|id| {
            of_traits
                .as_ref()
                .map_or_else(|| questioner.subject(*id), |known| known.get(id).copied())
        })
        .collect();
    // A name may choose among arguments and fields of one type.
    let beats = |winner: CandidateId, other: CandidateId| {
        contest
            .winners
            .get(&winner)
            .is_some_and(|&by_name| !by_name || offers.candidates[other].name.is_none())
            && ty(winner)
                .origin()
                .zip(ty(other).origin())
                .is_none_or(|(ours, theirs)| ours == theirs)
    };
    let must_differ = |one, other| one != other && (beats(one, other) || beats(other, one));

    for (&id, _) in members
        .iter()
        .zip(&subjects)
        .filter(|&(&id, subject)| subject.is_none() && (is_trait || is_opaque(offers, id)))
    {
        let is_alike = |&&other: &&CandidateId| {
            must_differ(id, other)
                && (is_trait || beats(other, id))
                && !offers.contradict(ty(id), ty(other))
        };
        if let Some(&other) = members.iter().find(is_alike) {
            questioner.probes.unprovable.extend(&members);
            let [first, second] = if is_trait
                && members
                    .iter()
                    .find(|&&member| member == id || member == other)
                    == Some(&id)
            {
                [id, other]
            } else {
                [other, id]
            };
            let mistake = Hidden::UnprovenDuplicate {
                ty: ty(second).clone(),
                givers: [offers.giver(first), offers.giver(second)],
            };
            return Err(mistake.at(offers.listed_of(second).entry));
        }
    }

    let (members, subjects): (Vec<CandidateId>, Vec<SubjectId>) = members
        .iter()
        .zip(&subjects)
        .filter_map(|(&id, &subject)| Some((id, subject?)))
        .unzip();
    let list = (members.len() > PAIRWISE).then(|| questioner.probes.lists.push(subjects.clone()));
    for (at, (&id, &subject)) in members.iter().zip(&subjects).enumerate() {
        if let Some(list) = list.filter(|_| won_by_type(id)) {
            questioner.require_distinct(
                subject,
                Among::Prefix(list, at),
                duplicate(offers, id, &members[..at]),
            );
        } else {
            for earlier in (0..at).filter(|&earlier| must_differ(id, members[earlier])) {
                questioner.require_distinct(
                    subject,
                    Among::One(subjects[earlier]),
                    duplicate(offers, id, &[members[earlier]]),
                );
            }
        }
    }
    Ok(())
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
    let rivals = match others {
        [only] => Rivals::One(offers.giver(*only)),
        _ if others.len() <= MOST_NAMED => Rivals::Few(
            others
                .iter()
                .map(|&other| offers.listed_of(other).label.clone())
                .collect(),
        ),
        _ => Rivals::Many(others.len()),
    };
    // Arguments are listed first.
    let first = [id]
        .into_iter()
        .chain(others.iter().copied().take(MOST_NAMED));
    let argument = first
        .map(|id| offers.listed_of(id))
        .find(|listed| listed.is_argument())
        .map(|listed| listed.label.clone());
    Hidden::Duplicate {
        ty: offers.candidates[id].ty.clone(),
        giver: offers.giver(id),
        rivals,
        argument,
        overlooked: if let [only] = *others {
            offers.overlooked(&[only, id])
        } else {
            None
        },
    }
    .at(offers.listed_of(id).entry)
}

/// Qualifiers told two instances apart, or an instance from a provider; they must really differ.
pub fn instances(questioner: &mut Questioner) {
    let (flow, offers, findings) = (
        questioner.flow,
        questioner.offers,
        &questioner.graph.findings,
    );
    let built: HashSet<NodeId> = if findings.instances.is_empty() {
        HashSet::new()
    } else {
        flow.built().into_iter().collect()
    };
    let has_value = |node: &NodeId| built.contains(node) && !flow.nodes[*node].outputs.is_empty();
    let ty = |node: NodeId| flow.nodes[node].shape.parts[0].clone();
    for nodes in findings.instances.values().filter(|nodes| nodes.len() > 1) {
        let nodes: Vec<NodeId> = nodes.iter().copied().filter(has_value).collect();
        let subjects: Vec<SubjectId> = nodes
            .iter()
            .filter_map(|&node| Some(questioner.add_value(questioner.output(node, 0)?)))
            .collect();
        let list = questioner.probes.lists.push(subjects.clone());
        for (at, (&node, subject)) in nodes.iter().zip(subjects).enumerate() {
            let mistake = Hidden::SecondInstance {
                ty: ty(node),
                provider: flow.label(node),
                others: nodes[..at].iter().copied().map(ty).collect(),
            };
            questioner.require_distinct(
                subject,
                Among::Prefix(list, at),
                mistake.at(flow.nodes[node].spot),
            );
        }
    }
    for &(node, candidate) in findings
        .passed_over
        .iter()
        .filter(|(node, _)| has_value(node))
    {
        if let Some((value, other)) = questioner
            .output(node, 0)
            .zip(questioner.subject(candidate))
        {
            let mistake = Hidden::InstanceOfProvided {
                ty: ty(node),
                provider: flow.label(node),
                provided: offers.candidates[candidate].ty.clone(),
                giver: offers.giver(candidate),
            };
            let subject = questioner.add_value(value);
            questioner.require_distinct(
                subject,
                Among::One(other),
                mistake.at(flow.nodes[node].spot),
            );
        }
    }
}
