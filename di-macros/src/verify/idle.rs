//! Decorators, contributions and overrides that do nothing, or less than they seem to.

use super::needs::written_needs;
use crate::{
    errors::{Diagnostic, Doubt, LeftOut, Taker},
    graph::{Listed, NodeId, Supply},
    model::{Kind, ListedId, Sharing, Ty},
    resolve::{Candidate, CandidateId, Graph, Offer, narrow},
};
use std::collections::BTreeMap;

/// A type or a trait that something built names in a need, or that an `invoke` builds.
struct Named {
    ty: Ty,
    node: NodeId,
    taker: Taker,
    /// The collection that it is the element of.
    collection: Option<Ty>,
    /// It is in an `Option` that gets `None`.
    is_absent: bool,
}

struct Idleness<'a> {
    graph: &'a Graph<'a>,
    named: Vec<Named>,
}

pub fn doubts(graph: &Graph) -> Vec<Diagnostic> {
    let Graph {
        offers, listing, ..
    } = graph;
    if offers.decorators.is_empty()
        && offers.contributors.is_empty()
        && listing.overrides.is_empty()
    {
        return Vec::new();
    }
    let idleness = Idleness {
        graph,
        named: named(graph),
    };
    let mut replaced: BTreeMap<CandidateId, Vec<&Candidate>> = BTreeMap::new();
    for candidate in offers.candidates.values() {
        candidate
            .replaced_by
            .inspect(|&by| replaced.entry(by).or_default().push(candidate));
    }
    // One warning for each provider, however many of its values are at fault.
    let decorators = offers.decorators.iter().map(|decorator| {
        (
            decorator.listed,
            idleness.decorator(decorator.listed, &decorator.target),
        )
    });
    let contributions = offers
        .contributors
        .iter()
        .map(|&id| (offers.candidates[id].listed, idleness.contribution(id)));
    let overrides = replaced.iter().map(|(&by, replaced)| {
        (
            offers.candidates[by].listed,
            idleness.replacement(by, replaced),
        )
    });
    let doubts: BTreeMap<ListedId, Doubt> = decorators
        .chain(contributions)
        .chain(overrides)
        .filter_map(|(id, doubt)| Some((id, doubt?)))
        .collect();
    doubts
        .into_iter()
        .map(|(id, doubt)| doubt.at(offers.listed[id].entry))
        .collect()
}

fn named(Graph { flow, .. }: &Graph) -> Vec<Named> {
    let mut named = Vec::new();
    for (node, at) in written_needs(flow) {
        let input = &flow.nodes[node].inputs[at];
        let (mut core, mut collection) = (input.ty.core(), None);
        let is_absent = input.supply.takes().into_iter().all(|&id| {
            let held = flow.nodes[flow.uses[id].place.source].inputs.first();
            held.is_some_and(|held| {
                matches!(held.supply, Supply::None) && held.ty.is_named_like(core)
            })
        });
        loop {
            named.extend(core.names().into_iter().map(|ty| Named {
                ty,
                node,
                taker: flow.taker_of(node, at),
                collection: collection.clone(),
                is_absent,
            }));
            let Some(inner) = core
                .inside("Option")
                .or(core.element())
                .or(core.inside("Lazy"))
            else {
                break;
            };
            collection = collection.or(core.element().map(|_| core.clone()));
            core = inner.core();
        }
    }
    for &node in &flow.effects {
        let built = flow.nodes[node]
            .outputs
            .iter()
            .flat_map(|output| output.core.names());
        named.extend(built.map(|ty| Named {
            ty,
            node,
            taker: Taker::unnamed(flow.label(node)),
            collection: None,
            is_absent: false,
        }));
    }
    named
}

