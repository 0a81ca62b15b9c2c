//! Nothing may be left out because of its spelling: an `Option`'s value, a contribution, a decorator, a failure.

use super::question::{Among, ListId, SubjectId, Witness};
use super::subjects::Questioner;
use super::suspects::Suspects;
use crate::errors::{Diagnostic, Giver, Hidden, Miss};
use crate::graph::{Flow, NodeId, NodeKind, Supply};
use crate::model::{Provider, Table, Ty, filtered, sorted};
use crate::resolve::Offer;
use std::collections::{BTreeMap, HashSet};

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
    /// No provider returns a collection, so a taker gives its type. With its first contributor.
    collections: Vec<(SubjectId, Giver, Ty)>,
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
        let known = match is_declared {
            true => &mut self.for_declared,
            false => &mut self.for_others,
        };
        let list = *known.get_or_insert_with(|| {
            let mut subjects = provided_types(questioner, is_declared, only_used);
            add_served_traits(questioner, &mut subjects);
            if !is_declared {
                subjects.extend(self.collections.iter().map(|it| it.0));
            }
            questioner.probes.lists.push(subjects)
        });
        let length = questioner.probes.lists[list].len();
        if self.pairs + length > MOST_PAIRS {
            return questioner.require_distinct(subject, Among::Prefix(list, length), error(None));
        }
        self.pairs += length;
        for other in questioner.probes.lists[list].clone() {
            let error = error(Some(self.giver_of(other, questioner)));
            questioner.require_distinct(subject, Among::One(other), error);
        }
    }

    fn giver_of(&self, subject: SubjectId, questioner: &Questioner) -> (Giver, Ty) {
        if let Some((_, giver, ty)) = self.collections.iter().find(|it| it.0 == subject) {
            return (giver.clone(), ty.clone());
        }
        let (found, itself) = (
            &questioner.probes.subjects[subject],
            questioner.graph.listing.itself,
        );
        let giver = found.provider().map_or(itself, |it| it.0);
        (questioner.offers.listed[giver].giver(), found.ty().clone())
    }
}

fn provided_types(
    questioner: &mut Questioner,
    only_undeclared: bool,
    only_used: bool,
) -> Vec<SubjectId> {
    let (offers, mut subjects) = (questioner.offers, Vec::new());
    for id in sorted(&offers.all_effective(&offers.filed)) {
        let candidate = &offers.candidates[id];
        let counts = questioner.graph.findings.is_used[candidate.listed]
            || (!only_used && offers.listed_of(id).is_callable_from_injector());
        let is_known = only_undeclared && candidate.ty.origin().is_some();
        if !counts || is_known || offers.is_reserved(id) || candidate.offer == Offer::Redirect {
            continue;
        }
        subjects.extend(questioner.subject(id));
        if !only_used
            && let Some(inner) = candidate.ty.inside("Option")
            && let Some(mut value) = questioner.value(id)
        {
            value.inside_option = Some(inner.form());
            subjects.push(questioner.add_value(value));
        }
    }
    subjects
}

/// A binding gives a trait no type, but a taker of its `dyn` does.
fn add_served_traits(questioner: &mut Questioner, subjects: &mut Vec<SubjectId>) {
    let (flow, offers, mut seen) = (questioner.flow, questioner.offers, HashSet::new());
    for &subject in subjects.iter() {
        let ty = questioner.probes.subjects[subject].ty();
        if ty.is_dyn() {
            seen.insert(offers.types.id(ty));
        }
    }
    // A collection's member is taken as the trait too, but serves no single need for it.
    let is_served = |name: &Ty| offers.exact(name, "").is_some();
    for taker in flow.built() {
        for (at, input) in flow.nodes[taker].inputs.iter().enumerate() {
            let core = input.ty.core();
            if core.is_dyn()
                && core.names().iter().any(is_served)
                && let Some(witness) = questioner.input(taker, at)
                && seen.insert(offers.types.id(core))
            {
                subjects.push(questioner.add_need(witness));
            }
        }
    }
}

