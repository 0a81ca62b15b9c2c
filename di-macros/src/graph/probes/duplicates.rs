//! Narrowing must not hide a second provider of one type.

use super::{Among, Collector, Subject, SubjectId};
use crate::{
    diagnostics::{Diagnostic, join_and},
    graph::{
        NodeId,
        index::{CandidateId, Index, Offer},
        search::{Contest, described},
    },
    lean::{HashMap, HashSet, LeanCollect, sort_and_dedup, sort_by_rank},
    model::Kind,
};

impl Collector<'_> {
    /// A loser must not be the same type as a winner.
    pub(super) fn contest(&mut self, contest: &Contest) {
        let index = self.index;
        let mut members: Vec<CandidateId> = contest
            .members
            .iter()
            .map(|&id| index.effective(id))
            .lean_collect();
        sort_and_dedup(&mut members);
        sort_by_rank(&mut members, &|id| {
            usize::from(contest.winners.get(id) == Some(&false))
        });
        let mut origins = HashSet::default();
        if members.iter().all(|&id| {
            Index::origin(&index.candidates[id].ty).is_some_and(|origin| origins.insert(origin))
        }) {
            return;
        }
        let is_trait = index.candidates[members[0]].ty.is_trait();
        let traits = if is_trait {
            self.trait_subjects(&members)
        } else {
            HashMap::default()
        };
        let must_differ = |winner: CandidateId, other: CandidateId| {
            let [ours, theirs] = [winner, other].map(|id| &index.candidates[id]);
            let origins = Index::origin(&ours.ty).zip(Index::origin(&theirs.ty));
            contest
                .winners
                .get(&winner)
                .is_some_and(|&by_name| !by_name || theirs.name.is_none())
                && origins.is_none_or(|(ours, theirs)| ours == theirs)
        };
        let subjects: Vec<Option<SubjectId>> = members
            .iter()
            .map(|&id| {
                if is_trait {
                    traits.get(&id).copied()
                } else {
                    self.subject(id)
                }
            })
            .lean_collect();
        if !is_trait {
            let is_hidden = |id: CandidateId| {
                let (candidate, provider) = (
                    &index.candidates[id],
                    &index.listed[index.candidates[id].listed].provider,
                );
                let is_private =
                    provider.home.has_private_type && Index::origin(&candidate.ty).is_none();
                matches!(candidate.offer, Offer::Part { .. })
                    && (provider.is_generic() || is_private)
            };
            // A generic provider that is not built has no type that rustc could compare.
            for (&id, _) in members
                .iter()
                .zip(&subjects)
                .filter(|&(&id, subject)| subject.is_none() && is_hidden(id))
            {
                let is_like = |&&winner: &&CandidateId| {
                    winner != id
                        && must_differ(winner, id)
                        && !index.contradict(&index.candidates[id].ty, &index.candidates[winner].ty)
                };
                if let Some(&winner) = contest.winners.keys().iter().find(is_like) {
                    return self.errors.push(unprovable(index, id, winner));
                }
            }
        }
        let list = (members.len() > PAIRWISE)
            .then(|| self.list(subjects.iter().flatten().copied().lean_collect()));
        let mut earlier = 0;
        for (at, (&id, &subject)) in members.iter().zip(&subjects).enumerate() {
            if let (Some(Among::Prefix(list, _)), Some(subject), Some(false)) =
                (list, subject, contest.winners.get(&id))
            {
                self.require_distinct(
                    subject,
                    Among::Prefix(list, earlier),
                    duplicate(index, id, &members[..at]),
                );
                if !is_trait {
                    earlier += 1;
                    continue;
                }
            }
            earlier += usize::from(subject.is_some());
            let is_listed = list.is_some() && contest.winners.get(&id) == Some(&false);
            for (&other, &theirs) in members[..at]
                .iter()
                .zip(&subjects)
                .filter(|&(&other, _)| must_differ(id, other) || must_differ(other, id))
            {
                match subject.zip(theirs) {
                    Some(_) if is_listed => {}
                    Some((ours, theirs)) => self.require_distinct(
                        ours,
                        Among::One(theirs),
                        duplicate(index, id, &[other]),
                    ),
                    None if is_trait
                        && !index
                            .contradict(&index.candidates[id].ty, &index.candidates[other].ty) =>
                    {
                        return self.errors.push(unprovable(index, id, other));
                    }
                    None => {}
                }
            }
        }
    }

    /// Qualifiers told two instances apart, or an instance from a provider; they must really differ.
    pub(super) fn instances(&mut self) {
        let (plan, found) = (self.plan, self.found);
        let live: HashSet<NodeId> = if found.instances.is_empty() {
            HashSet::default()
        } else {
            plan.in_order().lean_collect()
        };
        let same = |node: NodeId, other: String| {
            Diagnostic::new(
                plan.nodes[node].spot,
                format!(
                    "`{}` is the same type as {other}, but is spelled differently",
                    plan.nodes[node].shape.parts[0]
                ),
            )
            .line(format!("`{}` would build a second one", plan.label(node)))
            .help("spell the type's arguments alike in each place")
        };
        for nodes in found
            .instances
            .values()
            .iter()
            .filter(|nodes| nodes.len() > 1)
        {
            let nodes: Vec<NodeId> = nodes
                .iter()
                .copied()
                .filter(|node| live.contains(node) && !plan.nodes[*node].outputs.is_empty())
                .lean_collect();
            let subjects: Vec<SubjectId> = nodes
                .iter()
                .filter_map(|&node| {
                    self.output(node, 0)
                        .map(|value| self.add(Subject::Value(value)))
                })
                .lean_collect();
            let Among::Prefix(list, _) = self.list(subjects.clone()) else {
                continue;
            };
            for (at, (&node, subject)) in nodes.iter().zip(subjects).enumerate().skip(1) {
                let others = join_and(
                    nodes[..at]
                        .iter()
                        .map(|&other| &plan.nodes[other].shape.parts[0]),
                );
                self.require_distinct(
                    subject,
                    Among::Prefix(list, at),
                    same(
                        node,
                        if at == 1 {
                            others
                        } else {
                            format!("one of {others}")
                        },
                    ),
                );
            }
        }
        for &(node, candidate) in found
            .passed_over
            .iter()
            .filter(|(node, _)| live.contains(node))
        {
            if let (Some(value), Some(other)) = (self.output(node, 0), self.subject(candidate)) {
                let (subject, candidate) = (
                    self.add(Subject::Value(value)),
                    &self.index.candidates[candidate],
                );
                self.require_distinct(
                    subject,
                    Among::One(other),
                    same(
                        node,
                        format!(
                            "the `{}` of {}",
                            candidate.ty,
                            described(self.index, candidate)
                        ),
                    ),
                );
            }
        }
    }
}

