//! What serving a need reads and writes.

use crate::errors::{Chain, Diagnostic, Matching, Taker};
use crate::graph::{Place, Projection, Supply};
use crate::model::{Holder, Injector, ListedId, Peeled, Provider, Spot, Ty};
use crate::resolve::findings::Findings;
use crate::resolve::listing::Listing;
use crate::resolve::offers::{CandidateId, Offers};
use crate::resolve::recipe::{Leaf, RecipeId, RecipeKey, Recipes, Route, ScopeId, Source};
use crate::resolve::scope::Scopes;
use crate::resolve::types::TypeId;
use std::cell::OnceCell;
use std::collections::{HashMap, HashSet};

/// What lasts from one need to the next.
pub struct State<'a> {
    pub injector: &'a Injector,
    pub listing: &'a Listing<'a>,
    pub offers: &'a Offers,
    pub recipes: Recipes,
    pub scopes: Scopes,
    pub findings: Findings,
    pub errors: Vec<Diagnostic>,
    /// One mistake gives one error, however many needs meet it.
    pub reported: HashSet<Fault>,
    /// By the key that a holder of each provided `Option` would have.
    pub option_takers: HashMap<RecipeKey, OptionTakers>,
    /// A limit was passed.
    pub is_stopped: bool,
    /// The modules by which each name is qualified in any need's type arguments.
    pub(super) qualifiers: OnceCell<HashMap<String, Vec<String>>>,
}

/// How what a provided `Option` holds is taken.
#[derive(Default)]
pub struct OptionTakers {
    /// The `Arc` or `Rc` that it is moved into.
    pub shared_in: Option<Holder>,
    /// It was borrowed before that was known.
    pub is_borrowed_in_place: bool,
}

/// What makes two mistakes the same one.
#[derive(PartialEq, Eq, Hash)]
pub enum Fault {
    Missing(TypeId),
    Tie(Vec<CandidateId>, String),
    InCycle(RecipeId),
    /// In the instances of a provider, a pin to it, its key, its halves or the redirects from it.
    Of(ListedId, Topic),
    /// In a need for a type, or in a field of it.
    For(TypeId, Topic),
}

#[derive(PartialEq, Eq, Hash)]
pub enum Topic {
    Loop,
    Parameter(String),
    Pin(String),
    StaticChoice,
    Key,
    Whole,
    Half,
    Bounds,
    Arguments,
    Option,
    Field(String),
}

/// Who has the need.
pub struct Asker<'s> {
    pub provider: Option<ListedId>,
    /// Its need.
    pub spot: Spot,
    pub scope: ScopeId,
    /// It is what a factory creates, or is `scoped`.
    pub is_per_call: bool,
    /// It is the local that holds an `Option`, or the members of a `Vec`, for all its takers.
    pub is_holder: bool,
    /// It only looks ahead, so nothing is reported.
    pub is_quiet: bool,
    /// It, and then whoever needs it, up to the injector.
    pub trail: &'s dyn Fn() -> Vec<Taker>,
}

/// Serves the needs of one asker.
pub struct Server<'s, 'a> {
    pub(super) state: &'s mut State<'a>,
    pub(super) offers: &'a Offers,
    pub(super) asker: Asker<'s>,
    /// The bindings, aliases and fields that the need has gone through so far.
    pub(super) via: Vec<ListedId>,
    /// A factory's argument could have changed the answer.
    pub depends_on_scope: bool,
}

/// A need, or what it has led to.
#[derive(Clone, Copy)]
pub(super) struct Ask<'n> {
    /// The name to look for.
    pub core: &'n Ty,
    pub want: &'n Peeled,
    /// The parameter's.
    pub name: &'n str,
    pub spot: Spot,
    pub source: &'n Source,
}

impl<'n> Ask<'n> {
    /// The same need, looked for under another name.
    pub fn under(self, core: &'n Ty) -> Self {
        Self { core, ..self }
    }

