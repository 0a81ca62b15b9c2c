//! What a body's signature must allow for: `async`, failure, cleanups, and where scoped values go.

use crate::errors::{Diagnostic, Returner, Signature};
use crate::graph::{Body, BodyKind, Flow, Node, NodeId};
use crate::model::{CleanupKind, Injector, Shape, Sharing, Spot, Ty};

pub fn signatures(injector: &Injector, flow: &Flow, errors: &mut Vec<Diagnostic>) {
    let mut has_factory = false;
    for body in flow.bodies.values() {
        has_factory |= body.kind.is_factory();
        let Node { shape, spot, .. } = &flow.nodes[body.result];
        let argument = match (body.closure, injector.cleanup_argument) {
            (None, Some((at, kind))) => Some((injector.arguments[at].spot, kind)),
            _ => None,
        };
        let checker = Checker {
            injector,
            flow,
            body,
            shape,
            spot: *spot,
            argument,
        };
        errors.extend(checker.asyncness());
        errors.extend(checker.failure());
        errors.extend(checker.cleanup());
        if let (Some((spot, _)), Some(_)) = (argument, shape.cleanup) {
            errors.push(Signature::TakesAndReturnsCleanup(flow.name.clone()).at(spot));
        }
    }
    if has_factory {
        captives(flow, errors);
    }
}

struct Checker<'a> {
    injector: &'a Injector,
    flow: &'a Flow,
    body: &'a Body,
    shape: &'a Shape,
    spot: Spot,
    /// The one that takes the cleanups.
    argument: Option<(Spot, CleanupKind)>,
}

impl Checker<'_> {
    /// The first step whose shape passes `test`. One fix serves all that do.
    fn first(&self, test: &dyn Fn(&Shape) -> bool) -> Option<NodeId> {
        let passes = |&&step: &&NodeId| test(&self.flow.nodes[step].shape);
        self.body.steps.iter().find(passes).copied()
    }

    fn with_cleanup(&self, kind: CleanupKind) -> Option<NodeId> {
        self.first(&|shape| shape.cleanup == Some(kind))
    }

    fn returner(&self) -> Returner {
        let Some(closure) = self.body.closure else {
            return Returner::Injector(self.flow.name.clone());
        };
        let ty = self.flow.nodes[closure].outputs[0].ty();
        match self.body.kind {
            BodyKind::Lazy => Returner::Lazy(ty),
            _ => Returner::Factory(ty),
        }
    }

    fn is_async(&self) -> bool {
        self.body.kind == BodyKind::AsyncFactory
            || (self.body.kind == BodyKind::Injector && self.injector.is_async)
    }

    /// The return type that allows for `cleanup`, and for any failure.
    fn fixed(&self, cleanup: Option<CleanupKind>) -> Ty {
        let mut shape = self.shape.clone();
        shape.cleanup = cleanup;
        let Some(first) = self.first(&|step| step.is_fallible && !shape.is_fallible) else {
            return shape.to_ty();
        };
        let failing_like = |step: &Shape| {
            let mut shape = shape.clone();
            (shape.error, shape.result) = (step.error.clone(), step.result.clone());
            shape.is_fallible = true;
            shape.to_ty()
        };
        let own = failing_like(&self.flow.nodes[first].shape);
        let differs =
            |it: &Shape| it.is_fallible && failing_like(it).to_string() != own.to_string();
        match self.first(&differs) {
            Some(_) => failing_like(&Shape::default()),
            None => own,
        }
    }

    fn asyncness(&self) -> Option<Diagnostic> {
        let step = self.first(&|shape| shape.is_async && !self.is_async())?;
        let spot = match self.body.closure {
            Some(_) => self.spot,
            None => self.injector.name_spot,
        };
        Some(Signature::NotAsync(self.flow.label(step), self.returner()).at(spot))
    }

    fn failure(&self) -> Option<Diagnostic> {
        let step = self.first(&|shape| shape.is_fallible && !self.shape.is_fallible)?;
        let can_return_one = self.argument.is_none() && self.body.kind != BodyKind::Lazy;
        let cleaned = self.first(&|shape| shape.cleanup.is_some() && can_return_one);
        let needed = cleaned.and_then(|step| self.flow.nodes[step].shape.cleanup);
        let fixed = self.fixed(self.shape.cleanup.or(needed));
        Some(Signature::NotFallible(self.flow.label(step), self.returner(), fixed).at(self.spot))
    }

    fn cleanup(&self) -> Option<Diagnostic> {
        use CleanupKind::{Async, Local, Sync};
        if let (Some(local), Some(other)) = (self.with_cleanup(Local), self.with_cleanup(Async)) {
            let mistake = Signature::LocalAndAsyncCleanup {
                local: self.flow.label(local),
                asynchronous: self.flow.label(other),
            };
            return Some(mistake.at(self.spot));
        }
        let (spot, sink) = match self.argument {
            Some((spot, kind)) => (spot, Some(kind)),
            None if self.body.kind == BodyKind::Lazy => (self.spot, None),
            None => (self.spot, self.shape.cleanup),
        };
        for &kind in &[Async, Local, Sync] {
            if sink.is_none_or(|sink| !sink.holds(kind))
                && let Some(step) = self.with_cleanup(kind)
            {
                let mistake = Signature::UnheldCleanup {
                    provider: self.flow.label(step),
                    kind,
                    held_in: sink,
                    returner: self.returner(),
                    fixed: self.argument.is_none().then(|| self.fixed(Some(kind))),
                };
                return Some(mistake.at(spot));
            }
        }
        self.rollback()
    }

    /// A body that is not async could only discard async cleanups when a provider fails.
    fn rollback(&self) -> Option<Diagnostic> {
        let is_at_risk = self.argument.is_none() && !self.is_async() && self.asyncness().is_none();
        let first = is_at_risk.then(|| self.with_cleanup(CleanupKind::Async))??;
        let may_fail_later = |&&step: &&NodeId| {
            let may_follow = step != first && (step > first || self.body.steps.len() > 2);
            may_follow && self.flow.nodes[step].shape.is_fallible
        };
        let failing = *self.body.steps.iter().find(may_fail_later)?;
        let mistake = Signature::CannotRollBack {
            provider: self.flow.label(first),
            failing: self.flow.label(failing),
            returner: self.returner(),
        };
        Some(mistake.at(self.spot))
    }
}

/// Scoped values that are taken outside every factory.
fn captives(flow: &Flow, errors: &mut Vec<Diagnostic>) {
    let (uses, is_scoped) = (flow.uses_by_source(), |node| {
        flow.has_sharing(node, Sharing::Scoped)
    });
    for node in flow.built() {
        if is_scoped(node)
            && !flow.is_per_call(node)
            && let Some(used) = flow
                .uses
                .pick(&uses[node])
                .iter()
                .find(|it| !is_scoped(it.taker))
        {
            let ty = flow.held(&used.place).1.clone();
            let mistake = Signature::ScopedOutside(flow.label(node), ty, flow.taker(used));
            errors.push(mistake.at(flow.input(used).spot));
        }
    }
}
