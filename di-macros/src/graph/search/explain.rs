//! The errors of the search: a need that nothing serves, that several could, or that closes a loop.

use super::{
    Search,
    route::{Asked, Route},
    template::{Template, TemplateId},
    walk::Frame,
    wrappers::owner_of,
};
use crate::{
    diagnostics::{Diagnostic, Spot, closest, join_and, join_or},
    graph::{
        Listed, ListedId, Supply,
        index::{Candidate, CandidateId, Index, Offer, collected, head, names_of},
    },
    model::{CleanupKind, Head, Kind, Ty},
};

/// A longer chain is cut in the middle.
const LONGEST_CHAIN: usize = 16;

impl Search<'_> {
    /// The frame's name, and the parameter that it is at. A step of the planner's own has neither.
    fn describe(&self, frame: &Frame) -> Option<(String, String)> {
        let name = frame
            .needs
            .get(frame.inputs.len())
            .map_or("", |need| &need.name);
        match &*self.templates.all[frame.template] {
            Template::Call { listed, .. } => {
                let listed = &self.index.listed[*listed];
                let what = if listed.provider.is_struct() {
                    "field"
                } else {
                    "parameter"
                };
                Some((
                    listed.label.clone(),
                    if name.is_empty() {
                        String::new()
                    } else {
                        format!(" ({what} `{name}`)")
                    },
                ))
            }
            Template::Selector(listed) => {
                Some((self.index.listed[*listed].label.clone(), String::new()))
            }
            Template::Collection { ty, .. } | Template::Closure { ty, .. } => {
                Some((ty.to_string(), String::new()))
            }
            _ => None,
        }
    }

    /// The bindings, aliases and fields between a frame and the one above it.
    fn redirects(&self, frame: &Frame) -> Vec<&Listed> {
        let Some((supply, sources, nodes)) = &frame.pending else {
            return Vec::new();
        };
        let mut via = &[][..];
        supply.each(None, &mut |leaf, _| {
            if sources.get(nodes.len()) == Some(&leaf.source) {
                via = &leaf.via;
            }
        });
        via.iter().map(|&id| &self.index.listed[id]).collect()
    }

    /// Who needs the thing being routed, from the nearest to the injector.
    pub(super) fn chain(&self) -> Vec<String> {
        let mut chain: Vec<String> = self
            .via
            .iter()
            .rev()
            .map(|&id| format!("needed by `{}`", self.index.listed[id].label))
            .collect();
        for frame in self.stack.iter().rev() {
            chain.extend(
                self.redirects(frame)
                    .iter()
                    .rev()
                    .map(|listed| format!("needed by `{}`", listed.label)),
            );
            chain.extend(
                self.describe(frame)
                    .map(|(label, at)| format!("needed by `{label}`{at}")),
            );
        }
        let how = if chain.is_empty() && !self.stack.is_empty() {
            " (its result)"
        } else {
            ""
        };
        chain.push(format!("needed by `{}`{how}", self.injector.name));
        if chain.len() > LONGEST_CHAIN {
            let cut = chain.len() - LONGEST_CHAIN + 1;
            chain.splice(
                LONGEST_CHAIN / 2..LONGEST_CHAIN / 2 + cut,
                [format!("… and so on, through {cut} more")],
            );
        }
        chain
    }

    pub(super) fn missing(&mut self, asked: Asked) -> Route {
        self.found.has_missing = true;
        if !self.catalog.has_broken_entry {
            let name = names_of(asked.core).first().map_or(String::new(), Ty::key);
            self.report(format!("missing {name}"), |search| {
                let hints = search.near_misses(asked);
                let name = &search.injector.name;
                let usual = match (asked.core.type_args().next(), collected(asked.core)) {
                    (Some(bound), _) if asked.core.is_trait() => format!("list `bind {bound} = Type` in `{name}`, or mark a provider `#[provider(bind = {bound})]`"),
                    (_, Some((element, is_map))) => {
                        let option = if is_map { "collect, key = \"name\"" } else { "collect" };
                        format!("mark a provider of `{}` with `{option}`, or provide it whole; if it may be empty, take `Option<{}>`", element.core(), asked.core)
                    }
                    _ => format!("list a provider of `{}` in `{name}`, or take one as an argument", owner_of(asked.core).as_ref().unwrap_or(asked.core)),
                };
                let error = Diagnostic::new(asked.spot, format!("nothing provides `{}`", asked.core)).lines(search.chain());
                hints.into_iter().chain([usual]).fold(error, Diagnostic::help)
            });
        }
        Supply::Broken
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
            .collect();
        if core.name() == "Result" {
            hints.push("a provider's `Result` is unwrapped, and its error returned by the injector: take the value itself".into());
        } else if CleanupKind::of(&core).is_some() {
            hints.push("a provider returns its cleanup, as `(Value, Cleanup)`; in an injector's result the cleanup comes last".into());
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
            let names: Vec<String> = index.candidates.iter().map(name_of).collect();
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
                        "the field `{field}` of `{}` serves only a parameter called `{field}`; or pin one: `provider(parameter = {0}.{field})`",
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
            && listed.provider.kind == Kind::Bind
            && listed.provider.params[0].ty.core().name() == own_name
        {
            format!(
                "`{}` is the wrong way round: write `bind {own_name} = {}`",
                listed.label,
                ty.args.first()?
            )
        } else if core.is_trait()
            && !ty.is_trait()
            && !own_name.is_empty()
            && options.binds.is_empty()
            && (ty.name().contains(own_name)
                || !self.found.used[candidate.listed] && is_lone(index, candidate))
        {
            format!(
                "{who} provides `{ty}`; if that implements `{own_name}`, list `bind {} = {ty}`",
                core.args[0]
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

    pub(super) fn unsettled(&mut self, remaining: &[CandidateId], asked: Asked) {
        let index = self.index;
        self.found.contenders.extend(remaining);
        let candidates: Vec<&Candidate> = remaining
            .iter()
            .map(|&id| &index.candidates[index.effective(id)])
            .collect();
        let are_named = candidates.iter().all(|candidate| candidate.name.is_some());
        let mistake = format!(
            "unsettled {remaining:?} {}",
            if are_named { asked.name } else { "" }
        );
        self.report(mistake, |search| {
            let listed: Vec<&Listed> = candidates.iter().map(|candidate| &index.listed[candidate.listed]).collect();
            let mut spellings: Vec<String> = candidates.iter().map(|candidate| spelling(index, candidate)).collect();
            let are_apart = spellings.iter().collect::<std::collections::HashSet<_>>().len() == spellings.len() && !asked.core.is_primitive();
            let are_known_apart = are_apart && candidates[1..].iter().all(|other| index.contradict(&candidates[0].ty, &other.ty));
            let last = listed.iter().rev().find(|listed| listed.provider.kind != Kind::Argument).filter(|_| !are_apart && !are_named);
            let headline = if are_known_apart {
                format!("`{}` is ambiguous: several types have that name", asked.core)
            } else {
                format!("`{}` has {} providers", asked.core, if listed.len() == 2 { "two".into() } else { listed.len().to_string() })
            };
            let lines = candidates.iter().take(LONGEST_CHAIN).map(|candidate| format!("provided by {}", described(index, candidate)));
            let mut error = Diagnostic::new(last.map_or(asked.spot, |listed| listed.entry), headline).lines(lines).lines(search.chain());
            if are_apart {
                spellings.dedup();
                error = error.help(format!("{}write the one that you need as {}", if are_known_apart { "" } else { "if these are different types, " }, join_or(spellings)));
            }
            match (are_known_apart, are_named) {
                (true, _) => error,
                (_, true) if asked.name.is_empty() => error.help("only a parameter's name can choose among these: give each a type of its own, or a type alias"),
                (_, true) => {
                    let names = join_or(candidates.iter().filter_map(|candidate| candidate.name.as_ref()));
                    error.help(format!("call the parameter {names}, or pin it: `provider({} = source)`", asked.name))
                }
                _ => error.help("remove one, or write `override` before the one that should win; to use both, pin each taker: `provider(parameter = source)`"),
            }
        });
    }

    pub(super) fn cycle(&mut self, closing: TemplateId) {
        self.report(format!("cycle {closing}"), |search| {
            let start = search.stack.iter().position(|frame| frame.template == closing).unwrap_or_default();
            let frames: Vec<(&Frame, (String, String))> = search.stack[start..].iter().filter_map(|frame| Some((frame, search.describe(frame)?))).collect();
            let need = |frame: &'_ Frame| frame.needs.get(frame.inputs.len()).map(|need| (need.ty.core().to_string(), need.spot));
            let lines = frames.iter().enumerate().map(|(at, (frame, (label, param)))| {
                let through = search.redirects(frame).iter().map(|listed| format!(", through `{}`", listed.label)).collect::<String>();
                let (next, _) = &frames[(at + 1) % frames.len()].1;
                format!("`{label}`{param} needs `{}`{through}, from `{next}`", need(frame).map_or(String::new(), |(ty, _)| ty))
            });
            let (ty, spot) = frames.last().and_then(|(frame, _)| need(frame)).unwrap_or((String::new(), search.injector.name_spot));
            let error = Diagnostic::new(spot, format!("there is a cycle: `{ty}` is needed to build itself")).lines(lines);
            match frames[..] {
                [_] => error.help("list another provider of it; if this one wraps that, mark it `#[provider(decorate)]`"),
                _ => error.help("remove one of these needs: move what both sides use into a type of its own, or hand a value over afterwards in an effect"),
            }
        });
    }

    pub(super) fn redirect_loop(&mut self, closing: ListedId, spot: Spot, limit: usize) {
        self.found.has_missing = true;
        let start = self.via.iter().position(|&id| id == closing);
        let members = &self.via[start.unwrap_or_default()..];
        let labels = join_and(members.iter().map(|&id| &self.index.listed[id].label));
        self.report(format!("loop {:?}", members.iter().min()), |_| match start {
            Some(_) => Diagnostic::new(spot, format!("there is a cycle: following {labels} leads back to the start")).help("let one of them lead to a type that has a provider"),
            None => Diagnostic::new(spot, format!("this need goes through more than {limit} bindings, aliases and fields, which is the limit")).help("name the provided type directly"),
        });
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

pub fn described(index: &Index, candidate: &Candidate) -> String {
    let listed = &index.listed[candidate.listed];
    match (candidate.offer, &candidate.name) {
        (Offer::Field(_), Some(field)) => format!("the field `{field}` of {}", listed.described()),
        _ => listed.described(),
    }
}

/// The spelling of a need that would narrow to this candidate.
fn spelling(index: &Index, candidate: &Candidate) -> String {
    let mut ty = candidate.ty.clone();
    ty.visit_mut(&mut |ty| {
        let is_primitive = ty.is_primitive();
        if let Head::Named(path) = &mut ty.head
            && path.qualifier.is_empty()
            && !is_primitive
        {
            let site = &index.listed[path.site].site;
            path.qualifier = match (path.modules(), site.module.last()) {
                ([], Some(module)) => vec![module.clone()],
                ([], None) => Vec::new(),
                (modules, _) => modules.to_vec(),
            };
        }
    });
    ty.to_string()
}