    /// A need for another type, on this one's behalf.
    pub fn wanting(self, want: &'n Peeled) -> Self {
        Self { want, ..self }.under(&want.core)
    }

    pub fn with_source(self, source: &'n Source) -> Self {
        Self { source, ..self }
    }

    pub fn is_pinned(&self) -> bool {
        matches!(self.source, Source::Pin(_))
    }
    pub fn take(&self, recipe: Option<RecipeId>, output: usize) -> Route {
        let Some(recipe) = recipe else {
            return Supply::Broken;
        };
        Supply::Take(Leaf {
            place: Place::whole(recipe, output),
            want: self.want.clone(),
            via: Vec::new(),
        })
    }

    /// The route to a field of what `owner` leads to.
    pub fn take_field(&self, owner: Route, field: &Projection) -> Route {
        owner.with_each_take(&mut |leaf| {
            leaf.place.path.push(field.clone());
            leaf.want = self.want.clone();
        })
    }
}

impl<'a> State<'a> {
    pub fn new(injector: &'a Injector, listing: &'a Listing<'a>, offers: &'a Offers) -> Self {
        Self {
            injector,
            listing,
            offers,
            recipes: Recipes::new(offers),
            scopes: Scopes::new(offers),
            findings: Findings::new(offers),
            errors: Vec::new(),
            reported: HashSet::new(),
            option_takers: HashMap::new(),
            is_stopped: false,
            qualifiers: OnceCell::new(),
        }
    }

    pub fn report(&mut self, fault: Fault, error: Diagnostic) {
        if !self.is_stopped && self.reported.insert(fault) {
            self.errors.push(error);
        }
    }

    pub fn stop(&mut self, error: Diagnostic) {
        if !std::mem::replace(&mut self.is_stopped, true) {
            self.errors.push(error);
        }
    }
}

impl<'s, 'a> Server<'s, 'a> {
    pub fn new(state: &'s mut State<'a>, asker: Asker<'s>) -> Self {
        Self {
            offers: state.offers,
            state,
            asker,
            via: Vec::new(),
            depends_on_scope: false,
        }
    }

    /// Reports the mistake, unless it is known, and gives the route for it.
    pub(super) fn fail(&mut self, fault: Fault, error: &dyn Fn(&Self) -> Diagnostic) -> Route {
        if !self.asker.is_quiet && !self.state.reported.contains(&fault) {
            let error = error(self);
            self.state.report(fault, error);
        }
        Supply::Broken
    }

    /// The same for a mistake in the need itself, which is told who has that.
    pub(super) fn refuse(
        &mut self,
        ask: Ask,
        topic: Topic,
        mistake: &dyn Fn(Ty, Chain) -> Matching,
    ) -> Route {
        let fault = Fault::For(self.offers.types.id(ask.core), topic);
        self.fail(fault, &|it| {
            mistake(ask.core.clone(), it.chain()).at(ask.spot)
        })
    }

    pub(super) fn note_used(&mut self, id: ListedId) {
        self.state.findings.is_used[id] = true;
    }

    /// Whether a factory around the asker takes an argument of this name.
    pub(super) fn is_argument(&self, core: &Ty) -> bool {
        let (scopes, scope) = (&self.state.scopes, self.asker.scope);
        scopes.arguments_named(self.offers, scope, core).is_some()
    }

    pub(super) fn chain(&self) -> Chain {
        let mut takers = (self.asker.trail)();
        for label in self.offers.labels(&self.via) {
            takers.insert(0, Taker::unnamed(label));
        }
        let injector = self.state.injector.name.clone();
        Chain { takers, injector }
    }

    /// The provider whose parameter is being served.
    pub(super) fn taker(&self) -> Option<ListedId> {
        self.via.last().copied().or(self.asker.provider)
    }

    pub(super) fn taking_provider(&self) -> Option<&'a Provider> {
        Some(self.offers.provider(self.taker()?))
    }
}
