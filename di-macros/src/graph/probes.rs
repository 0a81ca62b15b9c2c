//! What matching by name assumed, as questions that rustc can answer about the real types.

use super::{
    BodyKind, ListedId, NodeId, NodeKind, Plan, Projection, Supply,
    index::{CandidateId, Index, Offer, collected, names_of},
    search::{Contest, Found, described},
};
use crate::{
    diagnostics::{Diagnostic, join_and},
    model::{Form, Head, Kind, Reach, Shape, Ty},
};
use std::collections::{BTreeMap, HashMap, HashSet};

/// Up to this many candidates are compared in pairs, so that an error can name both.
const PAIRWISE: usize = 4;

pub type SubjectId = usize;

#[derive(Debug, Default)]
pub struct Probes {
    pub subjects: Vec<Subject>,
    pub lists: Vec<Vec<SubjectId>>,
    /// Errors, each for the case that the subject's type is among the others.
    pub distinct: Vec<(SubjectId, Among, Diagnostic)>,
    /// Errors, each for the case that the subject is a `Result` or a cleanup.
    pub dropped: Vec<(SubjectId, Diagnostic)>,
    /// For each closure, outermost taker first, a taker that tells its type.
    pub closures: Vec<(NodeId, Witness)>,
    /// The injector's own providers that are not built, and must not become dead code.
    pub unbuilt: Vec<ListedId>,
}

#[derive(Clone, Copy, Debug)]
pub enum Among {
    One(SubjectId),
    /// The first so many of a list.
    Prefix(usize, usize),
}

/// A way to get at a real type.
#[derive(Clone, Debug)]
pub enum Subject {
    Value(Value),
    Need(Witness),
}

/// What a provider returns.
#[derive(Clone, Debug)]
pub struct Value {
    pub listed: ListedId,
    /// Needed for a generic provider.
    pub instance: Option<NodeId>,
    pub shape: Shape,
    pub part: usize,
    pub path: Vec<Projection>,
    /// Look inside this `Option`, which holds this form.
    pub inside_option: Option<Form>,
}

/// What a taker takes, inside `depth` levels of `Option` or collection.
#[derive(Clone, Debug)]
pub struct Witness {
    pub taker: Taker,
    pub input: usize,
    pub ty: Ty,
    pub depth: usize,
}

#[derive(Clone, Copy, Debug)]
pub enum Taker {
    Node(NodeId),
    Unbuilt(ListedId),
}

struct Collector<'a> {
    plan: &'a Plan,
    index: &'a Index,
    found: &'a Found,
    probes: Probes,
    errors: &'a mut Vec<Diagnostic>,
    built: Vec<Option<NodeId>>,
    of_candidate: HashMap<CandidateId, Option<SubjectId>>,
    /// Each kind of list of providers' types, made once.
    lists: HashMap<(bool, bool), Among>,
}

pub fn collect(plan: &Plan, index: &Index, found: &Found, errors: &mut Vec<Diagnostic>) -> Probes {
    let mut built = vec![None; index.listed.len()];
    for node in plan.in_order() {
        if let NodeKind::Call(id) | NodeKind::Argument(id) = plan.nodes[node].kind {
            built[id] = Some(node);
        }
    }
    let unbuilt = (0..built.len())
        .filter(|&id| {
            built[id].is_none()
                && index.listed[id].set.is_none()
                && index.listed[id].provider.kind != Kind::Argument
        })
        .collect();
    let (of_candidate, lists) = Default::default();
    let mut collector = Collector {
        plan,
        index,
        found,
        probes: Probes {
            unbuilt,
            ..Probes::default()
        },
        errors,
        built,
        of_candidate,
        lists,
    };
    found
        .contests
        .values()
        .for_each(|contest| collector.contest(contest));
    collector.instances();
    collector.needs();
    collector.idle_decorators();
    collector.dropped_values();
    collector.probes
}

