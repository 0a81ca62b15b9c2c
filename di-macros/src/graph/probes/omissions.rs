//! Nothing may be left out because of its spelling: an `Option`'s value, a contribution, a decorator, a failure.

use super::{Among, Collector, Subject, SubjectId, Taker, Value, Witness};
use crate::{
    diagnostics::Diagnostic,
    graph::{
        BodyKind, ListedId, NodeId, NodeKind, Supply,
        index::{CandidateId, Index, Offer, collected},
        search::described,
    },
    lean::{HashSet, LeanCollect, LeanExtend, SortedMap, sort_and_dedup, sort_by_rank},
    model::{Head, Ty},
};

impl Collector<'_> {
    /// The types that are offered, or those that are used. For a type whose declaration is in sight,
    /// only those of unknown origin could be it.
    fn offered(&mut self, ty: &Ty, only_used: bool) -> Among {
        let (index, is_declared) = (self.index, Index::origin(ty).is_some());
        if let Some(&known) = self.lists.get(&(is_declared, only_used)) {
            return known;
        }
        let mut offered: Vec<CandidateId> = index
            .groups
            .values()
            .flat_map(|group| &group.members)
            .map(|&id| index.effective(id))
            .lean_collect();
        sort_and_dedup(&mut offered);
        let mut subjects = Vec::new();
        for id in offered {
            let (candidate, listed) = (
                &index.candidates[id],
                &index.listed[index.candidates[id].listed],
            );
            let is_used = self.found.used[candidate.listed];
            let is_visible =
                is_used || listed.is_in_sight || !listed.provider.home.module.is_empty();
            if !is_visible
                || index.is_reserved(id)
                || (only_used && !is_used)
                || (is_declared && Index::origin(&candidate.ty).is_some())
                || matches!(candidate.offer, Offer::Redirect)
            {
                continue;
            }
            subjects.lean_extend(self.subject(id));
            if let Some((inner, value)) = candidate
                .ty
                .inside("Option")
                .filter(|_| !only_used)
                .zip(self.value(id, 0))
            {
                subjects.push(self.add(Subject::Value(Value {
                    inside_option: Some(inner.peel().0),
                    ..value
                })));
            }
        }
        subjects.lean_extend(self.served_traits());
        let list = self.list(subjects);
        *self.lists.or_insert((is_declared, only_used), list)
    }

    /// A binding gives a trait no type, but a taker of its `dyn` does.
    fn served_traits(&mut self) -> Vec<SubjectId> {
        let (plan, mut seen, mut witnesses) = (self.plan, HashSet::default(), Vec::new());
        for taker in plan
            .in_order()
            .filter(|&node| matches!(plan.nodes[node].kind, NodeKind::Call(_) | NodeKind::Result))
        {
            for (at, input) in plan.nodes[taker].inputs.iter().enumerate() {
                if input.ty.core().head == Head::Dyn
                    && !plan.is_value(taker)
                    && seen.insert(input.ty.core().key())
                {
                    witnesses.push(Witness {
                        taker: Taker::Node(taker),
                        input: at,
                        ty: input.ty.clone(),
                        depth: 0,
                    });
                }
            }
        }
        witnesses
            .into_iter()
            .map(|witness| self.add(Subject::Need(witness)))
            .lean_collect()
    }

    /// Looks at what each of the user's needs was given, under any `Some`.
    pub(super) fn needs(&mut self) {
        let plan = self.plan;
        let mut takers: Vec<NodeId> = plan
            .in_order()
            .filter(|&node| matches!(plan.nodes[node].kind, NodeKind::Call(_) | NodeKind::Result))
            .lean_collect();
        sort_by_rank(&mut takers, &|&node| usize::MAX - node);
        let (mut absent, mut seen) = (SortedMap::default(), HashSet::default());
        for &taker in &takers {
            for (at, input) in plan.nodes[taker].inputs.iter().enumerate() {
                let (mut supply, mut ty, mut depth) = (&input.supply, input.ty.core(), 0);
                let witness = |depth| Witness {
                    taker: Taker::Node(taker),
                    input: at,
                    ty: input.ty.clone(),
                    depth,
                };
                loop {
                    match (supply, ty.inside("Option")) {
                        (Supply::Some(inner), Some(held)) => {
                            (supply, ty, depth) = (inner, held.core(), depth + 1)
                        }
                        (Supply::None, Some(held)) => {
                            let module = held
                                .core()
                                .path()
                                .map(|path| plan.listed[path.site].site.module.last());
                            let need = (witness(depth + 1), held, taker);
                            // The first taker in the plan, which comes last here, gets the error.
                            *absent
                                .or_insert(format!("{} {module:?}", held.core()), need.clone()) =
                                need.clone();
                            break;
                        }
                        (Supply::Leaf(leaf), _) => match &plan.nodes[leaf.source].kind {
                            NodeKind::Hold => supply = &plan.nodes[leaf.source].inputs[0].supply,
                            NodeKind::Closure(
                                BodyKind::Lazy | BodyKind::Factory | BodyKind::AsyncFactory,
                            ) if seen.insert(leaf.source) => {
                                break self.probes.typed_early.push((leaf.source, witness(depth)));
                            }
                            NodeKind::Collection(keys) if seen.insert(leaf.source) => {
                                // A map's type is inferred from its takers, and a closure may read it before any.
                                if keys.is_some() && plan.bodies.len() > 1 {
                                    self.probes.typed_early.push((leaf.source, witness(depth)));
                                }
                                break self.collection(
                                    &plan.nodes[leaf.source].outputs[0].ty,
                                    witness(depth + 1),
                                );
                            }
                            _ => break,
                        },
                        _ => break,
                    }
                }
            }
        }
        for (witness, held, taker) in absent.into_values() {
            let (core, spot) = (held.core(), plan.nodes[taker].inputs[witness.input].spot);
            let error = Diagnostic::new(spot, format!("{} would get `None`, but a provider yields the type `{core}` under another name", plan.taker(taker, witness.input)))
                .help(format!("list `alias {core} = OtherName` to use that, or `value Option<{held}> = None` to do without"));
            self.collection(
                core,
                Witness {
                    depth: witness.depth + 1,
                    ..witness.clone()
                },
            );
            let (among, subject) = (self.offered(core, false), self.add(Subject::Need(witness)));
            self.require_distinct(subject, among, error);
        }
    }

    /// No contribution that the collection leaves out may be of its element's type.
    fn collection(&mut self, collection: &Ty, element: Witness) {
        let (index, Some((element_ty, is_map))) = (self.index, collected(collection)) else {
            return;
        };
        let members: HashSet<ListedId> = index
            .contributions(collection)
            .iter()
            .map(|&id| index.candidates[id].listed)
            .lean_collect();
        let is_left_out = |id: &&CandidateId| {
            let listed = index.candidates[**id].listed;
            !members.contains(&listed)
                && (!is_map || index.listed[listed].provider.options.key.is_some())
        };
        let mut wanted = None;
        for &id in index.contributors.iter().filter(is_left_out) {
            let (Some(subject), candidate) = (self.subject(id), &index.candidates[id]) else {
                continue;
            };
            let wanted = *wanted.get_or_insert_with(|| self.add(Subject::Need(element.clone())));
            let error = Diagnostic::new(index.listed[candidate.listed].entry, format!("{} contributes the element type of `{collection}` under another name, `{}`, and would be left out", described(index, candidate), candidate.ty))
                .help(format!("let it return `{}`", element_ty.core()));
            self.require_distinct(subject, Among::One(wanted), error);
        }
    }

    /// A decorator that wraps nothing must not be of a type that is in use.
    pub(super) fn idle_decorators(&mut self) {
        let index = self.index;
        let mut idle: Vec<&(ListedId, Ty)> = index
            .decorators
            .values()
            .flatten()
            .filter(|(id, _)| !self.found.used[*id])
            .lean_collect();
        sort_by_rank(&mut idle, &|(id, _)| *id);
        for (id, target) in idle {
            let listed = &index.listed[*id];
            let taken =
                listed.provider.params.iter().position(|param| {
                    Some(&param.name) == listed.provider.options.decorates.as_ref()
                });
            let Some(input) = taken.filter(|_| {
                !listed.provider.is_generic() && !listed.provider.home.has_private_type
            }) else {
                continue;
            };
            let subject = self.add(Subject::Need(Witness {
                taker: Taker::Unbuilt(*id),
                input,
                ty: listed.provider.params[input].ty.clone(),
                depth: 0,
            }));
            if !index.groups.contains_key(&target.key()) {
                let among = self.offered(target, true);
                let error = Diagnostic::new(listed.entry, format!("{} decorates `{target}`, which is provided under another name, so it would not run", listed.described()))
                    .help("spell the type in the decorator as its provider does");
                self.require_distinct(subject, among, error);
            }
        }
    }

    /// A value that nothing takes must not be a `Result` or a cleanup under an alias.
    pub(super) fn dropped_values(&mut self) {
        let plan = self.plan;
        let mut taken: Vec<Vec<bool>> = plan
            .nodes
            .iter()
            .map(|node| vec![false; node.outputs.len()])
            .lean_collect();
        plan.in_order().for_each(|node| {
            plan.each_use(node, &mut |used| {
                taken[used.leaf.source][used.leaf.output] = true
            })
        });
        for node in plan.in_order().filter(|&node| {
            plan.called(node)
                .is_some_and(|provider| provider.is_function())
        }) {
            for (part, ty) in
                plan.nodes[node]
                    .shape
                    .parts
                    .iter()
                    .enumerate()
                    .filter(|&(part, ty)| {
                        !taken[node][part] && !ty.is_primitive() && ty.peel().0.borrow.is_none()
                    })
            {
                let Some(subject) = self
                    .output(node, part)
                    .map(|value| self.add(Subject::Value(value)))
                else {
                    continue;
                };
                let error = Diagnostic::new(plan.nodes[node].spot, format!("nothing takes the `{ty}` that `{}` returns, and it is really a `Result` or a cleanup", plan.label(node)))
                    .help("for a `Result`, mark the provider `#[provider(fallible = Type)]`, with `()` for no value; a cleanup goes last, under its own name");
                self.probes.dropped.push((subject, error));
            }
        }
    }
}
