//! Nothing may be left out because of its spelling: an `Option`'s value, a contribution, a decorator, a failure.

use super::{
    question::{Among, ListId, SubjectId, Value, Witness},
    subjects::Questioner,
    suspects::Suspects,
    suspicions::Sought,
};
use crate::{
    errors::{Diagnostic, Giver, Hidden, Miss},
    graph::{NodeId, NodeKind, Supply},
    model::{ListedId, Ty},
    resolve::{CandidateId, Offer},
};
use std::{
    cell::LazyCell,
    collections::{BTreeMap, HashSet},
};

/// Asking about one provider at a time lets an error name it. rustc is put so many such questions.
const MOST_PAIRS: usize = 128;

/// The lists of provided types that a spelling could have hidden.
#[derive(Default)]
struct Provided {
    only_used: bool,
    /// For a type whose declaration is in sight, only those of unknown origin could be it.
    for_declared: Option<ListId>,
    for_others: Option<ListId>,
    pairs: usize,
}

impl Provided {
    /// Requires that none of them is `ty`, the type of `subject`. `error` is told which is, if that is known.
    fn rule_out(
        &mut self,
        ty: &Ty,
        subject: SubjectId,
        questioner: &mut Questioner,
        error: &dyn Fn(Option<(Giver, Ty)>) -> Diagnostic,
    ) {
        let (is_declared, only_used) = (ty.origin().is_some(), self.only_used);
        let known = if is_declared {
            &mut self.for_declared
        } else {
            &mut self.for_others
        };
        let list = *known.get_or_insert_with(|| {
            let mut subjects = provided_types(questioner, is_declared, only_used);
            subjects.extend(served_traits(questioner, &subjects));
            questioner.probes.lists.push(subjects)
        });
        let length = questioner.probes.lists[list].len();
        if self.pairs + length > MOST_PAIRS {
            return questioner.require_distinct(subject, Among::Prefix(list, length), error(None));
        }
        self.pairs += length;
        for other in questioner.probes.lists[list].clone() {
            let found = &questioner.probes.subjects[other];
            let giver = found
                .provider()
                .map_or(questioner.graph.listing.itself, |(listed, _)| listed);
            let error = error(Some((
                questioner.offers.listed[giver].giver(),
                found.ty().clone(),
            )));
            questioner.require_distinct(subject, Among::One(other), error);
        }
    }
}

fn provided_types(
    questioner: &mut Questioner,
    only_undeclared: bool,
    only_used: bool,
) -> Vec<SubjectId> {
    let offers = questioner.offers;
    let mut offered: Vec<CandidateId> = offers
        .filed
        .iter()
        .map(|&id| offers.effective(id))
        .collect();
    offered.sort_unstable();
    offered.dedup();
    let mut subjects = Vec::new();
    for id in offered {
        let (candidate, listed) = (&offers.candidates[id], offers.listed_of(id));
        let is_visible = listed.is_in_sight || !listed.provider.home.module.is_empty();
        let counts =
            questioner.graph.findings.is_used[candidate.listed] || (is_visible && !only_used);
        if !counts
            || offers.is_reserved(id)
            || (only_undeclared && candidate.ty.origin().is_some())
            || candidate.offer == Offer::Redirect
        {
            continue;
        }
        subjects.extend(questioner.subject(id));
        if let Some(inner) = candidate.ty.inside("Option").filter(|_| !only_used)
            && let Some(value) = questioner.value(id)
        {
            subjects.push(questioner.add_value(Value {
                inside_option: Some(inner.form()),
                ..value
            }));
        }
    }
    subjects
}

/// A binding gives a trait no type, but a taker of its `dyn` does.
fn served_traits(questioner: &mut Questioner, known: &[SubjectId]) -> Vec<SubjectId> {
    let (flow, offers, mut subjects) = (questioner.flow, questioner.offers, Vec::new());
    let known = known
        .iter()
        .map(|&subject| questioner.probes.subjects[subject].ty());
    let mut seen: HashSet<_> = known
        .filter(|ty| ty.is_dyn())
        .map(|ty| offers.types.id(ty))
        .collect();
    // A collection's member is taken as the trait too, but serves no single need for it.
    let is_served = |core: &Ty| {
        core.is_dyn()
            && core
                .names()
                .iter()
                .any(|name| offers.exact(name, "").is_some())
    };
    for taker in flow.built() {
        for (at, input) in flow.nodes[taker]
            .inputs
            .iter()
            .enumerate()
            .filter(|(_, input)| is_served(input.ty.core()))
        {
            let witness = questioner
                .input(taker, at)
                .filter(|_| seen.insert(offers.types.id(input.ty.core())));
            subjects.extend(witness.map(|witness| questioner.add_need(witness)));
        }
    }
    subjects
}

