//! Needs that no provider has to return as such: `Option`s, borrowed views, collections, lazy values
//! and factories. A provider of the very type comes first.

use super::option::convertible_options;
use super::server::{Ask, Server};
use crate::graph::{Adapter, BodyKind, IntoPointer, Supply};
use crate::model::{Form, Holder, Peeled, Provider, Shape, Ty, filtered};
use crate::resolve::offers::{CandidateId, Group};
use crate::resolve::recipe::{Base, Need, Recipe, RecipeKey, Route, Source};

/// The type that a need for `core` in this form can borrow from: `String` for `&str`.
fn viewed(form: Form, core: &Ty) -> Option<Ty> {
    (!form.is_owned() && form.holder == Holder::Plain).then(|| core.owner())?
}

/// Every other type that could serve a need for `core` in this form.
fn other_forms(form: Form, core: &Ty) -> Vec<Ty> {
    let mut others = Vec::new();
    let inner = if let Some(inner) = core.inside("Option") {
        for (_, option) in &convertible_options(inner) {
            others.push(option.clone());
        }
        inner
    } else if BodyKind::of(core).is_some() {
        core.args[0].success().unwrap_or(&core.args[0])
    } else {
        others.extend(viewed(form, core));
        return others;
    };
    others.push(inner.core().clone());
    others.append(&mut other_forms(inner.form(), inner.core()));
    others
}

impl Server<'_, '_> {
    pub(super) fn built_in(&mut self, ask: Ask) -> Option<Route> {
        let (offers, ty) = (self.offers, ask.core);
        if let Some(inner) = ty.inside("Option") {
            return Some(self.option(inner, ask));
        }
        if let Some(source) = ty.converted_from() {
            return Some(self.require(ask.wanting(&Peeled::of(&source))));
        }
        if ty.name() == "PhantomData" && self.taking_provider().is_some_and(Provider::is_struct) {
            return Some(Supply::Phantom);
        }
        if let Some(owner) = viewed(ask.want.form, ty) {
            return self.find(ask.under(&owner));
        }
        let (key, recipe) = if let Some(kind) = BodyKind::of(ty) {
            let (key, need) = self.inner_need(&ty.args[0], ask);
            (key, Recipe::Closure(kind, ty.clone(), need))
        } else {
            let mut members = offers.contributions(ty);
            members.first()?;
            let mut seen = offers.candidates.with_each(false);
            members.retain(|&member| seen.mark(offers.effective(member)));
            let key = RecipeKey::Collection(self.identity(ty), members.clone());
            (key, Recipe::Collection(ty.clone(), members, ask.spot))
        };
        let recipe = self.state.recipes.intern(key, recipe);
        let base = Base::BuiltIn(recipe, 0);
        Some(match ask.source {
            Source::Member(_) => ask.take(Some(recipe), 0),
            Source::Pin(_) => self.decorated(base, ask.with_source(&Source::Any)),
            _ => self.decorated(base, ask),
        })
    }

    /// The need for what a wrapper holds, and the wrapper's key. Takers share a wrapper, unless their
    /// pins or their names could choose different values for it.
    fn inner_need(&self, inner: &Ty, ask: Ask) -> (RecipeKey, Need) {
        let has_name = |&id: &CandidateId| self.offers.candidates[id].name.is_some();
        let is_named = |form: &Ty| self.offers.named(form, ask.name).iter().any(has_name);
        let names_matter = other_forms(Form::PLAIN, ask.core).iter().any(is_named);
        let name = if names_matter { ask.name } else { "" };
        let source = match ask.source {
            Source::Pin(_) | Source::Member(_) => ask.source.clone(),
            _ => Source::Any,
        };
        let key = RecipeKey::Wrapper(self.identity(ask.core), name.into(), source.clone());
        (key, Need::new(name, inner.clone(), ask.spot, source))
    }

    /// Takes from a local that holds the needed value for all its takers.
    pub(super) fn held(&mut self, ask: Ask) -> Route {
        let (key, need) = self.inner_need(ask.core, ask);
        let hold = Recipe::Hold(ask.core.clone(), need);
        ask.take(Some(self.state.recipes.intern(key, hold)), 0)
    }

    /// What a contribution with `flatten` holds, in pointers that all collections share.
    pub(super) fn shared_members(&mut self, id: CandidateId, ask: Ask) -> Option<Route> {
        let unpinned = ask.with_source(&Source::Any);
        if !self.asker.is_holder {
            return Some(match ask.core.inside("Option") {
                // Its other takers share that same pointer.
                Some(inner) if self.serves_alone(id) => self.option(inner, unpinned),
                _ => self.held(ask),
            });
        }
        let want = Peeled::of(self.offers.ty(id));
        let wrapping = IntoPointer {
            is_boxed: want.core.flattened()?.form().holder == Holder::Box,
            into: ask.core.flattened()?.form().holder,
        };
        let adapter = match want.core.name() {
            "Vec" => Adapter::WrapEach(wrapping),
            _ => Adapter::Wrap(wrapping),
        };
        let route = self.follow(id, unpinned.wanting(&want));
        Some(Supply::Adapted(adapter, Box::new(route)))
    }

    /// Whether a plain need for the candidate's type gets it, undecorated.
    fn serves_alone(&self, id: CandidateId) -> bool {
        let (offers, ty) = (self.offers, self.offers.ty(id));
        let is_decorated = offers
            .decorators
            .iter()
            .any(|it| offers.types.fits(&it.target, ty));
        !is_decorated && offers.named(ty, "") == [id]
    }

    /// Whether the need is better served in another form than by these, which have its very type.
    pub(super) fn yields_to_another_form(&self, group: &Group, ask: Ask) -> bool {
        // `fn trim(text: &str) -> Box<str>` borrows a `String`, not its own result.
        let is_takers_own = |&id: &CandidateId| Some(self.offers.owner(id)) == self.taker();
        (group.members.iter().all(is_takers_own) && ask.core.owner().is_some())
            || self.is_outnamed(group, ask)
    }

    /// Whether these are all arguments and fields of other names, and one in another form has the need's.
    pub(super) fn is_outnamed(&self, group: &Group, ask: Ask) -> bool {
        let has_other_name = |&id: &CandidateId| {
            let candidate = &self.offers.candidates[id];
            candidate.name.is_some()
                && !candidate.is_called(ask.name)
                && candidate.replaced_by.is_none()
        };
        let has_its_name = |form: &Ty| !self.called_like(form, ask.name).is_empty();
        group.members.iter().all(has_other_name)
            && other_forms(ask.want.form, ask.core)
                .iter()
                .any(has_its_name)
    }

    /// The arguments and fields of this type that are called `name`.
    pub(super) fn called_like(&self, core: &Ty, name: &str) -> Vec<CandidateId> {
        let offers = self.offers;
        filtered(&offers.named(core, name), &|id| {
            offers.candidates[id].is_called(name) && !offers.contradict(core, offers.ty(id))
        })
    }

    /// The one value that a factory or a `Lazy` of this type builds.
    pub(super) fn built_by(core: &Ty) -> Option<Ty> {
        BodyKind::of(core)?;
        match &Shape::of(&core.args[0]).parts[..] {
            [only] => Some(only.clone()),
            _ => None,
        }
    }
}
