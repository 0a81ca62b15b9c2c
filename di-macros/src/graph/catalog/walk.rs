//! Walks the tree of entries, and lists each provider that it reaches.

use super::{Callee, Listed, ListedId, Neighbours, Override, Walk, Within, method_name, selected};
use crate::{
    carry::names,
    diagnostics::{Diagnostic, Spot, closest},
    graph::site::{Site, named_part},
    lean::{LeanCollect, LeanExtend},
    model::{
        Entry, Handle, Id, Injector, Kind, Modifiers, Provider, Reach, Set, SetKind, Target, Ty,
    },
};

impl<'a> Walk<'a, '_> {
    pub(super) fn add_arguments(&mut self, site: &Site) {
        for (id, argument) in self.injector.arguments.iter().enumerate() {
            let mut listed = Listed::new(
                argument,
                id,
                argument.name.clone(),
                site.clone(),
                argument.spot,
                argument.spot,
            );
            listed.is_offered = self
                .injector
                .cleanup_argument
                .is_none_or(|(cleanup, _)| cleanup != id);
            self.catalog
                .offered
                .lean_extend(listed.is_offered.then_some(id));
            self.catalog.arguments.insert(&argument.name, id);
            self.listed.push(listed);
        }
        // The injector itself, which offers nothing, is the site of its return type.
        let Injector {
            name, name_spot, ..
        } = self.injector;
        let itself = Provider::new(
            Id::default(),
            name.clone(),
            Kind::Alias,
            Ty::unit(),
            *name_spot,
        );
        self.listed.push(Listed::new(
            &itself,
            self.listed.len(),
            name.clone(),
            site.clone(),
            *name_spot,
            *name_spot,
        ));
    }

    pub(super) fn fail(&mut self, error: Diagnostic) -> Option<ListedId> {
        self.catalog.has_broken_entry = true;
        self.errors.push(error);
        None
    }

    /// Returns the provider, if the entry stands for exactly one.
    pub(super) fn entry(&mut self, entry: &'a Entry, outer: &Within) -> Option<ListedId> {
        let root = outer.root.unwrap_or(entry.spot);
        let spot = if outer.is_foreign { root } else { entry.spot };
        if entry.modifiers.overrides
            && !self
                .catalog
                .overrides
                .iter()
                .any(|known| std::ptr::eq(known.entry, entry))
        {
            self.catalog.overrides.push(Override {
                entry,
                spot,
                owner: outer.set.as_ref().map(|set| set.0),
            });
        }
        let id = match (&entry.target, self.catalog.set_of(entry)) {
            (Target::Provider(provider), _) => self.provider(entry, provider, outer, spot),
            (Target::Argument(_), _) => None,
            (_, Some(set)) => self.set(entry, set, outer, spot),
            _ => {
                self.catalog.has_broken_entry = true;
                return None;
            }
        };
        match id {
            Some(id) => entry
                .pins
                .iter()
                .for_each(|pin| self.pin(id, pin, outer, root)),
            None if (outer.is_pin_source || !entry.pins.is_empty())
                && !self.catalog.has_broken_entry =>
            {
                let headline = format!(
                    "`{}` is a set, and a pin joins one provider to another",
                    entry.label()
                );
                return self
                    .fail(Diagnostic::new(spot, headline).help(
                        "name one of its providers, as `module::provider` or `Type::method`",
                    ));
            }
            None => {}
        }
        id
    }

    fn set(
        &mut self,
        entry: &'a Entry,
        set: &'a Set,
        outer: &Within,
        spot: Spot,
    ) -> Option<ListedId> {
        let members = selected(entry, set);
        if members.is_empty() && (entry.method.is_some() || entry.modifiers.takes_fields) {
            let is_explained = set
                .entries
                .iter()
                .any(|member| matches!(member.target, Target::Broken));
            self.catalog.has_broken_entry = true;
            return if is_explained {
                None
            } else {
                self.fail(nothing_picked(
                    entry,
                    set.entries.iter().filter_map(method_name).lean_collect(),
                    spot,
                ))
            };
        }
        let inherited = Modifiers {
            invokes: outer.inherited.invokes || entry.modifiers.invokes,
            collects: outer.inherited.collects || entry.modifiers.collects,
            ..Modifiers::default()
        };
        let is_methods = set.kind == SetKind::Methods;
        if !is_methods && (outer.is_pin_source || !self.visited.insert((set.id, inherited))) {
            return None;
        }
        let parent = &entry.path[..entry.path.len().saturating_sub(1)];
        let mut site = outer.site.of_item(
            if set.kind == SetKind::Module {
                &entry.path
            } else {
                parent
            },
            &set.home,
        );
        let mut callee = callee(entry, outer);
        if set.kind == SetKind::BesideModule && outer.set.is_none() {
            callee.beside = Some(set.id);
        }
        callee.is_alias = is_methods && outer.set.is_some();
        let mut identity = outer
            .set
            .clone()
            .map(|(id, label, _)| (id, label, set.kind));
        if !is_methods {
            site.sets.push(set.id);
            site.aliases.push(set.name.clone());
            identity = Some((set.id, named_part(&entry.path).join("::"), set.kind));
        }
        let within = Within {
            site,
            callee,
            set: identity.or_else(|| Some((set.id, String::new(), set.kind))),
            inherited,
            root: Some(outer.root.unwrap_or(entry.spot)),
            is_foreign: outer.is_foreign || set.home.krate != self.injector.home.krate,
            is_private: outer.is_private && set.reach == Reach::Module,
            is_pin_source: outer.is_pin_source,
        };
        let ids: Vec<Option<ListedId>> = members
            .iter()
            .map(|member| self.entry(member, &within))
            .lean_collect();
        if !is_methods {
            let held = members
                .iter()
                .filter_map(|member| self.catalog.set_of(member))
                .map(|set| set.id);
            self.finished.push((set.id, held.lean_collect()));
            return None;
        }
        let id = ids.first().copied().flatten().filter(|_| ids.len() == 1)?;
        self.listed[id].entry = spot;
        Some(id)
    }

    fn provider(
        &mut self,
        entry: &'a Entry,
        provider: &'a Provider,
        outer: &Within,
        spot: Spot,
    ) -> Option<ListedId> {
        if entry.method.is_some() || (entry.modifiers.takes_fields && provider.kind != Kind::Fields)
        {
            return self.fail(nothing_picked(entry, Vec::new(), spot));
        }
        if provider.kind == Kind::Fields && !entry.modifiers.takes_fields && !entry.path.is_empty()
        {
            let label = entry.label();
            return self.fail(Diagnostic::new(spot, format!("`{label}` is marked `#[provider(fields)]`: it provides its fields, not itself")).help(format!("write `fields {label}`")));
        }
        let next = self.listed.len();
        let id = *self.catalog.by_id.or_insert(provider.id, next);
        if id == next {
            self.listed.push(self.list(entry, provider, outer, spot));
        } else if self.listed[id].site.sets.is_empty()
            && (outer.set.is_some() || self.listed[id].site.module.is_empty())
        {
            // A later route may show where it lives, which an imported name does not.
            self.listed[id].site = self.list(entry, provider, outer, spot).site;
        }
        if outer.is_pin_source {
            return Some(id);
        }
        let listed = &mut self.listed[id];
        let is_callable = provider.is_function() || provider.is_struct();
        let is_effect = provider.shape(&|_| false).parts.is_empty();
        let is_invoked =
            is_effect || (is_callable && (entry.modifiers.invokes || outer.inherited.invokes));
        let is_collected = !is_effect
            && (provider.options.collects || entry.modifiers.collects || outer.inherited.collects);
        for (is_role, flag, order) in [
            (
                is_invoked,
                &mut listed.is_invoked,
                &mut self.catalog.effects,
            ),
            (
                is_collected,
                &mut listed.is_collected,
                &mut self.catalog.contributors,
            ),
            (
                !is_invoked && !is_collected,
                &mut listed.is_offered,
                &mut self.catalog.offered,
            ),
        ] {
            if is_role && !std::mem::replace(flag, true) {
                order.push(id);
            }
        }
        if entry.modifiers.collects && (is_effect || provider.options.decorates.is_some()) {
            let what = if is_effect {
                "returns no value"
            } else {
                "is a decorator"
            };
            return self.fail(
                Diagnostic::new(
                    spot,
                    format!(
                        "`{}` {what}, so it has nothing to contribute",
                        entry.label()
                    ),
                )
                .help("remove `collect`"),
            );
        }
        Some(id)
    }

    fn list(&self, entry: &Entry, provider: &Provider, outer: &Within, spot: Spot) -> Listed {
        let parent = &entry.path[..entry.path.len().saturating_sub(1)];
        let site = outer.site.of_item(parent, &provider.home);
        let label = match (entry.path.last(), site.last_module()) {
            (None, _) if provider.kind == Kind::Fields && entry.modifiers.takes_fields => {
                format!("fields {}", provider.name)
            }
            (None, _) => provider.name.clone(),
            (Some(_), _) if outer.set.is_none() || provider.kind == Kind::Fields => {
                format!(
                    "{}{}",
                    if provider.kind == Kind::Fields {
                        "fields "
                    } else {
                        ""
                    },
                    named_part(&entry.path).join("::")
                )
            }
            (Some(name), "") => name.clone(),
            (Some(name), module) => format!("{module}::{name}"),
        };
        let root = outer.root.unwrap_or(entry.spot);
        let mut listed = Listed::new(provider, self.listed.len(), label, site, spot, root);
        listed.set = outer
            .set
            .as_ref()
            .map(|(_, label, _)| label.clone())
            .filter(|label| !label.is_empty());
        listed.is_foreign = provider.home.krate != self.injector.home.krate;
        if listed.is_foreign {
            listed.provider.spot = spot;
            listed
                .provider
                .params
                .iter_mut()
                .for_each(|param| param.spot = spot);
        }
        listed.callee = callee(entry, outer);
        // An import brings the provider alone, and so does a set's alias for a type from elsewhere.
        let is_alone = if parent.is_empty() {
            provider.home.file != outer.site.file
        } else {
            provider.is_struct() && outer.set.is_some()
        };
        if !is_alone
            && provider
                .params
                .iter()
                .any(|param| provider.aliased_option(param).is_some())
        {
            listed.neighbours = Some(match listed.callee.route.split_last() {
                None => Neighbours::Beside,
                Some((_, route)) => Neighbours::Below(route.to_vec()),
            });
        }
        listed.callee.is_alias |= outer
            .set
            .as_ref()
            .is_some_and(|set| set.2 != SetKind::Module)
            || listed.callee.route.len() > 1;
        let is_visible = outer.is_private
            || provider.reach
                >= if listed.is_foreign {
                    Reach::Everywhere
                } else {
                    Reach::Crate
                };
        listed.is_in_sight = is_visible || (!listed.is_foreign && listed.site.module.is_empty());
        if let (Kind::Function, false, Handle::Member(member)) =
            (&provider.kind, is_visible, &entry.handle)
        {
            let own = member
                .iter()
                .skip_while(|segment| segment.starts_with("__di_"))
                .count();
            let route = &mut listed.callee.route;
            let name = route.split_off(route.len() - own).join("__");
            route.lean_extend([names::wrapper(&name), names::WRAPPER_CALL.into()]);
        }
        listed
    }
}

fn callee(entry: &Entry, outer: &Within) -> Callee {
    match &entry.handle {
        Handle::Written(written) => Callee {
            written: *written,
            ..Callee::default()
        },
        Handle::Member(member) => Callee {
            route: [&outer.callee.route[..], member].concat(),
            ..outer.callee
        },
    }
}

/// `Type::method` or `fields Type` found nothing.
fn nothing_picked(entry: &Entry, methods: Vec<&str>, spot: Spot) -> Diagnostic {
    let owner = entry.path.join("::");
    let Some(method) = &entry.method else {
        return Diagnostic::new(
            spot,
            format!("`{owner}` is not marked `#[provider(fields)]`"),
        )
        .help(format!(
            "mark it so, or list the fields here: `fields {owner} {{ name: Type, … }}`"
        ));
    };
    let help = match closest(method, methods) {
        Some(near) => format!("did you mean `{owner}::{near}`?"),
        None => "write `#[provider]` above the method and above its `impl` block; a block with `set = name` is listed as `name`".into(),
    };
    Diagnostic::new(spot, format!("`{owner}` has no provider `{method}`")).help(help)
}
