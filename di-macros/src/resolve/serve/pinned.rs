//! Needs that are pinned to a source. A pin chooses a value, so no override applies to it.

use super::server::{Ask, Fault, Server, Topic};
use crate::{
    errors::Composition,
    graph::{Pinned, Projection, Supply, Want},
    model::{Bindings, Form, Head, Kind, ListedId, Ty},
    resolve::{
        offers::{CandidateId, Offer, narrow},
        recipe::{Base, Route, Source},
    },
};

impl Server<'_, '_> {
    /// `None` if the source serves what is inside the need: an `Option`, a `Lazy` or a factory.
    pub(super) fn pinned(&mut self, pinned: &Pinned, ask: Ask) -> Option<Route> {
        let provided = self.pinned_types(pinned);
        if self.is_meant_for_inside(pinned, &provided, ask) {
            return None;
        }
        let borrowed = match &provided[..] {
            [only] if self.is_converted_from_borrow(only, ask) => Some(Want {
                form: Form::BORROWED,
                core: only.clone(),
            }),
            _ => None,
        };
        let ask = Ask {
            want: borrowed.as_ref().unwrap_or(ask.want),
            ..ask
        };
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
        let is_only_looked_at = || {
            let output = self
                .taker()
                .map(|taker| &self.offers.listed[taker].provider.output);
            let output = output.map(|output| output.future_output().unwrap_or(output));
            ask.want.core.args.len() == 1
                && output.is_some_and(|ty| !ty.has_impl() && !ty.has_param())
        };
        // A `&str` converts as it is, and what it refers to cannot be moved.
        source.owner().is_some() || (!converted.form().is_owned() && is_only_looked_at())
    }

    /// What the source is known to provide.
    pub(super) fn pinned_types(&self, pinned: &Pinned) -> Vec<Ty> {
        match pinned {
            Pinned::Provider(source) => self.offers.of_provider[*source]
                .iter()
                .map(|&id| self.offers.candidates[id].ty.clone())
                .collect(),
            Pinned::Field { owner, path, .. } => Vec::from_iter(
                self.declared_path(owner, path)
                    .map(|field| field.ty.core().clone()),
            ),
            Pinned::Broken => Vec::new(),
        }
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
        let is_no_alias = match pinned {
            Pinned::Provider(source) => self.offers.listed[*source].provider.is_struct(),
            _ => false,
        };
        let mut inner = ask.core.clone();
        while let Some(next) = Self::built_by(&inner).or_else(|| inner.inside("Option").cloned()) {
            inner = next.core().clone();
            let binding = provided.iter().find_map(|ty| {
                inner
                    .names()
                    .iter()
                    .find_map(|name| self.bindings_to(name, ty).next())
            });
            if let Some(binding) = binding {
                self.state.findings.is_used[self.offers.candidates[binding].listed] = true;
            }
            if self.fitting(provided, &inner).is_some()
                || binding.is_some()
                || (is_no_alias && inner.is_dyn())
            {
                return true;
            }
        }
        false
    }

    /// The position of the provided type that serves `core`, and the name under which it does.
    fn fitting(&self, provided: &[Ty], core: &Ty) -> Option<(usize, Ty)> {
        let mut names = core.names().into_iter().chain(core.owner());
        names.find_map(|name| {
            Some((
                provided
                    .iter()
                    .position(|ty| self.offers.types.fits(ty, &name))?,
                name,
            ))
        })
    }

    /// The `bind` entries that serve the trait `bound` by a value of type `ty`.
    fn bindings_to(&self, bound: &Ty, ty: &Ty) -> impl Iterator<Item = CandidateId> {
        let offers = self.offers;
        let members = offers
            .exact(bound, "")
            .map_or(Vec::new(), |group| group.members.clone());
        members.into_iter().filter(move |&id| {
            let provider = offers.provider_of(id);
            provider.kind == Kind::Bind && offers.types.fits(ty, provider.params[0].ty.core())
        })
    }

