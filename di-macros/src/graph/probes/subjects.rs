//! Finds a way to get at the real type of a candidate.

use super::{Collector, Subject, SubjectId, Taker, Value, Witness};
use crate::{
    graph::{
        ListedId, NodeId, NodeKind, Projection,
        index::{CandidateId, Offer, names_of},
    },
    lean::{HashMap, LeanExtend},
    model::{Head, Kind, Ty},
};

impl Collector<'_> {
    pub(super) fn output(&self, node: NodeId, part: usize) -> Option<Value> {
        let (NodeKind::Call(listed) | NodeKind::Argument(listed)) = self.plan.nodes[node].kind
        else {
            return None;
        };
        let instance = self.index.listed[listed]
            .provider
            .is_generic()
            .then_some(node);
        Some(Value {
            listed,
            instance,
            shape: self.plan.nodes[node].shape.clone(),
            part,
            path: Vec::new(),
            inside_option: None,
        })
    }

    /// The only candidate that `ty` narrows to.
    pub(super) fn settled(&self, ty: &Ty, name: &str, taker: ListedId) -> Option<CandidateId> {
        let narrowed = self
            .index
            .narrow(&*self.index.exact(ty, name)?, ty, name, Some(taker));
        Some(
            self.index.effective(
                *narrowed
                    .remaining
                    .first()
                    .filter(|_| narrowed.remaining.len() == 1)?,
            ),
        )
    }

    pub(super) fn value(&self, id: CandidateId, redirects: usize) -> Option<Value> {
        let candidate = &self.index.candidates[id];
        let provider = &self.index.listed[candidate.listed].provider;
        let follow = |ty: &Ty| {
            self.value(
                self.settled(ty.core(), "", candidate.listed)
                    .filter(|_| redirects < 16)?,
                redirects + 1,
            )
        };
        let projected = |mut value: Value, name: String, ty: &Ty, is_private| {
            value.path.push(Projection {
                name,
                ty: ty.clone(),
                is_private,
                position: None,
            });
            value
        };
        match candidate.offer {
            Offer::Part { part, element } => {
                let is_opaque = provider.is_generic()
                    || provider.home.has_private_type
                    || (provider.kind == Kind::Value && provider.output.has_impl());
                let value = match self.built[candidate.listed] {
                    Some(node) if provider.kind != Kind::Value || !is_opaque => {
                        self.output(node, part)?
                    }
                    _ if is_opaque => return None,
                    _ => Value {
                        listed: candidate.listed,
                        instance: None,
                        shape: self.index.shapes[candidate.listed].clone(),
                        part,
                        path: Vec::new(),
                        inside_option: None,
                    },
                };
                Some(element.map_or(value.clone(), |at| {
                    projected(
                        value.clone(),
                        at.to_string(),
                        &value.shape.parts[part].args[at],
                        false,
                    )
                }))
            }
            Offer::Field(at) if !provider.home.has_private_type => {
                let field = &provider.params[at];
                Some(projected(
                    follow(&provider.output)?,
                    field.name.clone(),
                    &field.ty,
                    field.is_private,
                ))
            }
            Offer::Redirect if provider.kind == Kind::Alias => follow(&provider.params[0].ty),
            _ => None,
        }
    }

    pub(super) fn subject(&mut self, id: CandidateId) -> Option<SubjectId> {
        if let Some(&known) = self.of_candidate.get(&id) {
            return known;
        }
        let subject = self
            .value(id, 0)
            .map(|value| self.add(Subject::Value(value)));
        self.of_candidate.insert(id, subject);
        subject
    }

    /// A trait has a type only as a `dyn`, which a provider of it may return or a taker of it may take.
    pub(super) fn trait_subjects(
        &mut self,
        members: &[CandidateId],
    ) -> HashMap<CandidateId, SubjectId> {
        let (index, key) = (self.index, self.index.candidates[members[0]].ty.key());
        let mut subjects = HashMap::default();
        for &id in members {
            let returns_dyn = |value: &Value| {
                value
                    .path
                    .last()
                    .map_or(&value.shape.parts[value.part], |field| &field.ty)
                    .core()
                    .head
                    == Head::Dyn
            };
            subjects.lean_extend(
                self.value(id, 0)
                    .filter(returns_dyn)
                    .map(|value| (id, self.add(Subject::Value(value)))),
            );
        }
        let callable = (0..index.listed.len()).filter(|&id| {
            index.listed[id].provider.is_function() || index.listed[id].provider.is_struct()
        });
        let params = callable.flat_map(|id| {
            index.listed[id]
                .provider
                .params
                .iter()
                .enumerate()
                .map(move |(at, param)| (id, at, param.name.as_str(), &param.ty))
        });
        let results = index
            .result
            .parts
            .iter()
            .enumerate()
            .map(|(at, ty)| (usize::MAX, at, "", ty));
        for (listed, input, name, ty) in params
            .chain(results)
            .filter(|(.., ty)| ty.core().head == Head::Dyn)
        {
            let Some(core) = names_of(ty.core()).pop().filter(|core| core.key() == key) else {
                continue;
            };
            let taker = match index.listed.get(listed).map(|listed| &listed.provider) {
                None => Taker::Node(self.plan.bodies[0].result),
                Some(provider) => match self.built[listed] {
                    Some(node) => Taker::Node(node),
                    None if provider.is_generic() || provider.home.has_private_type => continue,
                    None => Taker::Unbuilt(listed),
                },
            };
            if let Some(id) = self
                .settled(&core, name, listed)
                .filter(|id| !subjects.contains_key(id))
            {
                subjects.insert(
                    id,
                    self.add(Subject::Need(Witness {
                        taker,
                        input,
                        ty: ty.clone(),
                        depth: 0,
                    })),
                );
            }
        }
        subjects
    }
}
