//! Decides what serves one need.

use super::{
    Contest, Search,
    template::{Base, Need, Source, Template, TemplateId},
};
use crate::{
    diagnostics::{Diagnostic, Spot, join_and},
    graph::{
        Dispatch, Leaf, ListedId, Projection, Supply,
        index::{CandidateId, Group, as_trait, head, names_of},
    },
    lean::LeanCollect,
    model::{Form, Head, Ty},
};

pub type Route = Supply<TemplateId>;

/// A need, without its form.
#[derive(Clone, Copy)]
pub struct Asked<'a> {
    pub core: &'a Ty,
    pub name: &'a str,
    pub spot: Spot,
}

pub fn dispatch(core: &Ty) -> Dispatch {
    match core.head {
        Head::Dyn => Dispatch::Dyn,
        Head::Impl => Dispatch::Static {
            allows_unsized: core.args.iter().any(|bound| bound.name() == "?Sized"),
        },
        _ => Dispatch::Concrete,
    }
}

pub fn leaf(template: Option<TemplateId>, output: usize) -> Route {
    template.map_or(Supply::Broken, |template| {
        Supply::Leaf(Leaf::new(template, output))
    })
}

impl Search<'_> {
    pub(super) fn supply(&mut self, need: &Need) -> Route {
        let (form, core) = need.ty.peel();
        let asked = Asked {
            core,
            name: &need.name,
            spot: need.spot,
        };
        let route = match &need.source {
            Source::ByType => return self.by_type(need).unwrap_or_else(|| self.missing(asked)),
            Source::Adapted => return self.adapted(need, asked).unwrap_or(Supply::Broken),
            Source::Pinned(pinned, spot) => return self.pinned(need, pinned, *spot),
            Source::Contribution(member) => self.undecorated(
                self.index.effective(*member),
                names_of(core).first().unwrap_or(core),
            ),
            Source::Layer(layer) => self.decorated(layer.base, &layer.ty, Some(layer.decorators)),
            Source::Template(template) => leaf(Some(*template), 0),
        };
        self.in_form(route, form, asked)
    }

    pub(super) fn in_form(&mut self, route: Route, form: Form, asked: Asked) -> Route {
        if let (Supply::Choice { selector, .. }, Dispatch::Static { .. }) =
            (&route, dispatch(asked.core))
            && let Template::Selector(choice) = *self.templates.all[*selector]
        {
            self.report(format!("static {choice}"), |search| {
                let bound = &search.index.listed[choice].provider.output;
                Diagnostic::new(
                    asked.spot,
                    format!(
                        "`{}` needs one type, but `{}` chooses at run time",
                        asked.core, search.index.listed[choice].label
                    ),
                )
                .lines(search.chain())
                .help(format!("take `&{bound}`, `Box<{bound}>` or `Arc<{bound}>`"))
            });
        }
        route.wanted(form, dispatch(asked.core))
    }

    /// `None` if nothing provides it.
    pub(super) fn by_type(&mut self, need: &Need) -> Option<Route> {
        let (form, core) = need.ty.peel();
        let asked = Asked {
            core,
            name: &need.name,
            spot: need.spot,
        };
        if self.is_meant_for_plain_field(asked) {
            return self.wrapped(need, asked);
        }
        match self.find(asked) {
            Some(route) => Some(self.in_form(route, form, asked)),
            None => self.wrapped(need, asked),
        }
    }

    /// The place of a value of this name, whatever its form.
    pub(super) fn find(&mut self, asked: Asked) -> Option<Route> {
        if !asked.core.is_trait() {
            return self.find_named(asked);
        }
        let served: Vec<Ty> = asked
            .core
            .type_args()
            .map(as_trait)
            .filter(|bound| self.is_served(bound))
            .lean_collect();
        let routes: Vec<Route> = served
            .iter()
            .filter_map(|core| self.find_named(Asked { core, ..asked }))
            .lean_collect();
        let places = |route: &Route| {
            let mut places = Vec::new();
            route.each(None, &mut |leaf, _| {
                places.push((leaf.source, leaf.output, leaf.path.len()))
            });
            places
        };
        if routes
            .iter()
            .any(|route| places(route) != places(&routes[0]))
        {
            self.report(format!("bounds {}", asked.core), |search| {
                Diagnostic::new(
                    asked.spot,
                    format!(
                        "`{}` is one value, but {} are served by different ones",
                        asked.core,
                        join_and(served.iter().map(|ty| &ty.args[0]))
                    ),
                )
                .lines(search.chain())
                .help("bind these traits to one type, or pin this parameter")
            });
        }
        routes.into_iter().next()
    }

    pub(super) fn is_served(&self, core: &Ty) -> bool {
        self.index.exact(core, "").is_some()
            || !self.index.instantiable(core).is_empty()
            || !self.shadows(core).is_empty()
    }

    /// The arguments of the innermost factory that has one of this name.
    fn shadows(&self, core: &Ty) -> Vec<(TemplateId, usize)> {
        let Some(scope) = self
            .stack
            .last()
            .map(|frame| frame.inner)
            .filter(|&scope| scope != 0)
        else {
            return Vec::new();
        };
        let key = core.key();
        let fits = |argument: &Ty| {
            names_of(argument.core())
                .iter()
                .any(|name| name.key() == key && !self.index.contradict(core, name))
        };
        let each = self
            .enclosing(scope)
            .map(|scope| &self.scopes[scope])
            .map(|scope| {
                scope
                    .arguments
                    .iter()
                    .enumerate()
                    .filter(|(_, argument)| fits(argument))
                    .map(|(at, _)| (scope.argument_template, at))
                    .lean_collect::<Vec<_>>()
            });
        each.into_iter()
            .find(|found| !found.is_empty())
            .unwrap_or_default()
    }

    pub(super) fn shadowed(&mut self, asked: Asked) -> Option<Route> {
        let shadowable = &self.templates.shadowable;
        if shadowable.is_empty()
            || !(shadowable.contains("_") || shadowable.contains(&head(asked.core)))
        {
            return None;
        }
        self.stack.last_mut()?.is_sensitive = true;
        let shadows = self.shadows(asked.core);
        if shadows.len() > 1 {
            self.report(format!("arguments {}", asked.core), |search| {
                Diagnostic::new(
                    asked.spot,
                    format!(
                        "the factory takes several arguments of type `{}`, and they have no names",
                        asked.core
                    ),
                )
                .lines(search.chain())
                .help("give each a type of its own, or a type alias")
            });
        }
        shadows
            .first()
            .map(|&(template, at)| self.decorated_template(template, at, asked.core))
    }

    fn decorated_template(&mut self, template: TemplateId, output: usize, core: &Ty) -> Route {
        if output == 0 && self.index.exact(core, "").is_none() {
            self.decorated(Base::Template(template), core, None)
        } else {
            leaf(Some(template), output)
        }
    }

    fn find_named(&mut self, asked: Asked) -> Option<Route> {
        if let Some(route) = self.shadowed(asked) {
            return Some(route);
        }
        let index = self.index;
        let concrete = if asked.core.args.is_empty() {
            None
        } else {
            self.with_bound_types(asked.core)
        };
        let exact = index
            .exact(asked.core, asked.name)
            .or_else(|| index.exact(concrete.as_ref()?, asked.name));
        let is_takers_own = |group: &Group| {
            group
                .members
                .iter()
                .all(|&member| Some(index.candidates[member].listed) == self.taker())
        };
        // `fn trim(text: &str) -> Box<str>` borrows a `String`, not its own result.
        if super::wrappers::owner_of(asked.core).is_some()
            && exact.as_deref().is_some_and(is_takers_own)
        {
            return None;
        }
        let is_apart = |group: &Group| {
            group
                .members
                .iter()
                .all(|&member| index.contradict(asked.core, &index.candidates[member].ty))
        };
        let generic = if exact.as_deref().is_none_or(is_apart) {
            index.instantiable(asked.core)
        } else {
            Vec::new()
        };
        if generic.is_empty() {
            let winner = self.choose(exact.as_deref()?, asked);
            return Some(winner.map_or(Supply::Broken, |winner| {
                self.decorated(Base::Candidate(winner), asked.core, None)
            }));
        }
        let Some(winner) = self.choose(
            &Group {
                members: generic,
                ..Group::default()
            },
            asked,
        ) else {
            return Some(Supply::Broken);
        };
        if let (Some(exact), Supply::Leaf(instance)) = (exact, self.undecorated(winner, asked.core))
        {
            self.templates
                .passed_over
                .insert(instance.source, exact.members.clone());
        }
        Some(self.decorated(Base::Candidate(winner), asked.core, None))
    }

    fn taker(&self) -> Option<ListedId> {
        self.via.last().copied().or_else(|| {
            match *self.templates.all[self.stack.last()?.template] {
                Template::Call { listed, .. } => Some(listed),
                _ => None,
            }
        })
    }

    /// The candidate that serves, after overrides.
    pub(super) fn choose(&mut self, group: &Group, asked: Asked) -> Option<CandidateId> {
        let index = self.index;
        let narrowed = index.narrow(group, asked.core, asked.name, self.taker());
        let winner = index.effective(*narrowed.remaining.first()?);
        if narrowed
            .remaining
            .iter()
            .any(|&other| index.effective(other) != winner)
        {
            self.unsettled(&narrowed.remaining, asked);
            return None;
        }
        if group.members.len() > 1 && !self.is_quiet {
            let contest = self
                .found
                .contests
                .or_insert((group.members[0], group.members.len()), Contest::default());
            if contest.members.is_empty() {
                contest.members.clone_from(&group.members);
            }
            *contest.winners.or_insert(winner, true) &= narrowed.by_name;
        }
        if !index.contributors.is_empty() && !index.collection_overrides.contains(&winner) {
            self.check_no_contributions(winner, asked);
        }
        Some(winner)
    }
}

pub fn project(mut route: Route, field: &Projection) -> Route {
    route.each_mut(&mut |leaf| leaf.path.push(field.clone()));
    route
}