/// Up to this many candidates are compared in pairs, so that an error can name both.
const PAIRWISE: usize = 4;

fn duplicate(index: &Index, id: CandidateId, others: &[CandidateId]) -> Diagnostic {
    const MOST_NAMED: usize = 8;
    let candidate = &index.candidates[id];
    let other = match others {
        [only] => described(index, &index.candidates[*only]),
        _ if others.len() <= MOST_NAMED => format!(
            "one of {}",
            join_and(
                others
                    .iter()
                    .map(|&other| &index.listed[index.candidates[other].listed].label)
            )
        ),
        _ => format!("one of the {} other providers of that name", others.len()),
    };
    Diagnostic::new(index.listed[candidate.listed].entry, format!("`{}` has two providers", candidate.ty))
        .line(format!("provided by {other}"))
        .line(format!("provided by {}", described(index, candidate)))
        .help(match [id].iter().chain(others).map(|&id| &index.listed[index.candidates[id].listed]).find(|listed| listed.provider.kind == Kind::Argument) {
            Some(argument) => format!("remove one, or list `override {}` to let the argument win", argument.label),
            None => "remove one, or write `override` before the one that should win; to use both, pin each taker to one".into(),
        })
}

fn unprovable(index: &Index, id: CandidateId, other: CandidateId) -> Diagnostic {
    let [ours, theirs] = [id, other].map(|id| &index.candidates[id]);
    let (kinds, fix) = match ours.ty.args.first().filter(|_| ours.ty.is_trait()) {
        Some(bound) => (
            "traits",
            format!(
                "bind each by its module's path, as in `bind = module::{}`",
                bound.name()
            ),
        ),
        None => (
            "types",
            format!(
                "return each by its module's path, as in `-> module::{}`",
                ours.ty.name()
            ),
        ),
    };
    Diagnostic::new(
        index.listed[ours.listed].entry,
        format!(
            "`{}` has two providers, unless these are different {kinds}",
            ours.ty
        ),
    )
    .line(format!("provided by {}", described(index, theirs)))
    .line(format!("provided by {}", described(index, ours)))
    .help(format!("if they are different, {fix}"))
    .help("if not, remove one, or write `override` before the one that should win")
}
