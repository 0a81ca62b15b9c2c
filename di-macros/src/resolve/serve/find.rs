//! The one function that serves a need.

use super::server::{Ask, Fault, Server, Topic};
use super::{hints, ties};
use crate::errors::{Composition, Matching};
use crate::graph::Supply;
use crate::model::{ListedId, Peeled, Ty};
use crate::resolve::offers::{CandidateId, Group, Offer, narrow};
use crate::resolve::recipe::{Base, Leaf, Need, RecipeId, Route, Source};

impl Server<'_, '_> {
    pub fn serve(&mut self, need: &Need) -> Route {
        let want = Peeled::of(&need.ty);
        self.require(Ask {
            core: &want.core,
            want: &want,
            name: &need.name,
            spot: need.blamed,
            source: &need.source,
        })
    }

    /// The recipe to run for a listed effect. An invoked provider that is overridden runs as its
    /// replacement, and an invoked decorator in its place in the chain.
    pub fn effect(&mut self, listed: ListedId) -> Option<RecipeId> {
        let offers = self.offers;
        if let Some(decorator) = offers.decorator(listed) {
            let spot = offers.listed[listed].entry;
            let route = self.serve(&Need::unnamed(
                &decorator.target,
                spot,
                Source::UpTo(listed),
            ));
            return Some(route.takes().first()?.place.source);
        }
        match offers.parts_of(listed)[..] {
            [only] if !offers.provider(offers.serving(only).listed).is_callable() => None,
            [only] => self.call(offers.serving(only).listed, Vec::new(), None),
            _ => self.call(listed, Vec::new(), None),
        }
    }

    pub(super) fn require(&mut self, ask: Ask) -> Route {
        self.find(ask).unwrap_or_else(|| self.missing(ask))
    }

    /// `None` if nothing serves it.
    pub(super) fn find(&mut self, ask: Ask) -> Option<Route> {
        let offers = self.offers;
        let has_several_bounds =
            ask.core.is_trait() && !(ask.core.is_dyn() && ask.core.args.len() == 1);
        let provided = match ask.source {
            Source::Any | Source::UpTo(_) if has_several_bounds => self.of_all_bounds(ask),
            Source::Any | Source::UpTo(_) => self
                .factory_argument(ask)
                .or_else(|| self.by_name_and_type(ask)),
            Source::Pin(pinned) => self.pinned(pinned, ask),
            Source::Bound(concrete) => {
                let base = Base::Candidate(offers.effective(*concrete));
                self.factory_argument(ask)
                    .or_else(|| Some(self.decorated(base, ask)))
            }
            Source::Member(member) => self.member(offers.effective(*member), ask),
            Source::Beneath(layer) => Some(self.decorated(layer.base, ask.under(&layer.ty))),
            Source::Untouched(id) => Some(ask.take(self.call(*id, Vec::new(), None), 0)),
            Source::Recipe(recipe) => Some(ask.take(Some(*recipe), 0)),
        };
        provided.or_else(|| self.built_in(ask))
    }

    /// `None` if the member is asked for as a `Lazy`.
    fn member(&mut self, id: CandidateId, ask: Ask) -> Option<Route> {
        let (offers, names) = (self.offers, ask.core.names());
        if !names.iter().any(|it| offers.types.fits(offers.ty(id), it)) {
            if offers.provider_of(id).options.flattens {
                return self.shared_members(id, ask);
            } else if ask.core.name() == "Lazy" {
                return None;
            } else if let Some(alias) = offers.alias_for(ask.core) {
                return Some(self.alias(alias, ask));
            }
        }
        let core = names.first().unwrap_or(ask.core);
        Some(self.follow(id, ask.under(core).with_source(&Source::Any)))
    }

    pub(super) fn missing(&mut self, ask: Ask) -> Route {
        self.state.findings.has_missing = true;
        if self.state.listing.has_broken_entry {
            return Supply::Broken;
        }
        let name = ask.core.first_name().unwrap_or(ask.core.clone());
        let fault = Fault::Missing(self.offers.types.id(&name));
        self.fail(fault, &|server| hints::missing(server, ask))
    }

