//! The one function that serves a need.

use super::{
    hints,
    server::{Ask, Fault, Server, Topic},
    ties,
};
use crate::{
    errors::{Composition, Matching},
    graph::{Supply, Want},
    model::{ListedId, Ty},
    resolve::{
        findings::Contest,
        offers::{CandidateId, Group, Offer, narrow},
        recipe::{Base, Need, RecipeId, Route, Source},
    },
};

impl Server<'_, '_> {
    pub fn serve(&mut self, need: &Need) -> Route {
        let want = Want::of(&need.ty);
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
        if let Some(decorator) = offers
            .decorators
            .iter()
            .find(|decorator| decorator.listed == listed)
        {
            let route = self.serve(&Need::new(
                "",
                decorator.target.clone(),
                offers.listed[listed].entry,
                Source::UpTo(listed),
            ));
            return route.takes().first().map(|leaf| leaf.place.source);
        }
        let own = offers.of_provider[listed]
            .iter()
            .filter(|&&id| offers.candidates[id].is_part());
        match own
            .map(|&id| offers.candidates[offers.effective(id)].listed)
            .collect::<Vec<_>>()[..]
        {
            [runs] => offers.listed[runs]
                .provider
                .is_callable()
                .then(|| self.call(runs, Vec::new(), None))?,
            _ => self.call(listed, Vec::new(), None),
        }
    }

    pub(super) fn require(&mut self, ask: Ask) -> Route {
        self.find(ask).unwrap_or_else(|| self.missing(ask))
    }

    /// `None` if nothing serves it.
    pub(super) fn find(&mut self, ask: Ask) -> Option<Route> {
        let offers = self.offers;
        let provided = match ask.source {
            Source::Any | Source::UpTo(_)
                if ask.core.is_trait() && !(ask.core.is_dyn() && ask.core.args.len() == 1) =>
            {
                self.of_all_bounds(ask)
            }
            Source::Any | Source::UpTo(_) => self
                .factory_argument(ask)
                .or_else(|| self.by_name_and_type(ask)),
            Source::Pin(pinned) => self.pinned(pinned, ask),
            Source::Bound(concrete) => Some(self.factory_argument(ask).unwrap_or_else(|| {
                self.decorated(Base::Candidate(offers.effective(*concrete)), ask)
            })),
            Source::Member(member) => self.member(offers.effective(*member), ask),
            Source::Beneath(layer) => Some(self.decorated(
                layer.base,
                Ask {
                    core: &layer.ty,
                    ..ask
                },
            )),
            Source::Untouched(argument) => {
                Some(ask.take(self.call(*argument, Vec::new(), None), 0))
            }
            Source::Recipe(recipe) => Some(ask.take(Some(*recipe), 0)),
        };
        provided.or_else(|| self.built_in(ask))
    }

    /// `None` if the member is asked for as a `Lazy`.
    fn member(&mut self, id: CandidateId, ask: Ask) -> Option<Route> {
        let (offers, names) = (self.offers, ask.core.names());
        let is_asked_as_it_is = names
            .iter()
            .any(|name| offers.types.fits(&offers.candidates[id].ty, name));
        match offers.alias_for(ask.core) {
            _ if !is_asked_as_it_is && offers.provider_of(id).options.flattens => {
                self.shared_members(id, ask)
            }
            _ if !is_asked_as_it_is && ask.core.name() == "Lazy" => None,
            Some(alias) if !is_asked_as_it_is => Some(self.alias(alias, ask)),
            _ => Some(self.follow(
                id,
                Ask {
                    core: names.first().unwrap_or(ask.core),
                    source: &Source::Any,
                    ..ask
                },
            )),
        }
    }

    pub(super) fn missing(&mut self, ask: Ask) -> Route {
        self.state.findings.has_missing = true;
        if self.state.listing.has_broken_entry {
            return Supply::Broken;
        }
        let name = self
            .offers
            .types
            .id(ask.core.names().first().unwrap_or(ask.core));
        self.fail(Fault::Missing(name), |server| hints::missing(server, ask))
    }

    /// `impl A + B` is one value, which whatever serves either trait must be.
    fn of_all_bounds(&mut self, ask: Ask) -> Option<Route> {
        let served: Vec<Ty> = ask
            .core
            .names()
            .into_iter()
            .filter(|bound| self.is_served(bound))
            .collect();
        let routes: Vec<Route> = served
            .iter()
            .filter_map(|core| self.find(Ask { core, ..ask }))
            .collect();
        let places = |route: &Route| -> Vec<_> {
            route
                .takes()
                .iter()
                .map(|leaf| (leaf.place.source, leaf.place.output, leaf.place.path.len()))
                .collect()
        };
        if routes
            .iter()
            .any(|route| places(route) != places(&routes[0]))
        {
            self.fail(
                Fault::For(self.offers.types.id(ask.core), Topic::Bounds),
                |server| {
                    let bounds = served.iter().map(|bound| bound.args[0].clone()).collect();
                    Matching::BoundsServedApart {
                        ty: ask.core.clone(),
                        bounds,
                        chain: server.chain(),
                    }
                    .at(ask.spot)
                },
            );
        }
        routes.into_iter().next()
    }

