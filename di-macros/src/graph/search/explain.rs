//! Who needs what, and the errors for a need that several could serve or that closes a loop.

use super::{
    Search,
    route::Asked,
    template::{Template, TemplateId},
    walk::Frame,
};
use crate::{
    diagnostics::{Diagnostic, Spot, join_and, join_or},
    graph::{
        Listed, ListedId,
        index::{Candidate, CandidateId, Index, Offer},
    },
    lean::{HashSet, LeanCollect, LeanExtend},
    model::{Head, Kind},
};

/// A longer chain is cut in the middle.
const LONGEST_CHAIN: usize = 16;

impl Search<'_> {
    /// The frame's name, and the parameter that it is at. A step of the planner's own has neither.
    pub(super) fn describe(&self, frame: &Frame) -> Option<(String, String)> {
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
        via.iter().map(|&id| &self.index.listed[id]).lean_collect()
    }

    /// Who needs the thing being routed, from the nearest to the injector.
    pub(super) fn chain(&self) -> Vec<String> {
        let mut chain: Vec<String> = self
            .via
            .iter()
            .rev()
            .map(|&id| format!("needed by `{}`", self.index.listed[id].label))
            .lean_collect();
        for frame in self.stack.iter().rev() {
            chain.lean_extend(
                self.redirects(frame)
                    .iter()
                    .rev()
                    .map(|listed| format!("needed by `{}`", listed.label)),
            );
            chain.lean_extend(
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

    pub(super) fn unsettled(&mut self, remaining: &[CandidateId], asked: Asked) {
        let index = self.index;
        self.found.contenders.extend(remaining);
        let candidates: Vec<&Candidate> = remaining
            .iter()
            .map(|&id| &index.candidates[index.effective(id)])
            .lean_collect();
        let are_named = candidates.iter().all(|candidate| candidate.name.is_some());
        let mistake = format!(
            "unsettled {remaining:?} {}",
            if are_named { asked.name } else { "" }
        );
        self.report(mistake, |search| {
            let listed: Vec<&Listed> = candidates
                .iter()
                .map(|candidate| &index.listed[candidate.listed])
                .lean_collect();
            let spellings: Vec<String> = candidates
                .iter()
                .map(|candidate| spelling(index, candidate))
                .lean_collect();
            let are_apart = spellings.iter().lean_collect::<HashSet<_>>().len() == spellings.len()
                && !asked.core.is_primitive();
            let are_known_apart = are_apart
                && candidates[1..]
                    .iter()
                    .all(|other| index.contradict(&candidates[0].ty, &other.ty));
            let last = listed
                .iter()
                .rev()
                .find(|listed| listed.provider.kind != Kind::Argument)
                .filter(|_| !are_apart && !are_named);
            let headline = if are_known_apart {
                format!(
                    "`{}` is ambiguous: several types have that name",
                    asked.core
                )
            } else {
                format!(
                    "`{}` has {} providers",
                    asked.core,
                    if listed.len() == 2 {
                        "two".into()
                    } else {
                        listed.len().to_string()
                    }
                )
            };
            let lines = candidates
                .iter()
                .take(LONGEST_CHAIN)
                .map(|candidate| format!("provided by {}", described(index, candidate)));
            let mut error =
                Diagnostic::new(last.map_or(asked.spot, |listed| listed.entry), headline)
                    .lines(lines)
                    .lines(search.chain());
            if are_apart && !spellings.contains(&asked.core.to_string()) {
                let unless = if are_known_apart {
                    ""
                } else {
                    "if these are different types, "
                };
                error = error.help(format!(
                    "{unless}write the one that you need as {}",
                    join_or(spellings)
                ));
            }
            if are_known_apart {
                error
            } else {
                error.help(search.how_to_choose(&candidates, asked))
            }
        });
    }

    /// The pin that would give the need being routed this source, if it is a provider's.
    pub(super) fn pin_to(&self, name: &str, source: &str) -> Option<String> {
        let (taker, _) = self
            .describe(self.stack.last()?)
            .filter(|(_, parameter)| !parameter.is_empty() && self.via.is_empty())?;
        Some(format!("`{taker}({name} = {source})`"))
    }

    fn how_to_choose(&self, candidates: &[&Candidate], asked: Asked) -> String {
        let (first, listed) = (candidates[0], &self.index.listed[candidates[0].listed]);
        let source = match (first.offer, &first.name) {
            (Offer::Field(_), Some(field)) => format!("{}.{field}", listed.provider.output.core()),
            _ => listed.label.clone(),
        };
        let is_nameable = !matches!(
            listed.provider.kind,
            Kind::Value | Kind::Closure | Kind::Bind | Kind::Choice | Kind::Alias
        );
        let pin = self.pin_to(asked.name, &source).filter(|_| is_nameable);
        let names: Option<Vec<&String>> = candidates
            .iter()
            .map(|candidate| candidate.name.as_ref())
            .collect();
        match (names, pin) {
            (Some(names), Some(pin)) => format!("call the parameter {}, or pin it: {pin}", join_or(names)),
            (Some(_), None) => "only a parameter's name can choose among these: give each a type of its own, or a type alias".into(),
            _ if candidates.iter().all(|candidate| candidate.listed == first.listed) => "it returns that type twice: give each a type of its own, or a type alias".into(),
            (None, pin) => {
                let winner = if listed.provider.kind == Kind::Argument { format!("list `override {source}`") } else { "write `override` before the one that should win".into() };
                format!("remove one, or {winner}{}", pin.map_or(String::new(), |pin| format!("; to use both, pin each taker, as in {pin}")))
            }
        }
    }

    pub(super) fn cycle(&mut self, closing: TemplateId) {
        // One wrong need can close many loops, and they all share its provider.
        let members = self
            .stack
            .iter()
            .map(|frame| frame.template)
            .skip_while(|&template| template != closing);
        let members: Vec<String> = members
            .map(|template| format!("in a cycle {template}"))
            .lean_collect();
        let is_known = members.iter().any(|member| self.reported.contains(member));
        self.reported.lean_extend(members);
        if is_known {
            return;
        }
        self.report(format!("cycle {closing}"), |search| {
            let start = search.stack.iter().position(|frame| frame.template == closing).unwrap_or_default();
            let frames: Vec<(&Frame, (String, String))> = search.stack[start..].iter().filter_map(|frame| Some((frame, search.describe(frame)?))).lean_collect();
            let need = |frame: &'_ Frame| frame.needs.get(frame.inputs.len()).map(|need| (need.ty.core().to_string(), need.spot));
            let lines = frames.iter().enumerate().map(|(at, (frame, (label, param)))| {
                let through = search.redirects(frame).iter().map(|listed| format!(", through `{}`", listed.label)).collect::<String>();
                let (next, _) = &frames[(at + 1) % frames.len()].1;
                let ty = need(frame).map_or(String::new(), |(ty, _)| ty);
                let from = if ty == *next { String::new() } else { format!(", from `{next}`") };
                format!("`{label}`{param} needs `{ty}`{through}{from}")
            });
            let (ty, spot) = frames.last().and_then(|(frame, _)| need(frame)).unwrap_or((String::new(), search.injector.name_spot));
            let error = Diagnostic::new(spot, format!("there is a cycle: `{ty}` is needed to build itself")).lines(lines);
            match frames[..] {
                [(_, (_, ref taken))] if taken.contains("(field") && frames[0].0.needs[frames[0].0.inputs.len()].ty.name() == "Option" => error.help("if this field is not to be injected, mark it `#[provider(default)]`"),
                [_] => {
                    let option = ty.strip_prefix("dyn ").map_or("decorate".into(), |bound| format!("decorate = {bound}"));
                    error.help(format!("list another provider of it; if this one wraps that, mark it `#[provider({option})]`"))
                }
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

pub fn described(index: &Index, candidate: &Candidate) -> String {
    let listed = &index.listed[candidate.listed];
    match (candidate.offer, &candidate.name) {
        (Offer::Field(_), Some(field)) => format!("the field `{field}` of {}", listed.described()),
        _ => listed.described(),
    }
}

/// The spelling of a need that would narrow to this candidate.
pub fn spelling(index: &Index, candidate: &Candidate) -> String {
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
