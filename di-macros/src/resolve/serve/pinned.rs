//! Needs that are pinned to a source. A pin chooses a value, so no override applies to it.

use super::server::{Ask, Fault, Server, Topic};
use crate::errors::Composition;
use crate::graph::{Pinned, Projection, Supply};
use crate::model::{Bindings, Form, Kind, ListedId, Peeled, Provider, Ty, filtered};
use crate::resolve::offers::{CandidateId, Decorator, Offer};
use crate::resolve::recipe::{Base, Route, Source};

impl Server<'_, '_> {
    /// `None` if the source serves what is inside the need: an `Option`, a `Lazy` or a factory.
    pub(super) fn pinned(&mut self, pinned: &Pinned, ask: Ask) -> Option<Route> {
        let provided = self.pinned_types(pinned);
        if self.is_meant_for_inside(pinned, &provided, ask) {
            return None;
        }
        let want = match &provided[..] {
            [only] if self.is_converted_from_borrow(only, ask) => {
                &Peeled::new(Form::BORROWED, only)
            }
            _ => ask.want,
        };
        let ask = Ask { want, ..ask };
        Some(match pinned {
            Pinned::Provider(source) => self.pinned_provider(*source, ask),
            Pinned::Field {
                owner,
                argument,
                path,
            } => self.pinned_path(owner, *argument, path, ask),
            Pinned::Broken => Supply::Broken,
        })
    }

    /// Whether an `impl Into<T>` or `impl AsRef<T>` is lent its source, as it would be with no pin.
    fn is_converted_from_borrow(&self, source: &Ty, ask: Ask) -> bool {
        let Some(converted) = ask.want.core.converted_from() else {
            return false;
        };
        // Another bound, or a result that could hold the parameter, may need the value itself.
        let is_only_looked_at =
            self.taking_provider()
                .is_some_and(|Provider { output, .. }| {
                    let output = output.future_output().unwrap_or(output);
                    ask.want.core.args.len() == 1 && !output.has_impl() && !output.has_param()
                });
        // A `&str` converts as it is, and what it refers to cannot be moved.
        source.owner().is_some() || (!converted.form().is_owned() && is_only_looked_at)
    }

    /// What the source is known to provide.
    pub(super) fn pinned_types(&self, pinned: &Pinned) -> Vec<Ty> {
        match pinned {
            Pinned::Provider(source) => self.types_of(&self.offers.of_provider[*source]),
            Pinned::Field { owner, path, .. } => match self.declared_path(owner, path) {
                Some((_, field)) => vec![field.ty.core().clone()],
                None => Vec::new(),
            },
            Pinned::Broken => Vec::new(),
        }
    }

    fn types_of(&self, ids: &[CandidateId]) -> Vec<Ty> {
        ids.iter().map(|&id| self.offers.ty(id).clone()).collect()
    }

    /// A source of some other type may be the needed one under an alias, and is left to rustc.
    fn is_meant_for_inside(&mut self, pinned: &Pinned, provided: &[Ty], ask: Ask) -> bool {
        if provided.is_empty() || self.fitting(provided, ask.core).is_some() {
            return false;
        }
        if ask.core.name() == "Option" {
            return provided.iter().all(|ty| ty.name() != "Option")
                || self.is_convertible_option(ask);
        }
        let is_no_alias =
            matches!(*pinned, Pinned::Provider(id) if self.offers.provider(id).is_struct());
        let mut inner = ask.core.clone();
        while let Some(next) = Self::built_by(&inner).or(inner.inside("Option").cloned()) {
            inner = next.core().clone();
            for ty in provided {
                for name in &inner.names() {
                    if let Some(&binding) = self.bindings_to(name, ty).first() {
                        self.note_used(self.offers.owner(binding));
                        return true;
                    }
                }
            }
            if self.fitting(provided, &inner).is_some() || (is_no_alias && inner.is_dyn()) {
                return true;
            }
        }
        false
    }

