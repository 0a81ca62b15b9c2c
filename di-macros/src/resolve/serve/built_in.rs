//! Needs that no provider has to return as such: `Option`s, borrowed views, collections, lazy values
//! and factories. A provider of the very type comes first.

use super::{
    option::convertible_options,
    server::{Ask, Server},
};
use crate::{
    graph::{Adapter, BodyKind, IntoPointer, Supply, Want},
    model::{Form, Holder, Shape, Ty},
    resolve::{
        offers::{CandidateId, Group},
        recipe::{Base, Need, Recipe, RecipeKey, Route, Source},
    },
};
use std::collections::HashSet;

/// The type that a need for `core` in this form can borrow from: `String` for `&str`.
fn viewed(form: Form, core: &Ty) -> Option<Ty> {
    (!form.is_owned() && form.holder == Holder::Plain).then(|| core.owner())?
}

/// Every other type that could serve a need for `core` in this form.
fn other_forms(form: Form, core: &Ty) -> Vec<Ty> {
    let (mut others, inner) = match (core.inside("Option"), BodyKind::of(core)) {
        (Some(inner), _) => (
            convertible_options(inner)
                .into_iter()
                .map(|(_, option)| option)
                .collect(),
            inner,
        ),
        (_, Some(_)) => (Vec::new(), core.args[0].success().unwrap_or(&core.args[0])),
        _ => return Vec::from_iter(viewed(form, core)),
    };
    others.push(inner.core().clone());
    others.extend(other_forms(inner.form(), inner.core()));
    others
}

impl Server<'_, '_> {
    pub(super) fn built_in(&mut self, ask: Ask) -> Option<Route> {
        let (ty, spot) = (ask.core, ask.spot);
        if let Some(inner) = ty.inside("Option") {
            return Some(self.option(inner, ask));
        }
        if let Some(source) = ty.converted_from() {
            let want = Want::of(&source);
            return Some(self.require(Ask {
                core: &want.core,
                want: &want,
                ..ask
            }));
        }
        if ty.name() == "PhantomData"
            && self
                .taker()
                .is_some_and(|taker| self.offers.listed[taker].provider.is_struct())
        {
            return Some(Supply::Phantom);
        }
        if let Some(owner) = viewed(ask.want.form, ty) {
            return self.find(Ask {
                core: &owner,
                ..ask
            });
        }
        let (key, recipe) = if let Some(kind) = BodyKind::of(ty) {
            let (key, need) = self.inner_need(&ty.args[0], ask);
            (
                key,
                Recipe::Closure {
                    kind,
                    ty: ty.clone(),
                    need,
                },
            )
        } else {
            let (mut members, mut seen) = (self.offers.contributions(ty), HashSet::new());
            members.retain(|&member| seen.insert(self.offers.effective(member)));
            members.first()?;
            (
                RecipeKey::Collection(self.identity(ty), members.clone()),
                Recipe::Collection {
                    ty: ty.clone(),
                    members,
                    spot,
                },
            )
        };
        let recipe = self.state.recipes.intern(key, recipe);
        let base = Base::BuiltIn(recipe, 0);
        Some(match ask.source {
            Source::Member(_) => ask.take(Some(recipe), 0),
            Source::Pin(_) => self.decorated(
                base,
                Ask {
                    source: &Source::Any,
                    ..ask
                },
            ),
            _ => self.decorated(base, ask),
        })
    }

    /// The need for what a wrapper holds, and the wrapper's key. Takers share a wrapper, unless their
    /// pins or their names could choose different values for it.
    fn inner_need(&self, inner: &Ty, ask: Ask) -> (RecipeKey, Need) {
        let offers = self.offers;
        let is_named = |form: &Ty| {
            offers.exact(form, ask.name).is_some_and(|group| {
                group
                    .members
                    .iter()
                    .any(|&id| offers.candidates[id].name.is_some())
            })
        };
        let name = if other_forms(Form::PLAIN, ask.core).iter().any(is_named) {
            ask.name
        } else {
            ""
        };
        let source = if let Source::Pin(_) | Source::Member(_) = ask.source {
            ask.source.clone()
        } else {
            Source::Any
        };
        (
            RecipeKey::Wrapper(self.identity(ask.core), name.into(), source.clone()),
            Need::new(name, inner.clone(), ask.spot, source),
        )
    }

    /// Takes from a local that holds the needed value for all its takers.
    pub(super) fn held(&mut self, ask: Ask) -> Route {
        let (key, need) = self.inner_need(ask.core, ask);
        let hold = Recipe::Hold {
            ty: ask.core.clone(),
            need,
        };
        ask.take(Some(self.state.recipes.intern(key, hold)), 0)
    }

    /// What a contribution with `flatten` holds, in pointers that all collections share.
    pub(super) fn shared_members(&mut self, id: CandidateId, ask: Ask) -> Option<Route> {
        if !self.asker.is_holder {
            if let Some(inner) = ask.core.inside("Option").filter(|_| self.serves_alone(id)) {
                // Its other takers share that same pointer.
                return Some(self.option(
                    inner,
                    Ask {
                        source: &Source::Any,
                        ..ask
                    },
                ));
            }
            return Some(self.held(ask));
        }
        let (into, want) = (
            ask.core.flattened()?.form().holder,
            Want::of(&self.offers.candidates[id].ty),
        );
        let wrapping = IntoPointer {
            is_boxed: want.core.flattened()?.form().holder == Holder::Box,
            into,
        };
        let adapter = if want.core.name() == "Vec" {
            Adapter::WrapEach(wrapping)
        } else {
            Adapter::Wrap(wrapping)
        };
        Some(Supply::Adapted(
            adapter,
            Box::new(self.follow(
                id,
                Ask {
                    core: &want.core,
                    want: &want,
                    source: &Source::Any,
                    ..ask
                },
            )),
        ))
    }

    /// Whether a plain need for the candidate's type gets it, undecorated.
    fn serves_alone(&self, id: CandidateId) -> bool {
        let (offers, ty) = (self.offers, &self.offers.candidates[id].ty);
        let is_decorated = offers
            .decorators
            .iter()
            .any(|decorator| offers.types.fits(&decorator.target, ty));
        !is_decorated
            && offers
                .exact(ty, "")
                .is_some_and(|group| group.members == [id])
    }

    /// Whether the need is better served in another form than by these, which have its very type.
    pub(super) fn yields_to_another_form(&self, group: &Group, ask: Ask) -> bool {
        // `fn trim(text: &str) -> Box<str>` borrows a `String`, not its own result.
        let is_takers_own =
            |&id: &CandidateId| Some(self.offers.candidates[id].listed) == self.taker();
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
        group.members.iter().all(has_other_name)
            && other_forms(ask.want.form, ask.core)
                .iter()
                .any(|form| self.called_like(form, ask.name).next().is_some())
    }

    /// The arguments and fields of this type that are called `name`.
    pub(super) fn called_like(&self, core: &Ty, name: &str) -> impl Iterator<Item = CandidateId> {
        let offers = self.offers;
        let members = offers
            .exact(core, name)
            .map_or(Vec::new(), |group| group.members.clone());
        members.into_iter().filter(move |&id| {
            offers.candidates[id].is_called(name)
                && !offers.contradict(core, &offers.candidates[id].ty)
        })
    }

    /// The one value that a factory or a `Lazy` of this type builds.
    pub(super) fn built_by(core: &Ty) -> Option<Ty> {
        BodyKind::of(core)?;
        <[Ty; 1]>::try_from(Shape::of(&core.args[0]).parts)
            .ok()
            .map(|[only]| only)
    }
}
