//! Wraps a value in its decorators, the first listed innermost.

use super::{
    Search,
    route::{Asked, Route, leaf},
    template::{Base, Layer},
};
use crate::{
    graph::{ListedId, index::head},
    model::{Bindings, Ty},
};

impl Search<'_> {
    /// The decorators of `base`, innermost first.
    fn decorators(&mut self, base: Base, core: &Ty) -> Vec<(ListedId, Bindings)> {
        let index = self.index;
        if index.decorators.is_empty() {
            return Vec::new();
        }
        let (mut found, declared) = (Vec::new(), core.unrenamed());
        let core = declared.as_ref().unwrap_or(core);
        for (decorator, target) in index.decorators.get(&head(core)).into_iter().flatten() {
            let mut bindings = Vec::new();
            if !target.unify(core, &mut bindings) {
                continue;
            }
            let provider = &index.listed[*decorator].provider;
            let name = provider.options.decorates.as_deref().unwrap_or_default();
            let group = index.exact(target, name).filter(|_| !target.has_param());
            let applies = match (base, group) {
                (Base::Candidate(base), Some(group)) if !index.candidates[base].ty.has_param() => {
                    let remaining = index.narrow(&group, target, name, None).remaining;
                    let is_among = remaining
                        .iter()
                        .any(|&other| index.effective(other) == base);
                    // It takes its target like any need, so an unclear one is the same error.
                    is_among
                        && self
                            .choose(
                                &group,
                                Asked {
                                    core: target,
                                    name,
                                    spot: provider.spot,
                                },
                            )
                            .is_some()
                }
                _ => !index.contradict(target, core),
            };
            if applies {
                found.push((*decorator, bindings));
            }
        }
        found
    }

    /// `base` under its first `count` decorators, or under all.
    pub(super) fn decorated(&mut self, base: Base, core: &Ty, count: Option<usize>) -> Route {
        let mut decorators = self.decorators(base, core);
        decorators.truncate(count.unwrap_or(usize::MAX));
        let bare = match base {
            Base::Candidate(candidate) => self.undecorated(candidate, core),
            Base::Template(template) => leaf(Some(template), 0),
        };
        let Some((outermost, bindings)) = decorators.pop() else {
            return bare;
        };
        let mut is_transient = false;
        bare.each(None, &mut |leaf, _| {
            is_transient |= self.templates.is_transient[leaf.source]
        });
        let layer = Layer {
            base,
            ty: core.clone(),
            decorators: decorators.len(),
        };
        leaf(
            self.call(outermost, bindings, Some((layer, is_transient))),
            0,
        )
    }
}