    /// The position of the provided type that serves `core`, and the name under which it does.
    fn fitting(&self, provided: &[Ty], core: &Ty) -> Option<(usize, Ty)> {
        let mut names = core.names();
        names.extend(core.owner());
        names.iter().find_map(|name| {
            let fits = |ty: &Ty| self.offers.types.fits(ty, name);
            Some((provided.iter().position(fits)?, name.clone()))
        })
    }

    /// The `bind` entries that serve the trait `bound` by a value of type `ty`.
    fn bindings_to(&self, bound: &Ty, ty: &Ty) -> Vec<CandidateId> {
        let offers = self.offers;
        filtered(&offers.named(bound, ""), &|id| {
            let provider = offers.provider_of(id);
            provider.kind == Kind::Bind && offers.types.fits(ty, provider.target().core())
        })
    }

    fn pinned_provider(&mut self, source: ListedId, ask: Ask) -> Route {
        let offers = self.offers;
        if let Some(Decorator { target, .. }) = offers.decorator(source) {
            let is_instance = offers.types.fits(target, ask.core);
            let ask = Ask { name: "", ..ask }.under(if is_instance { ask.core } else { target });
            return self.require(ask.with_source(&Source::UpTo(source)));
        }
        let values = offers.parts_of(source);
        let (types, offer) = (self.types_of(&values), |id| offers.candidates[id].offer);
        let is_one_value = values.iter().all(|&id| offer(id) == offer(values[0]));
        let (value, core) = match (self.fitting(&types, ask.core), types.first()) {
            (Some((at, name)), _) => (values[at], name),
            (None, Some(only)) if is_one_value => (values[0], only.clone()),
            _ => {
                self.note_used(source);
                return self.fail(Fault::Of(source, Topic::Pin(ask.name.into())), &|_| {
                    Composition::PinToOtherType {
                        param: ask.name.into(),
                        needed: ask.core.clone(),
                        source: offers.label(source),
                        provided: types.clone(),
                    }
                    .at(ask.spot)
                });
            }
        };
        let first = offers.of_first_call(value);
        if !offers.listed_of(first).roles.is_offered || offers.effective(first) != first {
            return self.follow(value, ask.under(&core));
        }
        // It gets what any taker would: for a trait that the source is bound to, under that one's decorators.
        for name in &ask.core.names() {
            if let Some(binding) = self.binding_of(value, name) {
                return self.decorated(binding, ask.under(name));
            }
        }
        self.decorated(Base::Candidate(value), ask.under(&core))
    }

    /// The binding through which `value` serves the trait `name`, if that could have decorators.
    fn binding_of(&self, value: CandidateId, name: &Ty) -> Option<Base> {
        let (offers, first) = (self.offers, self.offers.of_first_call(value));
        if !name.is_trait() || offers.decorators.is_empty() {
            return None;
        }
        let is_option = |&&id: &&CandidateId| {
            offers.candidates[id].offer == Offer::Bound(value)
                && offers.types.fits(offers.ty(id), name)
        };
        let leads_here = |&&id: &&CandidateId| {
            offers.settled(offers.provider_of(id).target().core(), "", None) == Some(first)
        };
        let by_option = offers.of_provider[offers.owner(value)]
            .iter()
            .find(is_option);
        let entries = self.bindings_to(name, offers.ty(value));
        match *by_option.or(entries.iter().find(leads_here))? {
            binding if offers.candidates[binding].replaced_by.is_some() => None,
            binding if by_option.is_none() && value != first => {
                Some(Base::SecondCall { binding, value })
            }
            binding => Some(Base::Candidate(binding)),
        }
    }

    /// The `fields` entries for this struct.
    fn field_lists(&self, owner: &Ty) -> Vec<ListedId> {
        let mut lists = Vec::new();
        for id in self.offers.listed.ids() {
            let provider = self.offers.provider(id);
            if provider.provides_fields()
                && let whole = provider.output.core()
                && whole.name() == owner.name()
                && !self.offers.contradict(owner, whole)
            {
                lists.push(id);
            }
        }
        lists
    }

