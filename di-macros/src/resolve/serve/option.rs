//! A need for an `Option`: from a provided one in any form, else `Some` or `None`.

use super::server::{Ask, Server, Topic};
use crate::errors::Matching;
use crate::graph::{Adapter, IntoPointer, Supply};
use crate::model::{Borrow, Form, Holder, Kind, ListedId, Peeled, Sharing, Ty};
use crate::resolve::offers::{Group, Offer};
use crate::resolve::recipe::{RecipeKey, Route, Source};
use std::borrow::Cow;

/// The `Option`s of the same value in other forms that can serve `Option<inner>`, and how.
pub(super) fn convertible_options(inner: &Ty) -> Vec<(Adapter, Ty)> {
    let ((form, core), mut options) = (inner.peel(), Vec::new());
    let mut add = |adapter, holder, core: &Ty| options.push((adapter, option_in(holder, core)));
    match (form.borrow, form.holder) {
        (Some(Borrow::Shared), Holder::Plain) => {
            add(Adapter::AsRef, Holder::Plain, core);
            for &holder in &[Holder::Box, Holder::Rc, Holder::Arc] {
                add(Adapter::AsDeref, holder, core);
            }
            if let Some(owner) = core.owner() {
                add(Adapter::AsDeref, Holder::Plain, &owner);
            }
        }
        (None, Holder::Plain) => add(Adapter::Unbox, Holder::Box, core),
        (None, into) => {
            let wrap = |is_boxed| Adapter::Wrap(IntoPointer { is_boxed, into });
            add(wrap(false), Holder::Plain, core);
            if into.is_counted() {
                add(wrap(true), Holder::Box, core);
            }
        }
        _ => {}
    }
    options
}

