//! Needs that are pinned to a source. A pin chooses a value, so no override applies to it.

use super::{
    Search,
    route::{Asked, Route, dispatch, project},
    template::{Base, Need, Source, Template},
    wrappers::owner_of,
};
use crate::{
    diagnostics::{Diagnostic, Spot, closest, join_and},
    graph::{
        Dispatch, ListedId, Projection, Supply,
        catalog::Pinned,
        index::{Offer, names_of},
    },
    lean::{LeanCollect, sort_by_rank},
    model::{Form, Head, Kind, Ty},
};

impl Search<'_> {
    pub(super) fn pinned(&mut self, need: &Need, pinned: &Pinned, spot: Spot) -> Route {
        let (form, core) = need.ty.peel();
        let asked = Asked {
            core,
            name: &need.name,
            spot,
        };
        let (route, ty) = match pinned {
            Pinned::Broken => return Supply::Broken,
            Pinned::Provider(source) => self.pinned_provider(*source, asked),
            Pinned::FieldOf(argument, field) => {
                let owner = self.index.listed[*argument].provider.output.core();
                let route = super::route::leaf(self.call(*argument, Vec::new(), None), 0);
                self.pinned_field(Some(route), owner, field, need, spot)
            }
            Pinned::Field(owner, field) => self.pinned_field(None, owner, field, need, spot),
        };
        let Some(inner) = core
            .inside("Option")
            .filter(|_| ty.as_ref().is_some_and(|ty| ty.name() != "Option"))
        else {
            return match (
                core.inside("Option"),
                ty.as_ref().and_then(|ty| ty.inside("Option")),
            ) {
                (Some(wanted), Some(held))
                    if form == Form::PLAIN
                        && wanted.peel().0 == Form::SHARED
                        && held.peel().0.borrow.is_none() =>
                {
                    let is_direct =
                        held.peel().0 == Form::PLAIN && owner_of(wanted.core()).is_none();
                    let adapter = if is_direct {
                        crate::graph::Adapter::AsRef
                    } else {
                        crate::graph::Adapter::AsDeref
                    };
                    Supply::Adapted(
                        adapter,
                        Box::new(route.wanted(Form::SHARED, Dispatch::Concrete)),
                    )
                }
                _ => self.in_form(route, form, asked),
            };
        };
        if form == Form::PLAIN {
            return Supply::Some(Box::new(
                route.wanted(inner.peel().0, dispatch(inner.core())),
            ));
        }
        let held = Need {
            ty: core.clone(),
            source: Source::Pinned(pinned.clone(), spot),
            ..need.clone()
        };
        let hold = self.templates.add(
            Template::Hold {
                ty: core.clone(),
                need: Box::new(held),
            },
            false,
        );
        super::route::leaf(Some(hold), 0).wanted(form, Dispatch::Concrete)
    }

    /// The source's value, and its type.
    fn pinned_provider(&mut self, source: ListedId, asked: Asked) -> (Route, Option<Ty>) {
        let index = self.index;
        let listed = &index.listed[source];
        let values: Vec<_> = index.offers[source]
            .clone()
            .filter(|&id| matches!(index.candidates[id].offer, Offer::Part { .. }))
            .lean_collect();
        let inner = asked.core.inside("Option").map(Ty::core);
        let wanted: Vec<Ty> = [asked.core]
            .into_iter()
            .chain(inner)
            .flat_map(|core| names_of(core).into_iter().chain(owner_of(core)))
            .lean_collect();
        let fitting = wanted.iter().find_map(|ty| {
            Some((
                values
                    .iter()
                    .copied()
                    .find(|&id| index.candidates[id].ty.unify(ty, &mut Vec::new()))?,
                ty,
            ))
        });
        let is_one_value = values
            .iter()
            .all(|&id| index.candidates[id].offer == index.candidates[values[0]].offer);
        let only = values
            .first()
            .filter(|_| is_one_value)
            .map(|&id| (id, &index.candidates[id].ty));
        if listed.provider.kind == Kind::Argument && values.is_empty() {
            return (
                super::route::leaf(self.call(source, Vec::new(), None), 0),
                None,
            );
        }
        let Some((candidate, ty)) = fitting.or(only) else {
            self.found.used[source] = true;
            self.report(format!("pin {source} {}", asked.name), |_| {
                let provides = if values.is_empty() {
                    "no value".into()
                } else {
                    join_and(values.iter().map(|&id| &index.candidates[id].ty))
                };
                Diagnostic::new(
                    asked.spot,
                    format!(
                        "`{}` needs `{}`, but is pinned to `{}`, which provides {provides}",
                        asked.name, asked.core, listed.label
                    ),
                )
                .help(format!("pin it to a provider of `{}`", asked.core))
            });
            return (Supply::Broken, None);
        };
        let is_decorated = listed.is_offered
            && index.candidates[candidate].replaced_by.is_none()
            && !self.is_seen_by_code();
        let route = if is_decorated {
            self.decorated(Base::Candidate(candidate), ty, None)
        } else {
            self.undecorated(candidate, ty)
        };
        (route, Some(index.candidates[candidate].ty.clone()))
    }

    /// Whether the need is an argument that a `value` or a closure mentions.
    fn is_seen_by_code(&self) -> bool {
        self.stack
            .last()
            .is_some_and(|frame| match *self.templates.all[frame.template] {
                Template::Call { listed, .. } => self.index.listed[listed]
                    .provider
                    .params
                    .get(frame.inputs.len())
                    .is_some_and(|param| param.is_argument),
                _ => false,
            })
    }

    fn pinned_field(
        &mut self,
        argument: Option<Route>,
        owner: &Ty,
        field: &str,
        need: &Need,
        spot: Spot,
    ) -> (Route, Option<Ty>) {
        let index = self.index;
        let is_of_owner = |id: &ListedId| {
            let provider = &index.listed[*id].provider;
            provider.kind == Kind::Fields
                && provider.output.core().name() == owner.name()
                && !index.contradict(owner, provider.output.core())
        };
        let lists: Vec<ListedId> = (0..index.listed.len()).filter(is_of_owner).lean_collect();
        let has_field = |&id: &ListedId| {
            Some((
                id,
                index.listed[id]
                    .provider
                    .params
                    .iter()
                    .position(|param| param.name == field)?,
            ))
        };
        let mut declared: Vec<(ListedId, usize)> =
            lists.iter().filter_map(has_field).lean_collect();
        sort_by_rank(&mut declared, &|&(id, _)| {
            let spelled_in = &index.listed[owner.path().map_or(id, |path| path.site)];
            usize::from(index.listed[id].site.module != spelled_in.site.module)
        });
        if let Some(&(id, at)) = declared.first() {
            let mut bindings = Vec::new();
            index.listed[id].provider.output.unify(owner, &mut bindings);
            let param = &index.listed[id].provider.params[at];
            let ty = param.ty.substituted(&bindings);
            self.found.used[id] = true;
            let route = match argument {
                Some(argument) => project(
                    argument,
                    &Projection {
                        name: field.into(),
                        ty: ty.clone(),
                        is_private: param.is_private,
                        position: None,
                    },
                ),
                None => self.field(id, at, bindings),
            };
            return (route, Some(ty.core().clone()));
        }
        if let Some(marked) = lists
            .iter()
            .map(|&id| &index.listed[id].provider)
            .find(|provider| provider.home.alias.is_some())
        {
            self.found.has_missing = true;
            self.report(format!("field {owner} {field}"), |_| {
                let names = || marked.params.iter().map(|param| param.name.as_str());
                let help = closest(field, names()).map_or_else(
                    || format!("it has {}", join_and(names())),
                    |near| format!("did you mean `{near}`?"),
                );
                Diagnostic::new(spot, format!("`{owner}` has no field `{field}`")).help(help)
            });
            return (Supply::Broken, None);
        }
        // Nothing lists the field, so it is taken to be what the parameter asks for; rustc checks that.
        let (form, core) = need.ty.peel();
        let ty = if form.borrow.is_some() {
            need.ty.args[1].clone()
        } else {
            need.ty.clone()
        };
        let asked = Asked {
            core: owner.core(),
            name: "",
            spot,
        };
        let route = argument
            .or_else(|| self.find(asked))
            .unwrap_or_else(|| self.missing(asked));
        let ty = if ty.head == Head::Dyn {
            Ty::new(Head::Impl, ty.args)
        } else {
            ty
        };
        (
            project(
                route,
                &Projection {
                    name: field.into(),
                    ty,
                    is_private: false,
                    position: None,
                },
            ),
            Some(core.clone()),
        )
    }
}
