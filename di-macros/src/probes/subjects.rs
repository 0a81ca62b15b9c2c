//! Finds ways to get at real types, and collects the questions about them.

use super::question::{Among, Distinct, Probes, Subject, SubjectId, Value, Witness, WitnessTaker};
use crate::errors::Diagnostic;
use crate::graph::{Flow, Node, NodeId, NodeKind, Projection};
use crate::model::{Kind, ListedId, Table, Ty};
use crate::resolve::{CandidateId, Graph, Offer, Offers, TypeId};
use std::cell::OnceCell;
use std::collections::HashSet;

pub struct Questioner<'a> {
    pub graph: &'a Graph<'a>,
    pub flow: &'a Flow,
    pub offers: &'a Offers,
    pub probes: Probes,
    /// A node of each provider that has one.
    pub built: Table<ListedId, Option<NodeId>>,
    group: Vec<Distinct>,
    taken_traits: OnceCell<HashSet<TypeId>>,
    of_candidate: Table<CandidateId, Option<Option<SubjectId>>>,
}

impl<'a> Questioner<'a> {
    pub fn new(graph: &'a Graph) -> Self {
        let Graph { flow, offers, .. } = graph;
        let mut built = offers.listed.with_each(None);
        for node in flow.built() {
            if let NodeKind::Call(id) | NodeKind::Argument(id) = flow.nodes[node].kind {
                built[id] = Some(node);
            }
        }
        Self {
            graph,
            flow,
            offers,
            probes: Probes::default(),
            built,
            group: Vec::new(),
            taken_traits: OnceCell::new(),
            of_candidate: offers.candidates.with_each(None),
        }
    }

    /// The traits whose `dyn` something that is built takes.
    pub fn taken_traits(&self) -> &HashSet<TypeId> {
        self.taken_traits.get_or_init(|| {
            let mut traits = HashSet::new();
            for node in self.flow.nodes.pick(&self.flow.built()) {
                for input in &node.inputs {
                    let (core, is_written) = (
                        input.ty.core(),
                        matches!(node.kind, NodeKind::Call(_) | NodeKind::Result),
                    );
                    if is_written && core.is_dyn() && core.args.len() == 1 {
                        traits.insert(self.offers.types.id(core));
                    }
                }
            }
            traits
        })
    }

    pub fn add_value(&mut self, value: Value) -> SubjectId {
        self.probes.subjects.push(Subject::Value(value))
    }

    pub fn add_need(&mut self, witness: Witness) -> SubjectId {
        self.probes.subjects.push(Subject::Need(witness))
    }

    pub fn require_distinct(&mut self, subject: SubjectId, among: Among, error: Diagnostic) {
        if !matches!(among, Among::Prefix(_, 0)) {
            self.group.push(Distinct {
                subject,
                among,
                error,
            });
        }
    }

    pub fn end_group(&mut self) {
        if !self.group.is_empty() {
            self.probes.distinct.push(std::mem::take(&mut self.group));
        }
    }

    /// One of the values of a call or an argument.
    pub fn output(&self, node: NodeId, part: usize) -> Option<Value> {
        let Node { kind, shape, .. } = &self.flow.nodes[node];
        let (NodeKind::Call(listed) | NodeKind::Argument(listed)) = *kind else {
            return None;
        };
        let instance = self.offers.provider(listed).is_generic().then_some(node);
        Some(Value {
            instance,
            ..Value::new(listed, shape, part)
        })
    }

    /// What a call or a result takes.
    pub fn input(&self, node: NodeId, input: usize) -> Option<Witness> {
        let taker = match self.flow.nodes[node].kind {
            NodeKind::Call(id) if !self.flow.is_value(node) => {
                WitnessTaker::Provider(id, Some(node))
            }
            NodeKind::Result => WitnessTaker::Result(node),
            _ => return None,
        };
        Some(Witness::new(
            taker,
            input,
            &self.flow.nodes[node].inputs[input].ty,
        ))
    }