/// What a need was given, under any `Some`.
enum Given<'a> {
    /// `None`, for an `Option` of this.
    Nothing(&'a Ty),
    Node(NodeId),
}

/// Also gives the number of `Option`s that it is inside.
fn given<'a>(
    questioner: &Questioner<'a>,
    taker: NodeId,
    input: usize,
) -> Option<(Given<'a>, usize)> {
    let (flow, input) = (questioner.flow, &questioner.flow.nodes[taker].inputs[input]);
    let (mut supply, mut ty, mut depth) = (&input.supply, input.ty.core(), 0);
    loop {
        match (supply, ty.inside("Option")) {
            (Supply::Some(inner), Some(held)) => {
                (supply, ty, depth) = (inner, held.core(), depth + 1)
            }
            (Supply::None, Some(held)) => return Some((Given::Nothing(held), depth + 1)),
            (&Supply::Take(id), _) => match &flow.nodes[flow.uses[id].place.source] {
                hold if matches!(hold.kind, NodeKind::Hold) => supply = &hold.inputs[0].supply,
                _ => return Some((Given::Node(flow.uses[id].place.source), depth)),
            },
            _ => return None,
        }
    }
}

/// Looks at what each of the user's needs was given.
pub fn needs(questioner: &mut Questioner) {
    let (flow, mut takers) = (questioner.flow, questioner.flow.built());
    takers.sort_unstable();
    let (mut absent, mut seen) = (BTreeMap::new(), HashSet::new());
    for (taker, at) in takers
        .into_iter()
        .rev()
        .flat_map(|taker| (0..flow.nodes[taker].inputs.len()).map(move |at| (taker, at)))
    {
        let Some((given, depth)) = given(questioner, taker, at) else {
            continue;
        };
        let witness = || {
            questioner
                .input(taker, at)
                .map(|witness| Witness { depth, ..witness })
        };
        match given {
            Given::Nothing(held) => {
                let module = held
                    .core()
                    .path()
                    .map(|path| flow.listed[path.spelled_by].site.last_module());
                // The first taker in the plan, which comes last here, gets the error.
                absent
                    .extend(witness().map(|witness| {
                        ((held.core().to_string(), module), (witness, held, taker))
                    }));
            }
            Given::Node(node) => {
                // A closure's type, and a map's, is inferred from its takers, and a closure may read it before any.
                let (is_typed_early, is_collection) = match &flow.nodes[node].kind {
                    NodeKind::Closure(_) => (true, false),
                    NodeKind::Collection(_) => (
                        flow.nodes[node].outputs[0].core.is_map() && flow.bodies.len() > 1,
                        true,
                    ),
                    _ => continue,
                };
                let Some(witness) = witness().filter(|_| seen.insert(node)) else {
                    continue;
                };
                if is_collection {
                    let members = flow.sources(node).into_iter().map(|(member, _)| member);
                    let lazies = members.filter(|&member| {
                        matches!(flow.nodes[member].kind, NodeKind::Closure(_))
                            && seen.insert(member)
                    });
                    questioner
                        .probes
                        .typed_early
                        .extend(lazies.map(|member| (member, witness.deeper())));
                    collection(
                        questioner,
                        &flow.nodes[node].outputs[0].core,
                        witness.deeper(),
                    );
                }
                questioner
                    .probes
                    .typed_early
                    .extend(is_typed_early.then_some((node, witness)));
            }
        }
    }
    let mut provided = Provided::default();
    let suspects = Suspects::new(questioner.graph, absent.len());
    for (witness, held, taker) in absent.into_values() {
        let (miss, spot) = (
            Miss::None(flow.taker_of(taker, witness.input)),
            flow.nodes[taker].inputs[witness.input].spot,
        );
        let (taker, graph) = (flow.taker_of(taker, witness.input), questioner.graph);
        collection(questioner, held.core(), witness.deeper());
        let subject = questioner.add_need(witness);
        provided.rule_out(held.core(), subject, questioner, &|found| {
            let types: Vec<&Ty> = [held]
                .into_iter()
                .chain(found.iter().map(|(_, ty)| ty))
                .collect();
            let imports = graph.offers.imports(&types, graph.listing.itself);
            Hidden::NoneBySpelling {
                taker: taker.clone(),
                held: held.clone(),
                found,
                imports,
            }
            .at(spot)
        });
        questioner.suspect(
            Sought {
                ty: held.core(),
                subject,
                miss,
                spot: Some(spot),
            },
            &suspects.against(held.core()),
        );
    }
}