    /// The entry that declares the field, the field's position in it, and the struct's type arguments.
    fn declared_field(&self, owner: &Ty, field: &str) -> Option<(ListedId, usize, Bindings)> {
        let (offers, lists) = (self.offers, self.field_lists(owner));
        let lists = filtered(&lists, &|id| offers.provider(id).param(field).is_some());
        let module = |id| &offers.listed[id].site.module;
        let is_here = |&&id: &&ListedId| {
            owner
                .path()
                .is_none_or(|path| module(path.spelled_by) == module(id))
        };
        let id = *lists.iter().find(is_here).or(lists.first())?;
        let provider = offers.provider(id);
        let bindings = offers.types.unify(&provider.output, owner);
        Some((
            id,
            provider.position_of(field)?,
            bindings.unwrap_or_default(),
        ))
    }

    /// The last field of `path`, if each on the way is declared, and the entry that declares it.
    fn declared_path(&self, owner: &Ty, path: &[String]) -> Option<(ListedId, Projection)> {
        let (id, at, bindings) = self.declared_field(owner, path.first()?)?;
        let field = Projection::declared(&self.offers.provider(id).params[at], &bindings);
        match &path[1..] {
            [] => Some((id, field)),
            rest => self.declared_path(field.ty.core(), rest),
        }
    }

    fn pinned_path(
        &mut self,
        owner: &Ty,
        argument: Option<ListedId>,
        path: &[String],
        ask: Ask,
    ) -> Route {
        let [above @ .., _, name] = path else {
            return self.pinned_field(owner, argument, &path[0], ask);
        };
        let field = match self.declared_path(owner, path) {
            Some((id, field)) => {
                self.note_used(id);
                field
            }
            None => undeclared_field(name, ask),
        };
        let (parent, unknown) = (&path[..=above.len()], Peeled::of(&Ty::verbatim("_")));
        let whole = self.pinned_path(owner, argument, parent, ask.wanting(&unknown));
        ask.take_field(whole, &field)
    }

    fn pinned_field(
        &mut self,
        owner: &Ty,
        argument: Option<ListedId>,
        name: &str,
        ask: Ask,
    ) -> Route {
        let (offers, lists) = (self.offers, self.field_lists(owner));
        let marked = lists
            .iter()
            .find(|&&id| offers.provider(id).kind == Kind::Fields);
        let field = match (self.declared_field(owner, name), argument, marked) {
            (Some((id, at, bindings)), None, _) => return self.field(id, at, bindings, ask),
            (Some((id, at, bindings)), Some(_), _) => {
                self.note_used(id);
                Projection::declared(&offers.provider(id).params[at], &bindings)
            }
            (None, _, Some(&marked)) => {
                self.state.findings.has_missing = true;
                let fault = Fault::For(offers.types.id(owner), Topic::Field(name.into()));
                return self.fail(fault, &|_| {
                    let known = offers.provider(marked).param_names();
                    Composition::PinToUnknownField(owner.clone(), name.into(), known).at(ask.spot)
                });
            }
            (None, _, None) => undeclared_field(name, ask),
        };
        let want = Peeled::new(Form::BORROWED, owner.core());
        let source = argument.map_or(Source::Any, |id| Source::Pin(Pinned::Provider(id)));
        let of_whole = Ask { name: "", ..ask }.wanting(&want).with_source(&source);
        ask.take_field(self.require(of_whole), &field)
    }
}

/// A field that nothing declares is taken to be what the parameter asks for; rustc checks that.
fn undeclared_field(name: &str, ask: Ask) -> Projection {
    let ty = Form::owned(ask.want.form.holder).around(&ask.want.core);
    Projection::public(name.into(), ty.made_concrete())
}