    /// What a provider takes, built or not, if the injector could call it.
    pub fn parameter(&self, listed: ListedId, input: usize) -> Option<Witness> {
        let (provider, node) = (self.offers.provider(listed), self.built[listed]);
        let can_call = provider.is_callable()
            && (node.is_some() || !(provider.is_generic() || provider.home.has_private_type));
        let taker = WitnessTaker::Provider(listed, node);
        can_call.then(|| Witness::new(taker, input, &provider.params[input].ty))
    }

    /// The only candidate that `ty` narrows to.
    fn settled(&self, ty: &Ty, name: &str, taker: ListedId) -> Option<CandidateId> {
        Some(
            self.offers
                .effective(self.offers.settled(ty, name, Some(taker))?),
        )
    }

    pub fn value(&self, id: CandidateId) -> Option<Value> {
        const MOST_REDIRECTS: usize = 16;
        self.value_within(id, MOST_REDIRECTS)
    }

    fn value_within(&self, id: CandidateId, redirects: usize) -> Option<Value> {
        let (listed, provider) = (self.offers.owner(id), self.offers.provider_of(id));
        let follow = |ty: &Ty| {
            let next = self.settled(ty.core(), "", listed)?;
            self.value_within(next, redirects.checked_sub(1)?)
        };
        match self.offers.candidates[id].offer {
            Offer::Part(part, element) => {
                let mut value = match self.built[listed] {
                    _ if provider.kind == Kind::Value && provider.output.has_impl() => return None,
                    Some(node) => self.output(node, part)?,
                    None if provider.is_generic() || provider.home.has_private_type => return None,
                    None => Value::new(listed, &self.offers.shapes[listed], part),
                };
                if let Some(at) = element {
                    let ty = value.ty().args[at].clone();
                    value.path.push(Projection::public(at.to_string(), ty));
                }
                Some(value)
            }
            Offer::Field(at) if !provider.home.has_private_type => {
                let (mut value, field) = (follow(&provider.output)?, &provider.params[at]);
                value.path.push(Projection::declared(field, &Vec::new()));
                Some(value)
            }
            Offer::Redirect if provider.kind == Kind::Alias => follow(provider.target()),
            _ => None,
        }
    }

    pub fn subject(&mut self, id: CandidateId) -> Option<SubjectId> {
        if let Some(known) = self.of_candidate[id] {
            return known;
        }
        let subject = self.value(id).map(|value| self.add_value(value));
        *self.of_candidate[id].insert(subject)
    }

    /// A trait has a type only as a `dyn`, which a provider of it may return or a taker of it may take.
    pub fn trait_subjects(
        &mut self,
        members: &[CandidateId],
    ) -> Table<CandidateId, Option<SubjectId>> {
        let (offers, result) = (self.offers, self.flow.root().result);
        let mut subjects = offers.candidates.with_each(None);
        for &id in members {
            if let Some(value) = self.value(id)
                && value.ty().core().is_dyn()
            {
                subjects[id] = Some(self.add_value(value));
            }
        }
        let wanted = offers.candidates[members[0]].type_id;
        let member_for = |this: &Self, ty: &Ty, param: &str, taker| {
            let name = ty.core().is_dyn().then(|| ty.core().names().pop())??;
            (offers.types.id(&name) == wanted).then(|| this.settled(&name, param, taker))?
        };
        for taker in offers.listed.ids() {
            for (at, param) in offers.provider(taker).params.iter().enumerate() {
                if let Some(id) = member_for(self, &param.ty, &param.name, taker)
                    && subjects[id].is_none()
                {
                    subjects[id] = self.parameter(taker, at).map(|it| self.add_need(it));
                }
            }
        }
        for (at, ty) in offers.result.parts.iter().enumerate() {
            if let Some(id) = member_for(self, ty, "", self.graph.listing.itself)
                && subjects[id].is_none()
            {
                subjects[id] = self.input(result, at).map(|it| self.add_need(it));
            }
        }
        subjects
    }
}