/// What a need was given, under any `Some`.
enum Given<'a> {
    /// `None`, for an `Option` of this.
    Nothing(&'a Ty),
    /// A closure or a collection.
    Made(NodeId),
}

/// Also gives the number of `Option`s that it is inside.
fn given(flow: &Flow, taker: NodeId, input: usize) -> Option<(Given<'_>, usize)> {
    let input = &flow.nodes[taker].inputs[input];
    let (mut supply, mut ty, mut depth) = (&input.supply, input.ty.core(), 0);
    loop {
        match (supply, ty.inside("Option")) {
            (Supply::Some(inner), Some(held)) => {
                (supply, ty, depth) = (inner, held.core(), depth + 1)
            }
            (Supply::None, Some(held)) => return Some((Given::Nothing(held), depth + 1)),
            (&Supply::Take(id), _) => {
                let source = flow.uses[id].place.source;
                match flow.nodes[source].kind {
                    NodeKind::Hold => supply = &flow.nodes[source].inputs[0].supply,
                    NodeKind::Closure(_) | NodeKind::Collection(_) => {
                        return Some((Given::Made(source), depth));
                    }
                    _ => return None,
                }
            }
            _ => return None,
        }
    }
}

/// Looks at what each of the user's needs was given.
pub fn needs(questioner: &mut Questioner) {
    let flow = questioner.flow;
    let (mut absent, mut by_type) = (Vec::new(), BTreeMap::<_, Vec<_>>::new());
    let (mut seen, mut collections) = (flow.nodes.with_each(false), Vec::new());
    for &taker in sorted(&flow.built()).iter().rev() {
        for at in 0..flow.nodes[taker].inputs.len() {
            let Some((given, depth)) = given(flow, taker, at) else {
                continue;
            };
            let Some(mut witness) = questioner.input(taker, at) else {
                continue;
            };
            witness.depth = depth;
            match given {
                Given::Nothing(held) => {
                    let speller = held.core().path().map(|it| &flow.listed[it.spelled_by]);
                    let module = speller.map_or("", |it| it.site.last_module());
                    let takers = by_type.entry(format!("{} in {module}", held.core()));
                    takers.or_default().push(absent.len());
                    absent.push((witness, held, taker));
                }
                Given::Made(node) if seen.mark(node) => {
                    collections.push((node, witness.clone()));
                    made(questioner, node, witness, &mut seen);
                }
                Given::Made(_) => {}
            }
        }
    }
    let mut provided = Provided::default();
    for (node, witness) in collections {
        if !absent.is_empty()
            && !witness.ty.has_impl()
            && let NodeKind::Collection(members) = &flow.nodes[node].kind
            && let Some(first) = members.first()
        {
            let (giver, ty) = (
                flow.listed[first.giver].giver(),
                flow.nodes[node].outputs[0].core.clone(),
            );
            provided
                .collections
                .push((questioner.add_need(witness), giver, ty));
        }
    }
    let suspects = Suspects::new(questioner.graph, by_type.len());
    for takers in by_type.values() {
        // The first taker in the plan, which was met last, gets the error.
        let (witness, held, taker) = absent[takers[takers.len() - 1]].clone();
        let (graph, ty) = (questioner.graph, held.core());
        let spot = flow.nodes[taker].inputs[witness.input].spot;
        let taker = flow.taker_of(taker, witness.input);
        collection(questioner, ty, witness.deeper());
        let subject = questioner.add_need(witness);
        provided.rule_out(ty, subject, questioner, &|found| {
            let mut types = vec![held];
            types.extend(found.as_ref().map(|(_, ty)| ty));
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
            ty,
            subject,
            Miss::None(taker),
            Some(spot),
            &suspects.against(ty),
        );
    }
}

/// A closure's type, and a map's, is inferred from its takers, and a closure may read it before any.
fn made(questioner: &mut Questioner, id: NodeId, witness: Witness, seen: &mut Table<NodeId, bool>) {
    let (flow, node) = (questioner.flow, &questioner.flow.nodes[id]);
    if node.is_collection() {
        for (member, _) in flow.sources(id) {
            if matches!(flow.nodes[member].kind, NodeKind::Closure(_)) && seen.mark(member) {
                questioner
                    .probes
                    .typed_early
                    .push((member, witness.deeper()));
            }
        }
        collection(questioner, &node.outputs[0].core, witness.deeper());
    }
    if !node.is_collection() || (node.outputs[0].core.is_map() && flow.bodies.len() > 1) {
        questioner.probes.typed_early.push((id, witness));
    }
}

/// No contribution that the collection leaves out may be of its element's type.
fn collection(questioner: &mut Questioner, collection: &Ty, element: Witness) {
    let (offers, findings) = (questioner.offers, &questioner.graph.findings);
    let Some(sought) = collection.element() else {
        return;
    };
    let mut is_member = offers.listed.with_each(false);
    for member in offers.owners(&offers.contributions(collection)) {
        is_member[member] = true;
    }
    let is_left_out = |id| !is_member[offers.owner(id)] && offers.can_join(id, collection);
    let left_out = filtered(&offers.contributors, &is_left_out);
    if left_out.is_empty() {
        return;
    }
    let is_suspect = |id| !findings.is_collected[id] || offers.ty(id).is_trait();
    let (wanted, suspects) = (
        questioner.add_need(element),
        filtered(&left_out, &is_suspect),
    );
    let miss = Miss::Member(collection.clone());
    questioner.suspect(sought.core(), wanted, miss, None, &suspects);
    for id in left_out {
        if let Some(subject) = questioner.subject(id) {
            let mistake = Hidden::LeftOutOfCollection {
                giver: offers.giver(id),
                provided: offers.ty(id).clone(),
                collection: collection.clone(),
            };
            let error = mistake.at(offers.listed_of(id).entry);
            questioner.require_distinct(subject, Among::One(wanted), error);
        }
    }
}

/// A decorator that wraps nothing must not be of a type that is in use.
pub fn idle_decorators(questioner: &mut Questioner) {
    let (graph, offers) = (questioner.graph, questioner.offers);
    let mut provided = Provided {
        only_used: true,
        ..Provided::default()
    };
    let (is_used, mut on_offer) = (&graph.findings.is_used, None);
    for decorator in &offers.decorators {
        let (listed, target) = (&offers.listed[decorator.listed], &decorator.target);
        if !is_used[decorator.listed]
            && !offers.has_group(target)
            && let Some(at) = listed.provider.decorated()
            && let Some(witness) = questioner.parameter(decorator.listed, at)
        {
            let (subject, miss) = (
                questioner.add_need(witness),
                Miss::Decorator(listed.giver()),
            );
            let on_offer = on_offer.get_or_insert_with(|| Suspects::new(graph, 1));
            let suspects = filtered(&on_offer.against(target), &|id| is_used[offers.owner(id)]);
            questioner.suspect(target, subject, miss, Some(listed.entry), &suspects);
            provided.rule_out(target, subject, questioner, &|found| {
                Hidden::IdleDecorator(listed.giver(), target.clone(), found).at(listed.entry)
            });
        }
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
            if !is_taken
                && flow.called(node).is_some_and(Provider::is_function)
                && !ty.is_primitive()
                && ty.form().is_owned()
                && let Some(value) = questioner.output(node, part)
            {
                let (subject, spot) = (questioner.add_value(value), flow.nodes[node].spot);
                let error = Hidden::Dropped(ty.clone(), flow.label(node)).at(spot);
                questioner.probes.dropped.push((subject, error));
                if ty.origin().is_none() {
                    let error = Hidden::DroppedFuture(ty.clone(), flow.label(node)).at(spot);
                    questioner.probes.dropped_futures.push((subject, error));
                }
            }
        }
    }
}