fn option_in(holder: Holder, core: &Ty) -> Ty {
    Ty::option(Form::owned(holder).around(core))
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
            let form = match adapter {
                Adapter::Wrap(_) | Adapter::Unbox => Form::PLAIN,
                _ => Form::BORROWED,
            };
            let route = self.require(ask.wanting(&Peeled::new(form, &option)));
            return Supply::Adapted(adapter, Box::new(route));
        }
        if let Some(route) = self.optional_implementation(inner, ask) {
            return route;
        }
        if let Some(broken) = self.refuse_other_option(inner, ask) {
            return broken;
        }
        let (offers, want) = (self.offers, Peeled::of(inner));
        let ask = ask.wanting(&want);
        let namesakes = offers.exact(ask.core, ask.name);
        let is_another_type = !ask.is_pinned()
            && namesakes.is_some_and(|group| offers.all_contradict(ask.core, &group))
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
        if form.borrow != Some(Borrow::Shared) || form.holder == Holder::Plain {
            return None;
        }
        let option = option_in(form.holder, core);
        let is_served = (matches!(ask.source, Source::Any) && self.is_on_offer(&option, ask))
            || self.is_convertible_option(ask.under(&option))
            || self
                .optional_binding(core, ask)
                .is_some_and(|(_, concrete)| {
                    self.has_option(ask.under(&option_in(form.holder, concrete)))
                });
        is_served.then_some((Adapter::AsRef, option))
    }

    /// Whether a provided `Option` serves the need for one, as it is or in another form.
    fn has_option(&self, ask: Ask) -> bool {
        self.is_on_offer(ask.core, ask) || self.is_convertible_option(ask)
    }

    /// Where one taker has a provided `Option<T>` moved into an `Arc`, its borrowers borrow from that.
    fn where_shared(&mut self, adapter: Adapter, option: Ty, ask: Ask) -> (Adapter, Ty) {
        let offers = self.offers;
        let mut is_named = false;
        for id in offers.named(&option, ask.name) {
            if offers.provider_of(offers.effective(id)).options.sharing == Sharing::Transient {
                return (adapter, option);
            }
            is_named |= offers.candidates[id].is_called(ask.name);
        }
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
                return (Adapter::AsDeref, option_in(holder, option.args[0].core()));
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
        if !core.is_trait() || !matches!(ask.source, Source::Any) {
            return None;
        }
        let binding = offers.serving(offers.settled(&core.first_name()?, ask.name, None)?);
        let provider = offers.provider(binding.listed);
        let concrete = match binding.offer {
            Offer::Bound(own) => offers.serving(own).ty.inside("Option")?,
            Offer::Redirect
                if provider.kind == Kind::Bind && !self.is_served(provider.target().core()) =>
            {
                provider.target()
            }
            _ => return None,
        };
        Some((binding.listed, concrete.core()))
    }

    /// `Option<Arc<dyn Trait>>` from a binding whose implementation is provided only as an `Option`.
    fn optional_implementation(&mut self, inner: &Ty, ask: Ask) -> Option<Route> {
        let (form, core) = inner.peel();
        let (binding, concrete) = self.optional_binding(core, ask)?;
        let want = Peeled::of(&Ty::option(form.around(concrete)));
        let ask = ask.wanting(&want);
        if !self.has_option(ask) {
            return self.refuse_other_option(&want.core.args[0], ask);
        }
        self.note_used(binding);
        let route = self.redirect(binding, ask);
        if core.is_dyn() {
            return Some(Supply::Adapted(Adapter::Unsize, Box::new(route)));
        }
        Some(route)
    }

    /// The provided `Option` that serves `Option<inner>` in another form.
    fn convertible_option(&self, inner: &Ty, ask: Ask) -> Option<(Adapter, Ty)> {
        let options = convertible_options(inner);
        let Source::Pin(pinned) = ask.source else {
            return options
                .iter()
                .find(|(_, it)| self.is_on_offer(it, ask))
                .cloned();
        };
        let provided = self.pinned_types(pinned);
        let provided = provided.iter().find(|ty| ty.name() == "Option")?;
        if let Some(fitting) = options
            .iter()
            .find(|(_, it)| self.offers.types.fits(provided, it))
        {
            return Some(fitting.clone());
        }
        // The user chose this value, so what it holds may be the needed type under another name.
        let held = provided.args.first()?.form();
        let adapter = match inner.core().owner() {
            None if held == Form::PLAIN => Adapter::AsRef,
            _ => Adapter::AsDeref,
        };
        (inner.form() == Form::BORROWED && held.is_owned()).then_some((adapter, provided.clone()))
    }

    pub(super) fn is_convertible_option(&self, ask: Ask) -> bool {
        let inner = ask.core.inside("Option");
        inner.is_some_and(|inner| self.convertible_option(inner, ask).is_some())
    }

    fn is_on_offer(&self, core: &Ty, ask: Ask) -> bool {
        self.is_provided(core, ask) || self.is_argument(core)
    }

    /// Whether there are candidates for this `Option`, and the need's own name does not point to another form.
    fn is_provided(&self, core: &Ty, ask: Ask) -> bool {
        let is_meant = |group: Cow<Group>| !self.is_outnamed(&group, ask);
        self.offers.has_options && self.offers.exact(core, ask.name).is_some_and(is_meant)
    }

    /// An `Option` of the same value in a form that cannot be converted must not quietly give `None`.
    fn refuse_other_option(&mut self, inner: &Ty, ask: Ask) -> Option<Route> {
        let (offers, core) = (self.offers, inner.core());
        let holders = [Holder::Plain, Holder::Box, Holder::Rc, Holder::Arc];
        let mut options = holders.map(|holder| option_in(holder, core)).to_vec();
        options.push(Ty::option(Form::BORROWED.around(core)));
        let is_provided = |option: &&Ty| !ask.is_pinned() && self.is_provided(option, ask);
        let members = offers.named(options.iter().find(is_provided)?, ask.name);
        self.state.findings.contenders.extend(&members);
        Some(self.refuse(ask, Topic::Option, &|needed, chain| {
            Matching::InconvertibleOption {
                giver: offers.listed_of(members[0]).giver(),
                provided: offers.ty(members[0]).clone(),
                needed,
                chain,
            }
        }))
    }
}
