//! Needs that no provider has to return as such: `Option`s, borrowed views, collections, lazy values
//! and factories. A provider of the very type always comes first.

use super::{
    Search,
    route::{Asked, Route},
    template::{Base, Need, Source, Template},
};
use crate::{
    diagnostics::{Diagnostic, join_and},
    graph::{
        Adapter, BodyKind, Dispatch, Supply,
        index::{CandidateId, collected, named_key},
    },
    lean::{HashMap, HashSet, LeanCollect},
    model::{Borrow, Form, Head, Holder, Ty},
};

/// The type whose borrow is `&core`: `String` for `str`.
pub fn owner_of(core: &Ty) -> Option<Ty> {
    match (&core.head, core.name()) {
        (Head::Slice, _) => Some(Ty::named("Vec", core.args.clone())),
        (_, "str") => Some(Ty::named("String", Vec::new())),
        (_, "Path") if core.args.is_empty() => Some(Ty::named("PathBuf", Vec::new())),
        _ => None,
    }
}

fn wrap(holder: Holder, core: Ty) -> Ty {
    if holder == Holder::Plain {
        core
    } else {
        Ty::named(&format!("{holder:?}"), vec![core])
    }
}

impl Search<'_> {
    pub(super) fn wrapped(&mut self, need: &Need, asked: Asked) -> Option<Route> {
        let form = need.ty.peel().0;
        if let Some(inner) = asked.core.inside("Option") {
            return Some(self.option(need, asked, inner));
        }
        if let Some(owner) =
            owner_of(asked.core).filter(|_| form.borrow.is_some() && form.holder == Holder::Plain)
        {
            let asked = Asked {
                core: &owner,
                ..asked
            };
            return Some(
                self.find(asked)
                    .or_else(|| self.built_in(asked))?
                    .wanted(form, Dispatch::Concrete),
            );
        }
        Some(self.built_in(asked)?.wanted(form, Dispatch::Concrete))
    }

    pub(super) fn built_in(&mut self, asked: Asked) -> Option<Route> {
        let (ty, spot) = (asked.core, asked.spot);
        let template = if let Some(kind) = BodyKind::of(ty.name(), ty.args.len()) {
            // The name can choose among arguments and fields, as it does for an eager need.
            let name = if self
                .index
                .exact(ty.args[0].core(), asked.name)
                .is_some_and(|group| {
                    group
                        .members
                        .iter()
                        .any(|&id| self.index.candidates[id].name.is_some())
                }) {
                asked.name
            } else {
                ""
            };
            let identity = format!("{} {name}", self.identity(ty));
            self.templates
                .intern(identity, false, || Template::Closure {
                    kind,
                    ty: ty.clone(),
                    name: name.into(),
                    spot,
                })
        } else {
            let mut members = self.index.contributions(ty);
            let mut seen = HashSet::default();
            members.retain(|&member| seen.insert(self.index.effective(member)));
            if members.is_empty() {
                return None;
            }
            let identity = format!("collect {} {members:?}", self.identity(ty));
            self.templates
                .intern(identity, false, || Template::Collection {
                    ty: ty.clone(),
                    members,
                    spot,
                })
        };
        Some(self.decorated(Base::Template(template), ty, None))
    }

    /// `sender: Option<String>` means the field `sender: String`, not an `Option<String>` of another name.
    pub(super) fn is_meant_for_plain_field(&self, asked: Asked) -> bool {
        let index = self.index;
        let Some(inner) = asked
            .core
            .inside("Option")
            .filter(|inner| inner.is_primitive())
        else {
            return false;
        };
        let is_other_field = |&id: &CandidateId| {
            index.candidates[id].replaced_by.is_none()
                && index.candidates[id]
                    .name
                    .as_ref()
                    .is_some_and(|name| name != asked.name)
        };
        index
            .groups
            .contains_key(&named_key(&inner.key(), asked.name))
            && index
                .exact(asked.core, asked.name)
                .is_some_and(|group| group.members.iter().all(is_other_field))
    }

    fn option(&mut self, need: &Need, asked: Asked, inner: &Ty) -> Route {
        let form = need.ty.peel().0;
        let by_value = Need {
            ty: asked.core.clone(),
            ..need.clone()
        };
        let adapter = self.adapter(asked, inner).map(|(adapter, _)| adapter);
        if form != Form::PLAIN || matches!(adapter, Some(Adapter::Wrap(_))) {
            let (source, name) = if matches!(adapter, Some(Adapter::Wrap(_))) {
                (Source::Adapted, "")
            } else {
                (Source::ByType, asked.name)
            };
            let identity = format!("hold {} {name}", self.identity(asked.core));
            let hold = self.templates.intern(identity, false, || Template::Hold {
                ty: asked.core.clone(),
                need: Box::new(Need { source, ..by_value }),
            });
            return super::route::leaf(Some(hold), 0).wanted(form, Dispatch::Concrete);
        }
        if !self.is_meant_for_plain_field(asked)
            && let Some(route) = self.adapted(&by_value, asked)
        {
            return route;
        }
        let index = self.index;
        let core = inner.core();
        let is_apart = index.exact(core, asked.name).is_some_and(|group| {
            group
                .members
                .iter()
                .all(|&member| index.contradict(core, &index.candidates[member].ty))
        });
        let found = if is_apart && index.instantiable(core).is_empty() {
            None
        } else {
            self.by_type(&Need {
                ty: inner.clone(),
                ..need.clone()
            })
        };
        match found {
            Some(route) => Supply::Some(Box::new(route)),
            None if inner.has_impl() => self.missing(Asked { core, ..asked }),
            None => Supply::None,
        }
    }

    /// How a provided `Option` of `inner`'s value in another form serves `Option<inner>`.
    fn adapter(&self, asked: Asked, inner: &Ty) -> Option<(Adapter, Ty)> {
        let (form, core) = inner.peel();
        let options = match form {
            Form {
                borrow: Some(Borrow::Shared),
                holder: Holder::Plain,
            } => {
                let held = [Holder::Box, Holder::Rc, Holder::Arc]
                    .map(|holder| wrap(holder, core.clone()))
                    .into_iter()
                    .chain(owner_of(core));
                [(Adapter::AsRef, core.clone())]
                    .into_iter()
                    .chain(held.map(|held| (Adapter::AsDeref, held)))
                    .lean_collect()
            }
            Form {
                borrow: None,
                holder,
            } if holder != Holder::Plain => vec![(Adapter::Wrap(holder), core.clone())],
            _ => Vec::new(),
        };
        let options = options
            .into_iter()
            .map(|(adapter, held)| (adapter, Ty::named("Option", vec![held])));
        options
            .into_iter()
            .find(|(_, provided)| self.index.exact(provided, asked.name).is_some())
    }

    pub(super) fn adapted(&mut self, need: &Need, asked: Asked) -> Option<Route> {
        let inner = need.ty.inside("Option")?;
        let Some((adapter, provided)) = self.adapter(asked, inner) else {
            return self.other_option(asked, inner);
        };
        let form = if matches!(adapter, Adapter::Wrap(_)) {
            Form::PLAIN
        } else {
            Form::SHARED
        };
        let route = self
            .find(Asked {
                core: &provided,
                ..asked
            })?
            .wanted(form, Dispatch::Concrete);
        Some(Supply::Adapted(adapter, Box::new(route)))
    }

    /// An `Option` of the same value in a form that cannot be converted must not quietly give `None`.
    fn other_option(&mut self, asked: Asked, inner: &Ty) -> Option<Route> {
        let core = inner.core();
        let forms = [Holder::Plain, Holder::Box, Holder::Rc, Holder::Arc]
            .map(|holder| wrap(holder, core.clone()))
            .into_iter()
            .chain([Ty::reference(core.clone())]);
        let group = forms.into_iter().find_map(|held| {
            self.index
                .exact(&Ty::named("Option", vec![held]), asked.name)
        })?;
        let candidate = &self.index.candidates[*group.members.first()?];
        self.found.contenders.extend(&group.members);
        self.report(format!("option {}", asked.core), |search| {
            Diagnostic::new(
                asked.spot,
                format!(
                    "{} provides `{}`, which cannot be turned into `{}`",
                    search.index.listed[candidate.listed].described(),
                    candidate.ty,
                    asked.core
                ),
            )
            .lines(search.chain())
            .help(format!("take `{}`, or `Option<&{core}>`", candidate.ty))
        });
        Some(Supply::Broken)
    }

    /// The keys of a map's members.
    pub(super) fn keys(&mut self, collection: &Ty, members: &[CandidateId]) -> Option<Vec<String>> {
        collected(collection).filter(|&(_, is_map)| is_map)?;
        let listed: Vec<_> = members
            .iter()
            .map(|&member| &self.index.listed[self.index.candidates[member].listed])
            .lean_collect();
        let keys: Vec<String> = listed
            .iter()
            .map(|listed| listed.provider.options.key.clone().unwrap_or_default())
            .lean_collect();
        let mut first_with = HashMap::default();
        for (key, second) in keys.iter().zip(listed) {
            if let Some(first) = first_with.insert(key, second) {
                self.report(format!("key {key} {}", second.label), |_| {
                    Diagnostic::new(second.entry, format!("the key {key:?} is given twice in `{collection}`"))
                        .line(format!("by {}", first.described()))
                        .line(format!("by {}", second.described()))
                        .help("give one of them another `key`, or list the one that should win with `override`")
                });
            }
        }
        Some(keys)
    }

    /// A provider of the whole collection would silently drop the contributions.
    pub(super) fn check_no_contributions(&mut self, whole: CandidateId, asked: Asked) {
        let index = self.index;
        let contributions = index.contributions(asked.core);
        let listed = &index.listed[index.candidates[whole].listed];
        if !contributions.is_empty() {
            self.found.contenders.extend(&contributions);
            self.report(format!("whole {whole}"), |_| {
                let contributors = join_and(contributions.iter().map(|&member| &index.listed[index.candidates[member].listed].label));
                Diagnostic::new(listed.entry, format!("`{}` is provided whole by {}, and also collected from {contributors}", asked.core, listed.described()))
                    .help("remove one of the two, or write `override` before the entry that provides it whole")
            });
        }
    }
}
