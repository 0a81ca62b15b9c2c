//! Decorators, contributions and overrides that do nothing, or less than they seem to.

use super::needs::written_needs;
use crate::errors::{Diagnostic, Doubt, LeftOut, Taker};
use crate::graph::{Flow, Listed, NodeId, Supply};
use crate::model::{Kind, ListedId, Provider, Sharing, Ty, filtered};
use crate::resolve::{CandidateId, Findings, Graph, Offers};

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
    flow: &'a Flow,
    offers: &'a Offers,
    findings: &'a Findings,
    named: Vec<Named>,
}

pub fn doubts(graph: &Graph) -> Vec<Diagnostic> {
    let (flow, offers, mut doubts) = (&graph.flow, &graph.offers, Vec::new());
    if offers.decorators.is_empty()
        && offers.contributors.is_empty()
        && graph.listing.overrides.is_empty()
    {
        return doubts;
    }
    let idleness = Idleness {
        flow,
        offers,
        findings: &graph.findings,
        named: named(flow),
    };
    let mut replaced = offers.candidates.with_each(Vec::new());
    for id in offers.candidates.ids() {
        if let Some(by) = offers.candidates[id].replaced_by {
            replaced[by].push(id);
        }
    }
    // One warning for each provider, however many of its values are at fault.
    let mut by_provider = offers.listed.with_each(None);
    let mut note = |id: ListedId, doubt: Option<Doubt>| {
        if let Some(doubt) = doubt {
            by_provider[id] = Some(doubt.at(offers.listed[id].entry));
        }
    };
    for it in &offers.decorators {
        note(it.listed, idleness.decorator(it.listed, &it.target));
    }
    for &id in &offers.contributors {
        note(offers.owner(id), idleness.contribution(id));
    }
    for by in replaced.ids() {
        if !replaced[by].is_empty() {
            note(offers.owner(by), idleness.replacement(by, &replaced[by]));
        }
    }
    for doubt in by_provider.values() {
        doubts.extend(doubt.clone());
    }
    doubts
}

fn named(flow: &Flow) -> Vec<Named> {
    let mut named = Vec::new();
    let mut add = |core: &Ty, node, taker: Taker, collection: Option<&Ty>, is_absent| {
        for ty in core.names() {
            named.push(Named {
                ty,
                node,
                taker: taker.clone(),
                collection: collection.cloned(),
                is_absent,
            });
        }
    };
    for need in written_needs(flow) {
        let (mut core, mut collection) = (need.input().ty.core(), None);
        let is_absent = need.input().supply.takes().iter().all(|&&id| {
            let held = flow.nodes[flow.uses[id].place.source].inputs.first();
            held.is_some_and(|it| matches!(it.supply, Supply::None) && it.ty.is_named_like(core))
        });
        add(core, need.node, need.taker(), None, is_absent);
        while let Some(inner) = core
            .inside("Option")
            .or(core.element())
            .or(core.inside("Lazy"))
        {
            collection = collection.or(core.element().and(Some(core)));
            core = inner.core();
            add(core, need.node, need.taker(), collection, is_absent);
        }
    }
    for &node in &flow.effects {
        for output in &flow.nodes[node].outputs {
            add(
                &output.core,
                node,
                Taker::unnamed(flow.label(node)),
                None,
                false,
            );
        }
    }
    named
}