impl Collector<'_> {
    fn add(&mut self, subject: Subject) -> SubjectId {
        self.probes.subjects.push(subject);
        self.probes.subjects.len() - 1
    }

    fn list(&mut self, subjects: Vec<SubjectId>) -> Among {
        self.probes.lists.push(subjects);
        Among::Prefix(
            self.probes.lists.len() - 1,
            self.probes.lists[self.probes.lists.len() - 1].len(),
        )
    }

    fn require_distinct(&mut self, subject: SubjectId, among: Among, error: Diagnostic) {
        if !matches!(among, Among::Prefix(_, 0)) {
            self.probes.distinct.push((subject, among, error));
        }
    }

    fn output(&self, node: NodeId, part: usize) -> Option<Value> {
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
    fn settled(&self, ty: &Ty, name: &str, taker: ListedId) -> Option<CandidateId> {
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

    fn value(&self, id: CandidateId, redirects: usize) -> Option<Value> {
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

    fn subject(&mut self, id: CandidateId) -> Option<SubjectId> {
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
    fn trait_subjects(&mut self, members: &[CandidateId]) -> HashMap<CandidateId, SubjectId> {
        let (index, key) = (self.index, self.index.candidates[members[0]].ty.key());
        let mut subjects = HashMap::new();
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
            subjects.extend(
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

    /// A loser must not be the same type as a winner.
    fn contest(&mut self, contest: &Contest) {
        let index = self.index;
        let mut members: Vec<CandidateId> = contest
            .members
            .iter()
            .map(|&id| index.effective(id))
            .collect();
        members.sort_unstable_by_key(|&id| (contest.winners.get(&id) == Some(&false), id));
        members.dedup();
        let origins: Option<HashSet<_>> = members
            .iter()
            .map(|&id| Index::origin(&index.candidates[id].ty))
            .collect();
        if origins.is_some_and(|origins| origins.len() == members.len()) {
            return;
        }
        let is_trait = index.candidates[members[0]].ty.is_trait();
        let traits = if is_trait {
            self.trait_subjects(&members)
        } else {
            HashMap::new()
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
            .collect();
        let list = (members.len() > PAIRWISE)
            .then(|| self.list(subjects.iter().flatten().copied().collect()));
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
    fn instances(&mut self) {
        let (plan, found) = (self.plan, self.found);
        let live: HashSet<NodeId> = if found.instances.is_empty() {
            HashSet::new()
        } else {
            plan.in_order().collect()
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
        for nodes in found.instances.values().filter(|nodes| nodes.len() > 1) {
            let nodes: Vec<NodeId> = nodes
                .iter()
                .copied()
                .filter(|node| live.contains(node) && !plan.nodes[*node].outputs.is_empty())
                .collect();
            let subjects: Vec<SubjectId> = nodes
                .iter()
                .filter_map(|&node| {
                    self.output(node, 0)
                        .map(|value| self.add(Subject::Value(value)))
                })
                .collect();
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
            .collect();
        offered.sort_unstable();
        offered.dedup();
        let mut subjects = Vec::new();
        for id in offered {
            let (candidate, listed) = (
                &index.candidates[id],
                &index.listed[index.candidates[id].listed],
            );
            let is_used = self.found.used[candidate.listed];
            let is_visible = is_used
                || listed.set.is_none()
                || !listed.provider.home.module.is_empty()
                || listed.provider.reach
                    >= if listed.is_foreign {
                        Reach::Everywhere
                    } else {
                        Reach::Crate
                    };
            if !is_visible
                || index.is_reserved(id)
                || (only_used && !is_used)
                || (is_declared && Index::origin(&candidate.ty).is_some())
                || matches!(candidate.offer, Offer::Redirect)
            {
                continue;
            }
            subjects.extend(self.subject(id));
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
        let list = self.list(subjects);
        *self.lists.entry((is_declared, only_used)).or_insert(list)
    }

    /// Looks at what each of the user's needs was given, under any `Some`.
    fn needs(&mut self) {
        let plan = self.plan;
        let mut takers: Vec<NodeId> = plan
            .in_order()
            .filter(|&node| matches!(plan.nodes[node].kind, NodeKind::Call(_) | NodeKind::Result))
            .collect();
        takers.sort_unstable_by(|ours, theirs| theirs.cmp(ours));
        let (mut absent, mut seen) = (BTreeMap::new(), HashSet::new());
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
                            absent.insert(
                                format!(
                                    "{} {:?}",
                                    held.core(),
                                    held.core()
                                        .path()
                                        .map(|path| plan.listed[path.site].site.module.last())
                                ),
                                (witness(depth + 1), held, taker),
                            );
                            break;
                        }
                        (Supply::Leaf(leaf), _) => match &plan.nodes[leaf.source].kind {
                            NodeKind::Hold => supply = &plan.nodes[leaf.source].inputs[0].supply,
                            NodeKind::Closure(
                                BodyKind::Lazy | BodyKind::Factory | BodyKind::AsyncFactory,
                            ) if seen.insert(leaf.source) => {
                                break self.probes.closures.push((leaf.source, witness(depth)));
                            }
                            NodeKind::Collection(_) if seen.insert(leaf.source) => {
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
            .collect();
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
    fn idle_decorators(&mut self) {
        let index = self.index;
        let mut idle: Vec<&(ListedId, Ty)> = index
            .decorators
            .values()
            .flatten()
            .filter(|(id, _)| !self.found.used[*id])
            .collect();
        idle.sort_by_key(|(id, _)| *id);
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
            if index.exact(target, "").is_none() {
                let among = self.offered(target, true);
                let error = Diagnostic::new(listed.entry, format!("{} decorates `{target}`, which is provided under another name, so it would not run", listed.described()))
                    .help("spell the type in the decorator as its provider does");
                self.require_distinct(subject, among, error);
            }
        }
    }

    /// A value that nothing takes must not be a `Result` or a cleanup under an alias.
    fn dropped_values(&mut self) {
        let plan = self.plan;
        let mut taken: Vec<Vec<bool>> = plan
            .nodes
            .iter()
            .map(|node| vec![false; node.outputs.len()])
            .collect();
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
        .help("remove one, or write `override` before the one that should win; to use both, pin each taker: `provider(parameter = source)`")
}

fn unprovable(index: &Index, id: CandidateId, other: CandidateId) -> Diagnostic {
    let [ours, theirs] = [id, other].map(|id| &index.candidates[id]);
    Diagnostic::new(
        index.listed[ours.listed].entry,
        format!(
            "`{}` has two providers, unless these are different traits",
            ours.ty
        ),
    )
    .line(format!("provided by {}", described(index, theirs)))
    .line(format!("provided by {}", described(index, ours)))
    .help(format!(
        "if they are different, bind each by its module's path, as in `bind = module::{}`",
        ours.ty.args[0].name()
    ))
    .help("if not, remove one, or write `override` before the one that should win")
}