/// No contribution that the collection leaves out may be of its element's type.
fn collection(questioner: &mut Questioner, collection: &Ty, element: Witness) {
    let offers = questioner.offers;
    let Some(element_ty) = collection.element() else {
        return;
    };
    let members: HashSet<ListedId> = offers
        .contributions(collection)
        .iter()
        .map(|&id| offers.candidates[id].listed)
        .collect();
    let is_left_out = |&id: &CandidateId| {
        !members.contains(&offers.candidates[id].listed)
            && (!collection.is_map() || offers.provider_of(id).options.key.is_some())
    };
    let left_out: Vec<CandidateId> = offers
        .contributors
        .iter()
        .copied()
        .filter(is_left_out)
        .collect();
    if left_out.is_empty() {
        return;
    }
    let wanted = questioner.add_need(element);
    let suspects: Vec<CandidateId> = left_out
        .iter()
        .copied()
        .filter(|id| {
            !questioner.graph.findings.collected.contains(id)
                || offers.candidates[*id].ty.is_trait()
        })
        .collect();
    questioner.suspect(
        Sought {
            ty: element_ty.core(),
            subject: wanted,
            miss: Miss::Member(collection.clone()),
            spot: None,
        },
        &suspects,
    );
    for id in left_out {
        let Some(subject) = questioner.subject(id) else {
            continue;
        };
        let mistake = Hidden::LeftOutOfCollection {
            giver: offers.giver(id),
            provided: offers.candidates[id].ty.clone(),
            collection: collection.clone(),
        };
        questioner.require_distinct(
            subject,
            Among::One(wanted),
            mistake.at(offers.listed_of(id).entry),
        );
    }
}

/// A decorator that wraps nothing must not be of a type that is in use.
pub fn idle_decorators(questioner: &mut Questioner) {
    let (offers, is_used) = (questioner.offers, &questioner.graph.findings.is_used);
    let mut provided = Provided {
        only_used: true,
        ..Provided::default()
    };
    let graph = questioner.graph;
    let on_offer = LazyCell::new(|| Suspects::new(graph, 1));
    for decorator in offers
        .decorators
        .iter()
        .filter(|decorator| !is_used[decorator.listed] && !offers.has_group(&decorator.target))
    {
        let listed = &offers.listed[decorator.listed];
        let Some(witness) = listed
            .provider
            .decorated()
            .and_then(|at| questioner.parameter(decorator.listed, at))
        else {
            continue;
        };
        let subject = questioner.add_need(witness);
        let mut suspects = on_offer.against(&decorator.target);
        suspects.retain(|&id| is_used[offers.candidates[id].listed]);
        questioner.suspect(
            Sought {
                ty: &decorator.target,
                subject,
                miss: Miss::Decorator(listed.giver()),
                spot: Some(listed.entry),
            },
            &suspects,
        );
        provided.rule_out(&decorator.target, subject, questioner, &|found| {
            Hidden::IdleDecorator {
                decorator: listed.giver(),
                target: decorator.target.clone(),
                found,
            }
            .at(listed.entry)
        });
    }
}

/// A value that nothing takes must not be a `Result` or a cleanup under an alias.
pub fn dropped_values(questioner: &mut Questioner) {
    let flow = questioner.flow;
    let uses = flow.uses_by_source();
    for node in flow.built() {
        for (part, ty) in flow.nodes[node].shape.parts.iter().enumerate() {
            let is_taken = uses[node]
                .iter()
                .any(|&id| flow.uses[id].place.output == part);
            let may_hide = || {
                flow.called(node)
                    .is_some_and(|provider| provider.is_function())
                    && !ty.is_primitive()
                    && ty.form().is_owned()
            };
            if !is_taken
                && may_hide()
                && let Some(value) = questioner.output(node, part)
            {
                let subject = questioner.add_value(value);
                let future = Hidden::DroppedFuture {
                    ty: ty.clone(),
                    provider: flow.label(node),
                };
                questioner.probes.dropped_futures.extend(
                    ty.origin()
                        .is_none()
                        .then(|| (subject, future.at(flow.nodes[node].spot))),
                );
                questioner.probes.dropped.push((
                    subject,
                    Hidden::Dropped {
                        ty: ty.clone(),
                        provider: flow.label(node),
                    }
                    .at(flow.nodes[node].spot),
                ));
            }
        }
    }
}