    fn pinned_provider(&mut self, source: ListedId, ask: Ask) -> Route {
        let (offers, listed) = (self.offers, &self.offers.listed[source]);
        if let Some(decorator) = offers
            .decorators
            .iter()
            .find(|decorator| decorator.listed == source)
        {
            let core = if offers.types.fits(&decorator.target, ask.core) {
                ask.core
            } else {
                &decorator.target
            };
            return self.require(Ask {
                core,
                name: "",
                source: &Source::UpTo(source),
                ..ask
            });
        }
        let values: Vec<CandidateId> = offers.of_provider[source]
            .iter()
            .copied()
            .filter(|&id| offers.candidates[id].is_part())
            .collect();
        let types: Vec<Ty> = values
            .iter()
            .map(|&id| offers.candidates[id].ty.clone())
            .collect();
        let is_one_value = values
            .iter()
            .all(|&id| offers.candidates[id].offer == offers.candidates[values[0]].offer);
        let only = || Some((0, types.first().filter(|_| is_one_value)?.clone()));
        let Some((at, core)) = self.fitting(&types, ask.core).or_else(only) else {
            self.state.findings.is_used[source] = true;
            return self.fail(Fault::Of(source, Topic::Pin(ask.name.into())), |_| {
                Composition::PinToOtherType {
                    param: ask.name.into(),
                    needed: ask.core.clone(),
                    source: listed.label.clone(),
                    provided: types,
                }
                .at(ask.spot)
            });
        };
        let first = offers.of_first_call(values[at]);
        if !offers.listed_of(first).roles.is_offered
            || offers.candidates[first].replaced_by.is_some()
        {
            return self.follow(values[at], Ask { core: &core, ..ask });
        }
        // It gets what any taker would: for a trait that the source is bound to, under that one's decorators.
        let (base, core) = self
            .binding_of(values[at], ask.core)
            .unwrap_or((Base::Candidate(values[at]), core));
        self.decorated(base, Ask { core: &core, ..ask })
    }

    /// The binding through which `value` serves one of the traits in `core`, with that trait.
    fn binding_of(&self, value: CandidateId, core: &Ty) -> Option<(Base, Ty)> {
        let (offers, candidate) = (self.offers, &self.offers.candidates[value]);
        let first = offers.of_first_call(value);
        let leads_here = |&id: &CandidateId| {
            let target = offers.provider_of(id).params[0].ty.core();
            offers
                .exact(target, "")
                .is_some_and(|group| narrow(offers, &group, target, "", None).remaining == [first])
        };
        core.names()
            .into_iter()
            .filter(|name| name.is_trait() && !offers.decorators.is_empty())
            .find_map(|name| {
                let is_option = |&id: &CandidateId| {
                    offers.candidates[id].offer == Offer::Bound(value)
                        && offers.types.fits(&offers.candidates[id].ty, &name)
                };
                let by_option = offers.of_provider[candidate.listed]
                    .iter()
                    .copied()
                    .find(is_option);
                let binding = by_option
                    .or_else(|| self.bindings_to(&name, &candidate.ty).find(leads_here))?;
                let base = if by_option.is_none() && value != first {
                    Base::SecondCall { binding, value }
                } else {
                    Base::Candidate(binding)
                };
                offers.candidates[binding]
                    .replaced_by
                    .is_none()
                    .then(|| (base, name.clone()))
            })
    }

    /// The `fields` entries for this struct.
    fn field_lists(&self, owner: &Ty) -> impl Iterator<Item = ListedId> {
        let offers = self.offers;
        offers.listed.ids().filter(move |&id| {
            let provider = &offers.listed[id].provider;
            provider.provides_fields()
                && provider.output.core().name() == owner.name()
                && !offers.contradict(owner, provider.output.core())
        })
    }

