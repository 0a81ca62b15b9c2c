//! Finds ways to get at real types, and collects the questions about them.

use super::question::{Among, Distinct, Probes, Subject, SubjectId, Value, Witness, WitnessTaker};
use crate::{
    errors::Diagnostic,
    graph::{Flow, NodeId, NodeKind, Projection},
    model::{Kind, ListedId, Table, Ty},
    resolve::{CandidateId, Graph, Offer, Offers, TypeId, narrow},
};
use std::{
    cell::OnceCell,
    collections::{HashMap, HashSet},
};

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
            let callers = self.flow.built().into_iter().filter(|&node| {
                self.flow.called(node).is_some() || self.flow.nodes[node].is_result()
            });
            let needs = callers
                .flat_map(|node| &self.flow.nodes[node].inputs)
                .map(|input| input.ty.core());
            needs
                .filter(|core| core.is_dyn() && core.args.len() == 1)
                .map(|core| self.offers.types.id(core))
                .collect()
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
        let (NodeKind::Call(listed) | NodeKind::Argument(listed)) = self.flow.nodes[node].kind
        else {
            return None;
        };
        let instance = self.offers.listed[listed]
            .provider
            .is_generic()
            .then_some(node);
        Some(Value {
            listed,
            instance,
            shape: self.flow.nodes[node].shape.clone(),
            part,
            path: Vec::new(),
            inside_option: None,
        })
    }

    /// What a call or a result takes.
    pub fn input(&self, node: NodeId, input: usize) -> Option<Witness> {
        let taker = match self.flow.nodes[node].kind {
            NodeKind::Call(listed) if !self.flow.is_value(node) => {
                WitnessTaker::Provider(listed, Some(node))
            }
            NodeKind::Result => WitnessTaker::Result(node),
            _ => return None,
        };
        Some(Witness {
            taker,
            input,
            ty: self.flow.nodes[node].inputs[input].ty.clone(),
            depth: 0,
        })
    }

    /// What a provider takes, built or not, if the injector could call it.
    pub fn parameter(&self, listed: ListedId, input: usize) -> Option<Witness> {
        let (provider, node) = (&self.offers.listed[listed].provider, self.built[listed]);
        let can_call = provider.is_callable()
            && (node.is_some() || !(provider.is_generic() || provider.home.has_private_type));
        can_call.then(|| Witness {
            taker: WitnessTaker::Provider(listed, node),
            input,
            ty: provider.params[input].ty.clone(),
            depth: 0,
        })
    }

    /// The only candidate that `ty` narrows to.
    fn settled(&self, ty: &Ty, name: &str, taker: ListedId) -> Option<CandidateId> {
        let [only] = narrow(
            self.offers,
            &*self.offers.exact(ty, name)?,
            ty,
            name,
            Some(taker),
        )
        .remaining[..] else {
            return None;
        };
        Some(self.offers.effective(only))
    }

    pub fn value(&self, id: CandidateId) -> Option<Value> {
        const MOST_REDIRECTS: usize = 16;
        self.value_within(id, MOST_REDIRECTS)
    }

    fn value_within(&self, id: CandidateId, redirects: usize) -> Option<Value> {
        let (listed, provider) = (
            self.offers.candidates[id].listed,
            self.offers.provider_of(id),
        );
        let follow = |ty: &Ty| {
            self.value_within(
                self.settled(ty.core(), "", listed)?,
                redirects.checked_sub(1)?,
            )
        };
        let (mut value, field) = match self.offers.candidates[id].offer {
            Offer::Part { part, element } => {
                let value = match self.built[listed] {
                    _ if provider.kind == Kind::Value && provider.output.has_impl() => return None,
                    Some(node) => self.output(node, part)?,
                    None if provider.is_generic() || provider.home.has_private_type => return None,
                    None => Value {
                        listed,
                        instance: None,
                        shape: self.offers.shapes[listed].clone(),
                        part,
                        path: Vec::new(),
                        inside_option: None,
                    },
                };
                let element = element
                    .map(|at| Projection::public(at.to_string(), value.ty().args[at].clone()));
                (value, element)
            }
            Offer::Field(at) if !provider.home.has_private_type => {
                let field = &provider.params[at];
                (
                    follow(&provider.output)?,
                    Some(Projection {
                        is_private: field.is_private,
                        ..Projection::public(field.name.clone(), field.ty.clone())
                    }),
                )
            }
            Offer::Redirect if provider.kind == Kind::Alias => {
                (follow(&provider.params[0].ty)?, None)
            }
            _ => return None,
        };
        value.path.extend(field);
        Some(value)
    }

    pub fn subject(&mut self, id: CandidateId) -> Option<SubjectId> {
        let subject = self.of_candidate[id]
            .unwrap_or_else(|| self.value(id).map(|value| self.add_value(value)));
        *self.of_candidate[id].insert(subject)
    }

    /// A trait has a type only as a `dyn`, which a provider of it may return or a taker of it may take.
    pub fn trait_subjects(&mut self, members: &[CandidateId]) -> HashMap<CandidateId, SubjectId> {
        let (offers, mut subjects) = (self.offers, HashMap::new());
        for &id in members {
            if let Some(value) = self.value(id).filter(|value| value.ty().core().is_dyn()) {
                subjects.insert(id, self.add_value(value));
            }
        }
        let as_member = |ty: &Ty| {
            let name = ty.core().is_dyn().then(|| ty.core().names().pop())??;
            (offers.types.id(&name) == offers.candidates[members[0]].type_id).then_some(name)
        };
        let mut takers = Vec::new();
        for (id, listed) in offers.listed.iter() {
            let params = listed.provider.params.iter().enumerate();
            takers.extend(params.filter_map(|(at, param)| {
                Some((
                    self.settled(&as_member(&param.ty)?, &param.name, id)?,
                    self.parameter(id, at)?,
                ))
            }));
        }
        let (result, itself) = (self.flow.root().result, self.graph.listing.itself);
        let parts = offers.result.parts.iter().enumerate();
        takers.extend(parts.filter_map(|(at, ty)| {
            Some((
                self.settled(&as_member(ty)?, "", itself)?,
                self.input(result, at)?,
            ))
        }));
        for (id, witness) in takers {
            subjects.entry(id).or_insert_with(|| self.add_need(witness));
        }
        subjects
    }
}