    pub(super) fn is_served(&self, core: &Ty) -> bool {
        self.offers.exact(core, "").is_some()
            || !self.offers.instantiable(core).is_empty()
            || self
                .state
                .scopes
                .arguments_named(self.offers, self.asker.scope, core)
                .is_some()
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
        let is_field = |id| matches!(offers.candidates[id].offer, Offer::Field(_));
        if ask.core.is_plain()
            && !self.asker.is_per_call
            && self.called_like(ask.core, ask.name).any(is_field)
        {
            return None;
        }
        if positions.len() > 1 {
            self.fail(
                Fault::For(offers.types.id(ask.core), Topic::Arguments),
                |server| {
                    Matching::TwinFactoryArguments {
                        ty: ask.core.clone(),
                        chain: server.chain(),
                    }
                    .at(ask.spot)
                },
            );
        }
        Some(self.decorated(Base::BuiltIn(given, positions[0]), ask))
    }

    fn by_name_and_type(&mut self, ask: Ask) -> Option<Route> {
        let offers = self.offers;
        let exact = offers
            .exact(ask.core, ask.name)
            .or_else(|| offers.exact(&self.with_bound_types(ask.core)?, ask.name));
        if exact
            .as_deref()
            .is_some_and(|group| self.yields_to_another_form(group, ask))
        {
            return None;
        }
        let is_contradicted = exact
            .as_deref()
            .is_none_or(|group| offers.has_generics() && offers.all_contradict(ask.core, group));
        let generic: Group = if is_contradicted {
            offers.instantiable(ask.core)
        } else {
            Vec::new()
        }
        .into();
        let group = if generic.members.is_empty() {
            exact.as_deref()?
        } else {
            &generic
        };
        let Some(winner) = self.choose(group, ask) else {
            return Some(Supply::Broken);
        };
        if let Some(exact) = exact.as_deref().filter(|_| !generic.members.is_empty())
            && let Supply::Take(instance) = self.follow(winner, ask)
        {
            self.state
                .recipes
                .passed_over
                .insert(instance.place.source, exact.members.clone());
        }
        Some(self.decorated(Base::Candidate(winner), ask))
    }

    /// The candidate that serves, after overrides.
    pub(super) fn choose(&mut self, group: &Group, ask: Ask) -> Option<CandidateId> {
        let offers = self.offers;
        let narrowed = narrow(offers, group, ask.core, ask.name, self.taker());
        let (winner, remaining) = (
            offers.effective(*narrowed.remaining.first()?),
            &narrowed.remaining,
        );
        if remaining
            .iter()
            .any(|&other| offers.effective(other) != winner)
        {
            self.state.findings.contenders.extend(remaining);
            let are_named = remaining
                .iter()
                .all(|&id| offers.candidates[offers.effective(id)].name.is_some());
            let fault = Fault::Tie(
                remaining.clone(),
                if are_named {
                    ask.name.into()
                } else {
                    String::new()
                },
            );
            self.fail(fault, |server| ties::tie(server, remaining, ask));
            return None;
        }
        if group.members.len() > 1 && !self.asker.is_quiet {
            let contest = self
                .state
                .findings
                .contests
                .entry((group.members[0], group.members.len()));
            let contest = contest.or_insert_with(|| Contest {
                members: group.members.clone(),
                winners: Default::default(),
            });
            *contest.winners.entry(winner).or_insert(true) &= narrowed.by_name;
        }
        if !offers.contributors.is_empty() && !offers.collection_overrides.contains(&winner) {
            self.refuse_contributions(winner, ask);
        }
        Some(winner)
    }

    /// A provider of the whole collection would silently drop the contributions.
    fn refuse_contributions(&mut self, whole: CandidateId, ask: Ask) {
        let offers = self.offers;
        let contributions = offers.contributions(ask.core);
        if !contributions.is_empty() {
            self.state.findings.contenders.extend(&contributions);
            self.fail(
                Fault::Of(offers.candidates[whole].listed, Topic::Whole),
                |_| {
                    let (listed, contributors) = (
                        offers.listed_of(whole),
                        contributions
                            .iter()
                            .map(|&id| offers.listed_of(id).label.clone()),
                    );
                    Composition::WholeAndCollected {
                        collection: ask.core.clone(),
                        whole: listed.giver(),
                        contributors: contributors.collect(),
                    }
                    .at(listed.entry)
                },
            );
        }
    }
}
