//! A need for an `Option`: from a provided one in any form, else `Some` or `None`.

use super::server::{Ask, Fault, Server, Topic};
use crate::{
    errors::Matching,
    graph::{Adapter, IntoPointer, Supply, Want},
    model::{Borrow, Form, Holder, Kind, ListedId, Sharing, Ty},
    resolve::{
        offers::{CandidateId, Offer, narrow},
        recipe::{RecipeKey, Route, Source},
    },
};

/// The `Option`s of the same value in other forms that can serve `Option<inner>`, and how.
pub(super) fn convertible_options(inner: &Ty) -> Vec<(Adapter, Ty)> {
    let (form, core) = inner.peel();
    let boxed = Form::owned(Holder::Box).around(core);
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
        (None, Holder::Plain) => vec![(Adapter::Unbox, boxed)],
        (None, into) => {
            let wrap = |is_boxed| Adapter::Wrap(IntoPointer { is_boxed, into });
            let reboxed = into.is_counted().then(|| (wrap(true), boxed));
            [(wrap(false), core.clone())]
                .into_iter()
                .chain(reboxed)
                .collect()
        }
        _ => Vec::new(),
    };
    held.into_iter()
        .map(|(adapter, held)| (adapter, Ty::named("Option", vec![held])))
        .collect()
}

impl<'a> Server<'_, 'a> {
    pub(super) fn option(&mut self, inner: &Ty, ask: Ask) -> Route {
        let convertible = self.convertible_option(inner, ask);
        // A borrow needs a local to refer to, and all takers of an `Option<Arc<T>>` share one pointer.
        let is_own_holder = self.asker.is_holder && self.via.is_empty();
        let is_wrapped = matches!(convertible, Some((Adapter::Wrap(_), _))) && !is_own_holder;
        if ask.want.form != Form::PLAIN || ask.want.core.is_trait() || is_wrapped {
            return self.held(ask);
        }
        if let Some((adapter, option)) = convertible.or_else(|| self.lent_pointer(inner, ask)) {
            let (adapter, option) = self.where_shared(adapter, option, ask);
            let form = if let Adapter::Wrap(_) | Adapter::Unbox = adapter {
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

    /// `Option<&Arc<T>>` borrows from the `Option<Arc<T>>` that any provided `Option` of `T` gives.
    fn lent_pointer(&self, inner: &Ty, ask: Ask) -> Option<(Adapter, Ty)> {
        let (form, core) = inner.peel();
        let is_lent = form.borrow == Some(Borrow::Shared) && form.holder != Holder::Plain;
        let pointer = is_lent.then(|| Form::owned(form.holder).around(core))?;
        let option = Ty::named("Option", vec![pointer.clone()]);
        let is_served = (matches!(ask.source, Source::Any) && self.is_on_offer(&option, ask))
            || self.convertible_option(&pointer, ask).is_some()
            || self
                .optional_binding(core, ask)
                .is_some_and(|(_, concrete)| {
                    let pointer = Form::owned(form.holder).around(concrete);
                    self.convertible_option(&pointer, ask).is_some()
                        || self.is_on_offer(&Ty::named("Option", vec![pointer]), ask)
                });
        is_served.then_some((Adapter::AsRef, option))
    }

    /// Where one taker has a provided `Option<T>` moved into an `Arc`, its borrowers borrow from that.
    fn where_shared(&mut self, adapter: Adapter, option: Ty, ask: Ask) -> (Adapter, Ty) {
        let offers = self.offers;
        let group = offers.exact(&option, ask.name);
        let mut members = group.iter().flat_map(|group| &group.members);
        let is_transient = |&id: &CandidateId| {
            offers.provider_of(offers.effective(id)).options.sharing == Sharing::Transient
        };
        if members.clone().any(is_transient) {
            return (adapter, option);
        }
        let is_named = members.any(|&id| offers.candidates[id].is_called(ask.name));
        let name = if is_named { ask.name } else { "" };
        let key = RecipeKey::Wrapper(self.identity(&option), name.into(), ask.source.clone());
        // `Option<&str>` would not come of dereferencing an `Arc<String>` once.
        let is_same_value =
            matches!(adapter, Adapter::AsRef) || option.args[0].form() == Form::owned(Holder::Box);
        let takers = self.state.option_takers.entry(key).or_default();
        match (adapter, takers.shared_in) {
            (Adapter::Wrap(IntoPointer { into, .. }), _) if into.is_counted() => {
                takers.shared_in = Some(into)
            }
            (Adapter::AsRef | Adapter::AsDeref, Some(holder)) if is_same_value => {
                let pointer = Form::owned(holder).around(option.args[0].core());
                return (Adapter::AsDeref, Ty::named("Option", vec![pointer]));
            }
            (Adapter::AsRef | Adapter::AsDeref, None) if is_same_value => {
                takers.is_borrowed_in_place = true
            }
            _ => {}
        }
        (adapter, option)
    }

    /// The binding of a trait whose implementation is not provided as such, and that implementation.
    fn optional_binding(&self, core: &Ty, ask: Ask) -> Option<(ListedId, &'a Ty)> {
        let offers = self.offers;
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
        Some((binding.listed, concrete))
    }

    /// `Option<Arc<dyn Trait>>` from a binding whose implementation is provided only as an `Option`.
    fn optional_implementation(&mut self, inner: &Ty, ask: Ask) -> Option<Route> {
        let (form, core) = inner.peel();
        let (binding, concrete) = self.optional_binding(core, ask)?;
        let want = Want::of(&Ty::named("Option", vec![form.around(concrete)]));
        let ask = Ask {
            core: &want.core,
            want: &want,
            ..ask
        };
        if !self.is_on_offer(ask.core, ask) && !self.is_convertible_option(ask) {
            return self.refuse_other_option(&want.core.args[0], ask);
        }
        self.state.findings.is_used[binding] = true;
        let route = self.redirect(binding, &want.core, ask.spot, &want);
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
}
