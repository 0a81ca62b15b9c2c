//! Wraps what serves a need in the decorators of its name.

use super::server::{Ask, Server};
use crate::{
    graph::Want,
    model::{Bindings, ListedId, Ty},
    resolve::{
        offers::narrow,
        recipe::{Base, Layer, Route, Source},
    },
};

impl Server<'_, '_> {
    /// `base` under its decorators, the first listed innermost.
    pub(super) fn decorated(&mut self, base: Base, ask: Ask) -> Route {
        let mut decorators = self.decorators(base, ask.core);
        match ask.source {
            Source::Beneath(layer) => decorators.truncate(layer.decorators),
            Source::UpTo(last) => decorators.truncate(
                decorators
                    .iter()
                    .position(|(listed, _)| listed == last)
                    .map_or(0, |at| at + 1),
            ),
            _ => {}
        }
        match (decorators.pop(), base) {
            (Some((outermost, bindings)), _) => {
                let layer = Layer {
                    base,
                    ty: ask.core.clone(),
                    decorators: decorators.len(),
                };
                ask.take(self.call(outermost, bindings, Some(layer)), 0)
            }
            (None, Base::Candidate(candidate)) => self.follow(candidate, ask),
            (None, Base::SecondCall { binding, value }) => {
                let offers = self.offers;
                self.state.findings.is_used[offers.candidates[binding].listed] = true;
                let (core, source) = (&offers.candidates[value].ty, &Source::Any);
                self.decorated(
                    Base::Candidate(value),
                    Ask {
                        core,
                        source,
                        ..ask
                    },
                )
            }
            (None, Base::BuiltIn(recipe, output)) => ask.take(Some(recipe), output),
        }
    }

    fn decorators(&mut self, base: Base, core: &Ty) -> Vec<(ListedId, Bindings)> {
        let offers = self.offers;
        if offers.decorators.is_empty() {
            return Vec::new();
        }
        let core = &core.unrenamed().unwrap_or_else(|| core.clone());
        let (family, mut found) = (offers.types.family(core), Vec::new());
        for decorator in offers
            .decorators
            .iter()
            .filter(|decorator| decorator.family == family)
        {
            let (target, provider) = (&decorator.target, &offers.listed[decorator.listed].provider);
            let Some(bindings) = offers.types.unify(target, core) else {
                continue;
            };
            let name = provider
                .decorated()
                .map_or("", |at| &provider.params[at].name);
            let applies = match (
                base,
                offers.exact(target, name).filter(|_| !target.has_param()),
            ) {
                // It takes its target like any need, so an unclear one is the same mistake.
                (Base::Candidate(base) | Base::SecondCall { binding: base, .. }, Some(group))
                    if !offers.candidates[base].ty.has_param() =>
                {
                    let ask = Ask {
                        core: target,
                        want: &Want::of(target),
                        name,
                        spot: provider.spot,
                        source: &Source::Any,
                    };
                    let remaining = narrow(offers, &group, target, name, None).remaining;
                    remaining
                        .iter()
                        .any(|&other| offers.effective(other) == offers.of_first_call(base))
                        && self.choose(&group, ask).is_some()
                }
                _ => !offers.contradict(target, core),
            };
            found.extend(applies.then_some((decorator.listed, bindings)));
        }
        found
    }
}
