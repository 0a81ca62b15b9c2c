//! The error for a need that nothing serves, with hints about near misses.

use super::{
    Search,
    route::{Asked, Route},
    wrappers::owner_of,
};
use crate::{
    diagnostics::{Diagnostic, closest},
    graph::{
        Listed, Supply,
        index::{Candidate, CandidateId, Index, Offer, collected, head, names_of},
    },
    lean::{LeanCollect, LeanExtend},
    model::{CleanupKind, Kind, Ty},
};

/// Ends the headline for `bind Type = Trait`.
pub const REVERSED: &str = "is the wrong way round";

impl Search<'_> {
    pub(super) fn missing(&mut self, asked: Asked) -> Route {
        self.found.has_missing = true;
        if !self.catalog.has_broken_entry {
            let name = names_of(asked.core).first().map_or(String::new(), Ty::key);
            self.report(format!("missing {name}"), |search| {
                search.reversed_binding(asked.core).unwrap_or_else(|| {
                    let hints = search.near_misses(asked);
                    let is_settled = CleanupKind::of(asked.core).is_some()
                        || (asked.core.is_trait() && !hints.is_empty());
                    let usual = (!is_settled).then(|| search.usual_fix(asked.core));
                    let error =
                        Diagnostic::new(asked.spot, format!("nothing provides `{}`", asked.core))
                            .lines(search.chain());
                    let guesses = if hints.is_empty() && !asked.core.is_trait() {
                        search.guesses(asked)
                    } else {
                        Vec::new()
                    };
                    hints
                        .into_iter()
                        .chain(usual)
                        .chain(guesses)
                        .fold(error, Diagnostic::help)
                })
            });
        }
        Supply::Broken
    }

    fn reversed_binding(&self, core: &Ty) -> Option<Diagnostic> {
        let bound = core.type_args().next().filter(|_| core.is_trait())?;
        let is_reversed = |listed: &&Listed| {
            listed.provider.kind == Kind::Bind
                && listed.provider.params[0].ty.core().name() == bound.name()
        };
        let listed = self.index.listed.iter().find(is_reversed)?;
        let help = format!(
            "write `bind {bound} = {}`",
            listed.provider.output.args.first()?
        );
        Some(Diagnostic::new(listed.entry, format!("`{}` {REVERSED}", listed.label)).help(help))
    }

    fn usual_fix(&self, core: &Ty) -> String {
        let name = &self.injector.name;
        match (core.type_args().next(), collected(core)) {
            (Some(bound), _) if core.is_trait() => format!(
                "list `bind {bound} = Type` in `{name}`, or mark a provider `#[provider(bind = {bound})]`"
            ),
            (_, Some((element, is_map))) => {
                let option = if is_map {
                    "collect, key = \"name\""
                } else {
                    "collect"
                };
                format!(
                    "mark a provider of `{}` with `{option}`, or provide it whole; if it may be empty, take `Option<{core}>`",
                    element.core()
                )
            }
            _ => format!(
                "list a provider of `{}` in `{name}`, or take one as an argument",
                owner_of(core).as_ref().unwrap_or(core)
            ),
        }
    }

    /// For when no name is close: less likely causes, which come after the usual fix.
    fn guesses(&self, Asked { core, name, .. }: Asked) -> Vec<String> {
        let name = if name.is_empty() { "name" } else { name };
        let index = self.index;
        let Some((_, taken)) = self.stack.last().and_then(|frame| self.describe(frame)) else {
            let is_plain = core.path().is_some() && !core.is_primitive() && core.args.is_empty();
            return Vec::from_iter(
                is_plain.then(|| {
                    format!("if `{core}` is a `#[provider]` struct, list `{core}` itself")
                }),
            );
        };
        let is_idle = |candidate: &&Candidate| {
            matches!(candidate.offer, Offer::Part { .. })
                && index.listed[candidate.listed].is_offered
                && !candidate.ty.is_trait()
                && is_lone(index, candidate)
        };
        let mut guesses = Vec::new();
        if let [idle] = index
            .candidates
            .iter()
            .filter(is_idle)
            .lean_collect::<Vec<_>>()[..]
        {
            let (listed, ty) = (&index.listed[idle.listed], &idle.ty);
            guesses.lean_extend(match core.type_args().next() {
                _ if listed.provider.kind == Kind::Argument => Some(format!("if it is a field of {}, list `fields {ty} {{ {name}: {core} }}`", listed.described())),
                Some(inner) if inner.key() == ty.key() => Some(format!("`{ty}` is provided; to wrap it, list `|value: {ty}| -> {core} {{ … }}`")),
                _ => (!core.is_primitive()).then(|| format!("`{ty}` is provided, but nothing takes it; if `{core}` is another name for it, list `alias {core} = {ty}`")),
            });
        }
        if core.is_primitive() && taken.contains("(field") && self.via.is_empty() {
            guesses
                .push("if this field is not to be injected, mark it `#[provider(default)]`".into());
        }
        guesses
    }

    fn near_misses(&self, asked: Asked) -> Vec<String> {
        let index = self.index;
        let core = owner_of(asked.core).unwrap_or_else(|| {
            names_of(asked.core)
                .pop()
                .unwrap_or_else(|| asked.core.clone())
        });
        let (key, own_name) = (
            core.key(),
            if core.is_trait() {
                core.args[0].name()
            } else {
                core.name()
            },
        );
        let own_site = crate::graph::catalog::Catalog::injector_site(self.injector);
        let mut hints: Vec<String> = (0..index.candidates.len())
            .filter(|&id| index.candidates[id].listed != own_site)
            .filter_map(|id| self.near_miss(id, &core, &key, own_name))
            .take(3)
            .lean_collect();
        if core.name() == "Result" {
            hints.push("a provider's `Result` is unwrapped, and its error returned by the injector: take the value itself".into());
        } else if CleanupKind::of(&core).is_some() {
            hints = vec![format!(
                "a cleanup is not injected: a provider returns one, as `(Value, {core})`, and an injector hands it back or takes `&mut {core}`"
            )];
        } else if self.templates.shadowable.contains(&head(&core)) {
            hints.push(format!(
                "`{core}` is a factory's argument, so only what that factory creates can have it"
            ));
        } else if hints.is_empty() && !own_name.is_empty() {
            let name_of = |candidate: &'_ Candidate| {
                if candidate.ty.is_trait() {
                    candidate.ty.args[0].name().to_owned()
                } else {
                    candidate.ty.name().to_owned()
                }
            };
            let names: Vec<String> = index.candidates.iter().map(name_of).lean_collect();
            if let Some(near) = closest(
                own_name,
                names
                    .iter()
                    .map(String::as_str)
                    .filter(|name| *name != own_name && !core.is_primitive()),
            ) && let Some(candidate) = names
                .iter()
                .position(|name| name == near)
                .map(|at| &index.candidates[at])
            {
                let provider = index.listed[candidate.listed].described();
                hints.push(format!("{provider} provides `{0}`; if that is the same type, list `alias {core} = {0}`", candidate.ty));
            }
        }
        hints
    }

    fn near_miss(&self, id: CandidateId, core: &Ty, key: &str, own_name: &str) -> Option<String> {
        let (candidate, index) = (&self.index.candidates[id], self.index);
        let listed = &index.listed[candidate.listed];
        let (who, ty) = (listed.described(), &candidate.ty);
        let options = &listed.provider.options;
        Some(if ty.key() == key {
            match &candidate.name {
                Some(field) if index.is_reserved(id) => {
                    format!(
                        "the field `{field}` of `{}` serves only a parameter called `{field}`; or pin a parameter to `{0}.{field}`",
                        listed.provider.name
                    )
                }
                _ if options.decorates.is_some() => {
                    format!("{who} decorates it, and needs something to wrap")
                }
                _ if listed.is_collected => format!(
                    "{who} only contributes to a collection; to have all contributions, take `Vec<{core}>`"
                ),
                _ if !listed.is_offered => format!(
                    "{who} is named only in a pin, so it serves only that; list it as an entry too"
                ),
                _ => format!(
                    "{who} provides it, and only a borrow of that can be `{}`",
                    self.stack.last()?.needs.first()?.ty.core()
                ),
            }
        } else if collected(core).is_some_and(|(element, _)| {
            names_of(element.core())
                .iter()
                .any(|name| name.key() == ty.key())
        }) {
            format!(
                "{who} provides `{ty}`, but {}",
                if listed.is_collected {
                    "has no `key`"
                } else {
                    "is not marked `collect`"
                }
            )
        } else if core.is_trait()
            && !ty.is_trait()
            && !own_name.is_empty()
            && options.binds.is_empty()
            && (ty.name().contains(own_name)
                || !self.found.used[candidate.listed] && is_lone(index, candidate))
        {
            format!(
                "if `{ty}` implements `{own_name}`, list `bind {} = {ty}`",
                core.args[0]
            )
        } else if ty.has_param() && ty.name() == own_name && !own_name.is_empty() {
            format!(
                "{who} provides `{ty}`; spell out each type argument, even one that has a default"
            )
        } else if ty.is_trait() && ty.args[0].name() == own_name && !core.is_trait() {
            format!("{who} serves the trait: take `&{ty}`, `Arc<{ty}>` or `impl {own_name}`")
        } else if owner_of(ty).is_some_and(|owner| owner.key() == key) {
            format!("{who} provides `&{ty}`, which is never converted for you: take `&{ty}`")
        } else if matches!(candidate.offer, Offer::Part { .. })
            && !ty.is_trait()
            && ty
                .type_args()
                .next()
                .is_some_and(|inner| inner.core().key() == key)
        {
            match ty.name() {
                "Option" | "Vec" | "Mutex" | "RwLock" | "RefCell" | "Cell" | "" => {
                    format!("{who} provides `{ty}`, which is another type: take that")
                }
                _ if ty.success().is_some() => {
                    format!("{who} provides `{ty}` whole, because that type is asked for elsewhere")
                }
                _ => format!(
                    "{who} provides `{ty}`; if that is an alias of a `Result`, mark it `#[provider(fallible)]`"
                ),
            }
        } else {
            return None;
        })
    }
}

/// Whether no other provider takes what this candidate offers, so that a binding is its likely use.
fn is_lone(index: &Index, candidate: &Candidate) -> bool {
    let name = candidate.ty.name();
    let mentions = |ty: &Ty| ty.any(&|ty| ty.name() == name);
    index.listed.len() < 50
        && !candidate.ty.is_primitive()
        && !index
            .listed
            .iter()
            .flat_map(|listed| &listed.provider.params)
            .map(|param| &param.ty)
            .chain(&index.result.parts)
            .any(mentions)
}