    /// The entry that declares the field, the field's position in it, and the struct's type arguments.
    fn declared_field(&self, owner: &Ty, field: &str) -> Option<(ListedId, usize, Bindings)> {
        let listed = &self.offers.listed;
        let declaring = self.field_lists(owner).filter_map(|id| {
            Some((
                id,
                listed[id]
                    .provider
                    .params
                    .iter()
                    .position(|param| param.name == field)?,
            ))
        });
        let is_elsewhere = |id: ListedId| {
            owner
                .path()
                .is_some_and(|path| listed[path.spelled_by].site.module != listed[id].site.module)
        };
        let (id, at) = declaring.min_by_key(|&(id, _)| is_elsewhere(id))?;
        Some((
            id,
            at,
            self.offers
                .types
                .unify(&listed[id].provider.output, owner)
                .unwrap_or_default(),
        ))
    }

    /// The last field of `path`, if each on the way is declared.
    fn declared_path(&self, owner: &Ty, path: &[String]) -> Option<Projection> {
        let (name, above) = path.split_last()?;
        let owner = if above.is_empty() {
            owner.clone()
        } else {
            self.declared_path(owner, above)?.ty.core().clone()
        };
        let (id, at, bindings) = self.declared_field(&owner, name)?;
        let field = &self.offers.listed[id].provider.params[at];
        Some(Projection {
            is_private: field.is_private,
            ..Projection::public(name.clone(), field.ty.substituted(&bindings))
        })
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
        let (parent, unknown) = (
            &path[..=above.len()],
            Want::of(&Ty::leaf(Head::Verbatim("_".into()))),
        );
        let declaring = self
            .declared_path(owner, parent)
            .and_then(|parent| self.declared_field(parent.ty.core(), name));
        declaring.inspect(|&(id, ..)| self.state.findings.is_used[id] = true);
        let field = self
            .declared_path(owner, path)
            .unwrap_or_else(|| undeclared_field(name, ask));
        ask.take_field(
            self.pinned_path(
                owner,
                argument,
                parent,
                Ask {
                    core: &unknown.core,
                    want: &unknown,
                    ..ask
                },
            ),
            &field,
        )
    }

    fn pinned_field(
        &mut self,
        owner: &Ty,
        argument: Option<ListedId>,
        name: &str,
        ask: Ask,
    ) -> Route {
        let offers = self.offers;
        let marked = self
            .field_lists(owner)
            .map(|id| &offers.listed[id].provider)
            .find(|provider| provider.kind == Kind::Fields);
        let field = match (self.declared_field(owner, name), argument, marked) {
            (Some((id, at, bindings)), None, _) => return self.field(id, at, bindings, ask),
            (Some((id, at, bindings)), Some(_), _) => {
                self.state.findings.is_used[id] = true;
                let field = &offers.listed[id].provider.params[at];
                Projection {
                    is_private: field.is_private,
                    ..Projection::public(name.into(), field.ty.substituted(&bindings))
                }
            }
            (None, _, Some(marked)) => {
                self.state.findings.has_missing = true;
                return self.fail(
                    Fault::For(offers.types.id(owner), Topic::Field(name.into())),
                    |_| {
                        let known = marked
                            .params
                            .iter()
                            .map(|param| param.name.clone())
                            .collect();
                        Composition::PinToUnknownField {
                            owner: owner.clone(),
                            field: name.into(),
                            known,
                        }
                        .at(ask.spot)
                    },
                );
            }
            (None, _, None) => undeclared_field(name, ask),
        };
        let want = Want {
            form: Form::BORROWED,
            core: owner.core().clone(),
        };
        let source = argument.map_or(Source::Any, |argument| {
            Source::Pin(Pinned::Provider(argument))
        });
        ask.take_field(
            self.require(Ask {
                core: &want.core,
                want: &want,
                name: "",
                spot: ask.spot,
                source: &source,
            }),
            &field,
        )
    }
}

/// A field that nothing declares is taken to be what the parameter asks for; rustc checks that.
fn undeclared_field(name: &str, ask: Ask) -> Projection {
    Projection::public(
        name.into(),
        Form::owned(ask.want.form.holder)
            .around(&ask.want.core)
            .made_concrete(),
    )
}
