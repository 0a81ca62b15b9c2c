//! Wraps what serves a need in the decorators of its name.

use super::server::{Ask, Server};
use crate::model::{Bindings, ListedId, Peeled, Ty};
use crate::resolve::offers::{Decorator, narrow};
use crate::resolve::recipe::{Base, Layer, Route, Source};

impl Server<'_, '_> {
    /// `base` under its decorators, the first listed innermost.
    pub(super) fn decorated(&mut self, base: Base, ask: Ask) -> Route {
        let mut decorators = self.decorators(base, ask.core);
        match ask.source {
            Source::Beneath(layer) => decorators.truncate(layer.decorators),
            Source::UpTo(last) => {
                while decorators.pop_if(|(listed, _)| listed != last).is_some() {}
            }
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
                self.note_used(self.offers.owner(binding));
                let ask = ask.under(self.offers.ty(value)).with_source(&Source::Any);
                self.decorated(Base::Candidate(value), ask)
            }
            (None, Base::BuiltIn(recipe, output)) => ask.take(Some(recipe), output),
        }
    }

    fn decorators(&mut self, base: Base, core: &Ty) -> Vec<(ListedId, Bindings)> {
        let (offers, mut found) = (self.offers, Vec::new());
        if offers.decorators.is_empty() {
            return found;
        }
        let core = &core.declared();
        let family = offers.types.family(core);
        for decorator in &offers.decorators {
            if decorator.family == family
                && let Some(bindings) = offers.types.unify(&decorator.target, core)
                && self.wraps(decorator, base, core)
            {
                found.push((decorator.listed, bindings));
            }
        }
        found
    }

    /// Whether a decorator of the name `core` is meant for this value, and not for a namesake.
    fn wraps(&mut self, decorator: &Decorator, base: Base, core: &Ty) -> bool {
        let (offers, target) = (self.offers, &decorator.target);
        let provider = offers.provider(decorator.listed);
        let name = provider
            .decorated()
            .map_or("", |at| &provider.params[at].name);
        if let Base::Candidate(base) | Base::SecondCall { binding: base, .. } = base
            && !target.has_param()
            && !offers.ty(base).has_param()
            && let Some(group) = offers.exact(target, name)
        {
            // It takes its target like any need, so an unclear one is the same mistake.
            let ask = Ask {
                core: target,
                want: &Peeled::of(target),
                name,
                spot: provider.spot,
                source: &Source::Any,
            };
            let meant = offers.all_effective(&narrow(offers, &group, target, name, None).remaining);
            return meant.contains(&offers.of_first_call(base))
                && self.choose(&group, ask).is_some();
        }
        !offers.contradict(target, core)
    }
}