    /// `impl A + B` is one value, which whatever serves either trait must be.
    fn of_all_bounds(&mut self, ask: Ask) -> Option<Route> {
        let (mut bounds, mut routes) = (Vec::new(), Vec::new());
        for name in &ask.core.names() {
            if self.is_served(name) {
                bounds.push(name.args[0].clone());
                routes.extend(self.find(ask.under(name)));
            }
        }
        let places = |route: &Route| {
            let mut places = Vec::new();
            for Leaf { place, .. } in route.takes() {
                places.push((place.source, place.output, place.path.len()));
            }
            places
        };
        if routes.iter().any(|it| places(it) != places(&routes[0])) {
            self.refuse(ask, Topic::Bounds, &|ty, chain| {
                Matching::BoundsServedApart(ty, bounds.clone(), chain)
            });
        }
        routes.truncate(1);
        routes.pop()
    }

    pub(super) fn is_served(&self, core: &Ty) -> bool {
        self.offers.exact(core, "").is_some()
            || !self.offers.instantiable(core).is_empty()
            || self.is_argument(core)
    }

    /// A factory's argument shadows all that is outside the factory.
    fn factory_argument(&mut self, ask: Ask) -> Option<Route> {
        let (offers, scopes) = (self.offers, &self.state.scopes);
        if !scopes.may_shadow(offers, ask.core) {
            return None;
        }
        self.depends_on_scope = true;
        let (given, positions) = scopes.arguments_named(offers, self.asker.scope, ask.core)?;
        // Else a request's text would become the `database_url` of a pool that all requests share.
        let is_field = |&id: &CandidateId| matches!(offers.candidates[id].offer, Offer::Field(_));
        let may_mean_field = ask.core.is_plain() && !self.asker.is_per_call;
        if may_mean_field && self.called_like(ask.core, ask.name).iter().any(is_field) {
            return None;
        }
        if positions.len() > 1 {
            self.refuse(ask, Topic::Arguments, &Matching::TwinFactoryArguments);
        }
        Some(self.decorated(Base::BuiltIn(given, positions[0]), ask))
    }

    fn by_name_and_type(&mut self, ask: Ask) -> Option<Route> {
        let offers = self.offers;
        let exact = offers
            .exact(ask.core, ask.name)
            .or_else(|| offers.exact(&self.with_bound_types(ask.core)?, ask.name));
        let generic = Group::from(match &exact {
            Some(group) if self.yields_to_another_form(group, ask) => return None,
            Some(group) if !offers.has_generics() || !offers.all_contradict(ask.core, group) => {
                Vec::new()
            }
            _ => offers.instantiable(ask.core),
        });
        let is_generic = !generic.members.is_empty();
        let group = if is_generic {
            &generic
        } else {
            exact.as_deref()?
        };
        let Some(winner) = self.choose(group, ask) else {
            return Some(Supply::Broken);
        };
        if is_generic
            && let Some(exact) = &exact
            && let Supply::Take(instance) = self.follow(winner, ask)
        {
            self.state.recipes.passed_over[instance.place.source].clone_from(&exact.members);
        }
        Some(self.decorated(Base::Candidate(winner), ask))
    }

    /// The candidate that serves, after overrides.
    pub(super) fn choose(&mut self, group: &Group, ask: Ask) -> Option<CandidateId> {
        let offers = self.offers;
        let narrowed = narrow(offers, group, ask.core, ask.name, self.taker());
        let remaining = &narrowed.remaining;
        let winner = offers.effective(*remaining.first()?);
        if remaining.iter().any(|&it| offers.effective(it) != winner) {
            self.state.findings.contenders.extend(remaining);
            let are_named = remaining
                .iter()
                .all(|&it| offers.serving(it).name.is_some());
            let name = if are_named { ask.name } else { "" };
            let fault = Fault::Tie(remaining.clone(), name.into());
            self.fail(fault, &|server| ties::tie(server, remaining, ask));
            return None;
        }
        if group.members.len() > 1 && !self.asker.is_quiet {
            let findings = &mut self.state.findings;
            findings.note_winner(&group.members, winner, narrowed.by_name);
        }
        if !offers.contributors.is_empty() && !offers.collection_overrides.contains(&winner) {
            self.refuse_contributions(winner, ask);
        }
        Some(winner)
    }

    /// A provider of the whole collection would silently drop the contributions.
    fn refuse_contributions(&mut self, whole: CandidateId, ask: Ask) {
        let (offers, listed) = (self.offers, self.offers.listed_of(whole));
        let contributions = offers.contributions(ask.core);
        if !contributions.is_empty() {
            self.state.findings.contenders.extend(&contributions);
            self.fail(Fault::Of(offers.owner(whole), Topic::Whole), &|_| {
                let labels = offers.labels(&offers.owners(&contributions));
                Composition::WholeAndCollected(ask.core.clone(), listed.giver(), labels)
                    .at(listed.entry)
            });
        }
    }
}
