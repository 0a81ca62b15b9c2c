//! Needs that no provider has to return as such: `Option`s, borrowed views, collections, lazy values
//! and factories. A provider of the very type comes first.

use super::server::{Ask, Fault, Server, Topic};
use crate::{
    errors::Matching,
    graph::{Adapter, BodyKind, Supply, Want},
    model::{Borrow, Form, Holder, Kind, Shape, Ty},
    resolve::{
        offers::{CandidateId, Group, Offer, narrow},
        recipe::{Base, Need, Recipe, RecipeKey, Route, Source},
    },
};
use std::collections::HashSet;

/// The type that a need for `core` in this form can borrow from: `String` for `&str`.
fn viewed(form: Form, core: &Ty) -> Option<Ty> {
    (!form.is_owned() && form.holder == Holder::Plain).then(|| core.owner())?
}

/// The `Option`s of the same value in other forms that can serve `Option<inner>`, and how.
fn convertible_options(inner: &Ty) -> Vec<(Adapter, Ty)> {
    let (form, core) = inner.peel();
    let held = match (form.borrow, form.holder) {
        (Some(Borrow::Shared), Holder::Plain) => {
            let pointers = [Holder::Box, Holder::Rc, Holder::Arc]
                .map(|holder| Form::owned(holder).around(core));
            let behind_deref = pointers
                .into_iter()
                .chain(core.owner())
                .map(|held| (Adapter::AsDeref, held));
            [(Adapter::AsRef, core.clone())]
                .into_iter()
                .chain(behind_deref)
                .collect()
        }
        (None, Holder::Box | Holder::Rc | Holder::Arc) => {
            vec![(Adapter::Wrap(form.holder), core.clone())]
        }
        _ => Vec::new(),
    };
    held.into_iter()
        .map(|(adapter, held)| (adapter, Ty::named("Option", vec![held])))
        .collect()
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

    fn option(&mut self, inner: &Ty, ask: Ask) -> Route {
        let convertible = self.convertible_option(inner, ask);
        // A borrow needs a local to refer to, and all takers of an `Option<Arc<T>>` share one pointer.
        let is_wrapped =
            matches!(convertible, Some((Adapter::Wrap(_), _))) && !self.asker.is_holder;
        if ask.want.form != Form::PLAIN || ask.want.core.is_trait() || is_wrapped {
            let (key, need) = self.inner_need(ask.core, ask);
            return ask.take(
                Some(self.state.recipes.intern(
                    key,
                    Recipe::Hold {
                        ty: ask.core.clone(),
                        need,
                    },
                )),
                0,
            );
        }
        if let Some((adapter, option)) = convertible {
            let form = if let Adapter::Wrap(_) = adapter {
                Form::PLAIN
            } else {
                Form::BORROWED
            };
            let want = Want { form, core: option };
            return Supply::Adapted(
                adapter,
                Box::new(self.require(Ask {
                    core: &want.core,
                    want: &want,
                    ..ask
                })),
            );
        }
        if let Some(route) = self.optional_implementation(inner, ask) {
            return route;
        }
        if let Some(broken) = self.refuse_other_option(inner, ask) {
            return broken;
        }
        let (offers, want) = (self.offers, Want::of(inner));
        let ask = Ask {
            core: &want.core,
            want: &want,
            ..ask
        };
        let is_another_type = !matches!(ask.source, Source::Pin(_))
            && offers
                .exact(ask.core, ask.name)
                .is_some_and(|group| offers.all_contradict(ask.core, &group))
            && offers.instantiable(ask.core).is_empty()
            && !self.state.scopes.may_shadow(offers, ask.core);
        match (!is_another_type).then(|| self.find(ask)).flatten() {
            Some(route) => Supply::Some(Box::new(route)),
            None if inner.has_impl() => self.missing(ask),
            None => Supply::None,
        }
    }

    /// What a contribution with `flatten` holds, in pointers that all collections share.
    pub(super) fn shared_members(&mut self, id: CandidateId, ask: Ask) -> Option<Route> {
        if !self.asker.is_holder {
            let (key, need) = self.inner_need(ask.core, ask);
            let hold = Recipe::Hold {
                ty: ask.core.clone(),
                need,
            };
            return Some(ask.take(Some(self.state.recipes.intern(key, hold)), 0));
        }
        let (holder, want) = (
            ask.core.flattened()?.form().holder,
            Want::of(&self.offers.candidates[id].ty),
        );
        let adapter = if want.core.name() == "Vec" {
            Adapter::WrapEach(holder)
        } else {
            Adapter::Wrap(holder)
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

    /// `Option<Arc<dyn Trait>>` from a binding whose implementation is provided only as an `Option`.
    fn optional_implementation(&mut self, inner: &Ty, ask: Ask) -> Option<Route> {
        let (offers, (form, core)) = (self.offers, inner.peel());
        let bound = (core.is_trait() && matches!(ask.source, Source::Any))
            .then(|| core.names().into_iter().next())??;
        let [only] = narrow(
            offers,
            &*offers.exact(&bound, ask.name)?,
            &bound,
            ask.name,
            None,
        )
        .remaining[..] else {
            return None;
        };
        let binding = &offers.candidates[offers.effective(only)];
        let provider = &offers.listed[binding.listed].provider;
        let concrete = match binding.offer {
            Offer::Bound(own) => offers.candidates[offers.effective(own)]
                .ty
                .inside("Option")?
                .core(),
            Offer::Redirect if provider.kind == Kind::Bind => {
                Some(provider.params[0].ty.core()).filter(|concrete| !self.is_served(concrete))?
            }
            _ => return None,
        };
        let want = Want::of(&Ty::named("Option", vec![form.around(concrete)]));
        let ask = Ask {
            core: &want.core,
            want: &want,
            ..ask
        };
        if !self.is_on_offer(ask.core, ask) && !self.is_convertible_option(ask) {
            return self.refuse_other_option(&want.core.args[0], ask);
        }
        self.state.findings.is_used[binding.listed] = true;
        let route = self.redirect(binding.listed, &want.core, ask.spot, &want);
        Some(if core.is_dyn() {
            Supply::Adapted(Adapter::Unsize, Box::new(route))
        } else {
            route
        })
    }

    /// The provided `Option` that serves `Option<inner>` in another form.
    fn convertible_option(&self, inner: &Ty, ask: Ask) -> Option<(Adapter, Ty)> {
        let mut options = convertible_options(inner).into_iter();
        let Source::Pin(pinned) = ask.source else {
            return options.find(|(_, option)| self.is_on_offer(option, ask));
        };
        let provided = self
            .pinned_types(pinned)
            .into_iter()
            .find(|ty| ty.name() == "Option")?;
        // The user chose this value, so what it holds may be the needed type under another name.
        let held = provided.args.first()?;
        let borrowed = (inner.form() == Form::BORROWED && held.form().is_owned()).then(|| {
            let is_direct = held.form() == Form::PLAIN && inner.core().owner().is_none();
            (
                if is_direct {
                    Adapter::AsRef
                } else {
                    Adapter::AsDeref
                },
                provided.clone(),
            )
        });
        options
            .find(|(_, option)| self.offers.types.fits(&provided, option))
            .or(borrowed)
    }

    pub(super) fn is_convertible_option(&self, ask: Ask) -> bool {
        ask.core
            .inside("Option")
            .is_some_and(|inner| self.convertible_option(inner, ask).is_some())
    }

    fn is_on_offer(&self, core: &Ty, ask: Ask) -> bool {
        let is_argument = || {
            self.state
                .scopes
                .arguments_named(self.offers, self.asker.scope, core)
                .is_some()
        };
        self.offers
            .exact(core, ask.name)
            .is_some_and(|group| !self.is_outnamed(&group, ask))
            || is_argument()
    }

    /// An `Option` of the same value in a form that cannot be converted must not quietly give `None`.
    fn refuse_other_option(&mut self, inner: &Ty, ask: Ask) -> Option<Route> {
        let forms = [Holder::Plain, Holder::Box, Holder::Rc, Holder::Arc]
            .map(Form::owned)
            .into_iter()
            .chain([Form::BORROWED]);
        let options = forms
            .filter(|_| !matches!(ask.source, Source::Pin(_)))
            .map(|form| Ty::named("Option", vec![form.around(inner.core())]));
        let offers = self.offers;
        let group = options
            .filter_map(|option| offers.exact(&option, ask.name))
            .find(|group| !self.is_outnamed(group, ask))?;
        let first = *group.members.first()?;
        self.state.findings.contenders.extend(&group.members);
        Some(self.fail(
            Fault::For(offers.types.id(ask.core), Topic::Option),
            |server| {
                let (giver, provided) = (
                    offers.listed_of(first).giver(),
                    offers.candidates[first].ty.clone(),
                );
                Matching::InconvertibleOption {
                    giver,
                    provided,
                    needed: ask.core.clone(),
                    chain: server.chain(),
                }
                .at(ask.spot)
            },
        ))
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
    fn is_outnamed(&self, group: &Group, ask: Ask) -> bool {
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