impl Idleness<'_> {
    /// The first need that names `ty` and passes `test`, but for those of `own`. A namesake is not meant.
    fn naming(&self, ty: &Ty, own: ListedId, test: &dyn Fn(&Named) -> bool) -> Option<&Named> {
        let offers = self.offers;
        let is_provider = |id| offers.effective(id) == id && offers.candidates[id].name.is_none();
        let providers = filtered(&offers.named(ty, ""), &is_provider);
        self.named.iter().find(|named| {
            offers.types.fits(ty, &named.ty)
                && !offers.contradict(ty, &named.ty)
                && self.flow.listed_id(named.node) != Some(own)
                && (providers.len() < 2 || named.collection.is_some())
                && test(named)
        })
    }

    /// If `ty` is an alias of a pointer to a trait: a need for that trait which `own` therefore misses.
    fn missed_by_alias(&self, own: ListedId, ty: &Ty, is_collected: bool) -> Option<Doubt> {
        let (offers, named) = (self.offers, self.offers.named(ty, ""));
        let is_of_trait = |it: &Provider| it.kind == Kind::Alias && it.target().core().is_trait();
        let alias = *named
            .iter()
            .find(|&&id| is_of_trait(offers.provider_of(id)))?;
        let target = offers.provider_of(alias).target();
        let missed = self.naming(&target.core().first_name()?, own, &|named| {
            let is_decorator = self
                .flow
                .called(named.node)
                .is_some_and(Provider::is_decorator);
            named.collection.is_some() == is_collected && !is_decorator
        })?;
        Some(Doubt::OneWayAlias {
            giver: offers.listed[own].giver(),
            alias: ty.clone(),
            target: target.clone(),
            taker: missed.taker.clone(),
        })
    }

    fn decorator(&self, id: ListedId, target: &Ty) -> Option<Doubt> {
        if !self.findings.is_used[id]
            && let Some(named) = self.naming(target, id, &|_| true)
        {
            return Some(Doubt::IdleDecorator {
                decorator: self.offers.listed[id].giver(),
                ty: target.clone(),
                taker: named.taker.clone(),
                collection: named.collection.clone(),
            });
        }
        self.missed_by_alias(id, target, false)
    }

    fn contribution(&self, id: CandidateId) -> Option<Doubt> {
        let (offers, is_collected) = (self.offers, &self.findings.is_collected);
        let (listed, ty, options) = (
            offers.owner(id),
            offers.ty(id),
            &offers.provider_of(id).options,
        );
        let by_alias = self.missed_by_alias(listed, ty, true);
        let is_element = options.binds.is_empty() || offers.candidates[id].is_bound();
        if by_alias.is_some() || !is_element || is_collected[id] || offers.is_overridden[listed] {
            return by_alias;
        }
        let has_place = options.key.is_some()
            || offers.of_provider[listed]
                .iter()
                .any(|&own| is_collected[own]);
        let why = |named: &Named| match &named.collection {
            Some(map) if map.is_map() && !has_place => Some(LeftOut::NoKey(map.clone())),
            None if named.is_absent => Some(LeftOut::NoneInstead),
            None if !self.findings.is_used[listed] => Some(LeftOut::NoCollection),
            _ => None,
        };
        let (named, because) = if !options.flattens
            && let Some(held) = ty.flattened().and_then(|held| held.core().first_name())
            && let Some(named) = self.naming(&held, listed, &|it| it.collection.is_some())
        {
            (named, LeftOut::NotFlattened(named.collection.clone()?))
        } else {
            let named = self.naming(&offers.contributed(id), listed, &|it| why(it).is_some())?;
            (named, why(named)?)
        };
        Some(Doubt::IdleContribution {
            giver: offers.giver(id),
            ty: ty.clone(),
            taker: named.taker.clone(),
            because,
        })
    }

    /// The provider itself or, for a `bind` or an `alias`, the one of the type that it names.
    fn builder(&self, id: ListedId) -> Option<&Listed> {
        let (offers, listed) = (self.offers, &self.offers.listed[id]);
        if !matches!(listed.provider.kind, Kind::Bind | Kind::Alias) {
            return Some(listed);
        }
        let target = offers.settled(listed.provider.target().core(), "", Some(id))?;
        Some(offers.listed_of(offers.effective(target)))
    }

    fn replacement(&self, id: CandidateId, replaced: &[CandidateId]) -> Option<Doubt> {
        let offers = self.offers;
        let (listed, ty, own) = (offers.owner(id), offers.ty(id), offers.listed_of(id));
        let by_alias = self.missed_by_alias(listed, ty, false);
        if by_alias.is_some() || offers.is_overridden[listed] {
            return by_alias;
        }
        if !self.findings.is_used[listed] {
            let taker = self
                .naming(ty, listed, &|_| !own.is_argument())?
                .taker
                .clone();
            return Some(Doubt::IdleOverride(own.giver(), ty.clone(), taker));
        }
        let replaced = offers.owners(replaced);
        if own.roles.is_collected && own.provider.options.key.is_none() && replaced.len() > 1 {
            let members = offers.labels(&replaced);
            return Some(Doubt::WipedCollection(
                own.label.clone(),
                ty.clone(),
                members,
            ));
        }
        let is_shared = |it: &Listed| it.provider.options.sharing == Sharing::PerInjector;
        let builder = self
            .builder(listed)
            .filter(|it| it.provider.is_callable() && is_shared(it))?;
        let lost = replaced
            .iter()
            .find_map(|&base| self.builder(base).filter(|it| !is_shared(it)))?;
        Some(Doubt::LostSharing {
            replacement: builder.label.clone(),
            replaced: lost.label.clone(),
            sharing: lost.provider.options.sharing,
            is_closure: builder.provider.kind == Kind::Closure,
        })
    }
}