impl Idleness<'_> {
    /// The needs that name `ty`, but for those of `own`. A namesake is not meant.
    fn naming<'a>(&'a self, ty: &'a Ty, own: ListedId) -> impl Iterator<Item = &'a Named> {
        let Graph { offers, flow, .. } = self.graph;
        let has_namesakes = offers.exact(ty, "").is_some_and(|group| {
            group
                .members
                .iter()
                .filter(|&&id| offers.effective(id) == id && offers.candidates[id].name.is_none())
                .count()
                > 1
        });
        self.named.iter().filter(move |named| {
            offers.types.fits(ty, &named.ty)
                && !offers.contradict(ty, &named.ty)
                && flow.listed_id(named.node) != Some(own)
                && (!has_namesakes || named.collection.is_some())
        })
    }

    /// If `ty` is an alias of a pointer to a trait: a need for that trait which `own` therefore misses.
    fn missed_by_alias(&self, own: ListedId, ty: &Ty, is_collected: bool) -> Option<Doubt> {
        let offers = &self.graph.offers;
        let mut aliases = offers
            .exact(ty, "")?
            .members
            .clone()
            .into_iter()
            .map(|id| offers.provider_of(id));
        let target = &aliases
            .find(|alias| alias.kind == Kind::Alias && alias.params[0].ty.core().is_trait())?
            .params[0]
            .ty;
        let bound = target.core().names().into_iter().next()?;
        let taker = self
            .naming(&bound, own)
            .find(|named| {
                named.collection.is_some() == is_collected
                    && self
                        .graph
                        .flow
                        .called(named.node)
                        .is_none_or(|taker| !taker.is_decorator())
            })?
            .taker
            .clone();
        Some(Doubt::OneWayAlias {
            giver: offers.listed[own].giver(),
            alias: ty.clone(),
            target: target.clone(),
            taker,
        })
    }

    fn decorator(&self, id: ListedId, target: &Ty) -> Option<Doubt> {
        let Graph {
            offers, findings, ..
        } = self.graph;
        let idle = self
            .naming(target, id)
            .next()
            .filter(|_| !findings.is_used[id]);
        let idle = idle.map(|named| Doubt::IdleDecorator {
            decorator: offers.listed[id].giver(),
            ty: target.clone(),
            taker: named.taker.clone(),
            collection: named.collection.clone(),
        });
        idle.or_else(|| self.missed_by_alias(id, target, false))
    }

    fn contribution(&self, id: CandidateId) -> Option<Doubt> {
        let Graph {
            offers, findings, ..
        } = self.graph;
        let (
            Candidate {
                listed, ty, offer, ..
            },
            options,
        ) = (&offers.candidates[id], &offers.provider_of(id).options);
        let by_alias = self.missed_by_alias(*listed, ty, true);
        let is_element = options.binds.is_empty() || matches!(offer, Offer::Bound(_));
        if by_alias.is_some()
            || !is_element
            || findings.collected.contains(&id)
            || offers.overridden.contains(listed)
        {
            return by_alias;
        }
        let contributed = offers.contributed(id);
        let is_collected = offers.of_provider[*listed]
            .iter()
            .any(|own| findings.collected.contains(own));
        let held = ty
            .flattened()
            .filter(|_| !options.flattens)
            .and_then(|held| held.core().names().into_iter().next());
        let unflattened = held
            .iter()
            .flat_map(|held| self.naming(held, *listed))
            .find_map(|named| Some((named, LeftOut::NotFlattened(named.collection.clone()?))));
        let (named, because) = unflattened.or_else(|| {
            self.naming(&contributed, *listed)
                .find_map(|named| match &named.collection {
                    Some(map) if map.is_map() && options.key.is_none() && !is_collected => {
                        Some((named, LeftOut::NoKey(map.clone())))
                    }
                    None if named.is_absent => Some((named, LeftOut::NoneInstead)),
                    None if !findings.is_used[*listed] => Some((named, LeftOut::NoCollection)),
                    _ => None,
                })
        })?;
        Some(Doubt::IdleContribution {
            giver: offers.giver(id),
            ty: ty.clone(),
            taker: named.taker.clone(),
            because,
        })
    }

    /// The provider itself or, for a `bind` or an `alias`, the one of the type that it names.
    fn builder(&self, id: ListedId) -> Option<&Listed> {
        let (offers, listed) = (&self.graph.offers, &self.graph.offers.listed[id]);
        if !matches!(listed.provider.kind, Kind::Bind | Kind::Alias) {
            return Some(listed);
        }
        let target = listed.provider.params[0].ty.core();
        let [only] =
            narrow(offers, &*offers.exact(target, "")?, target, "", Some(id)).remaining[..]
        else {
            return None;
        };
        Some(offers.listed_of(offers.effective(only)))
    }

    fn replacement(&self, id: CandidateId, replaced: &[&Candidate]) -> Option<Doubt> {
        let Graph {
            offers, findings, ..
        } = self.graph;
        let (Candidate { listed, ty, .. }, own) = (&offers.candidates[id], offers.listed_of(id));
        let (replacement, options) = (own.label.clone(), &own.provider.options);
        let by_alias = self.missed_by_alias(*listed, ty, false);
        if by_alias.is_some() || offers.overridden.contains(listed) {
            return by_alias;
        }
        if !findings.is_used[*listed] {
            let taker = self
                .naming(ty, *listed)
                .next()
                .filter(|_| !own.is_argument())?
                .taker
                .clone();
            return Some(Doubt::IdleOverride {
                replacement: own.giver(),
                ty: ty.clone(),
                taker,
            });
        }
        if own.roles.is_collected && options.key.is_none() && replaced.len() > 1 {
            let labels = replaced
                .iter()
                .map(|member| offers.listed[member.listed].label.clone());
            return Some(Doubt::WipedCollection {
                replacement,
                ty: ty.clone(),
                members: labels.collect(),
            });
        }
        let builder = self.builder(*listed).filter(|builder| {
            builder.provider.is_callable()
                && builder.provider.options.sharing == Sharing::PerInjector
        })?;
        let lost = replaced
            .iter()
            .filter_map(|base| self.builder(base.listed))
            .find(|base| base.provider.options.sharing != Sharing::PerInjector)?;
        Some(Doubt::LostSharing {
            replacement: builder.label.clone(),
            replaced: lost.label.clone(),
            sharing: lost.provider.options.sharing,
            is_closure: builder.provider.kind == Kind::Closure,
        })
    }
}
