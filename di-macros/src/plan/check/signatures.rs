//! What a body's signature must allow for: `async`, failure, cleanups, and where scoped values go.

use crate::{
    errors::{Diagnostic, Returner, Signature},
    graph::{Body, BodyKind, Flow, NodeId},
    model::{CleanupKind, Injector, Shape, Sharing, Spot, Ty},
};

pub fn signatures(injector: &Injector, flow: &Flow, errors: &mut Vec<Diagnostic>) {
    for body in flow.bodies.values() {
        let result = &flow.nodes[body.result];
        let argument = injector
            .cleanup_argument
            .filter(|_| body.closure.is_none())
            .map(|(at, kind)| (injector.arguments[at].spot, kind));
        let checker = Checker {
            injector,
            flow,
            body,
            shape: &result.shape,
            spot: result.spot,
            argument,
        };
        errors.extend(
            [checker.asyncness(), checker.failure(), checker.cleanup()]
                .into_iter()
                .flatten(),
        );
        if let Some((spot, _)) = argument.filter(|_| result.shape.cleanup.is_some()) {
            errors.push(
                Signature::TakesAndReturnsCleanup {
                    injector: flow.name.clone(),
                }
                .at(spot),
            );
        }
    }
    if flow
        .bodies
        .values()
        .iter()
        .any(|body| body.kind.is_factory())
    {
        errors.extend(captives(flow));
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
    fn first(&self, test: impl Fn(&Shape) -> bool) -> Option<NodeId> {
        self.body
            .steps
            .iter()
            .copied()
            .find(|&step| test(&self.flow.nodes[step].shape))
    }

    fn with_cleanup(&self, kind: CleanupKind) -> Option<NodeId> {
        self.first(|shape| shape.cleanup == Some(kind))
    }

    fn returner(&self) -> Returner {
        match self
            .body
            .closure
            .map(|closure| self.flow.nodes[closure].outputs[0].ty())
        {
            None => Returner::Injector(self.flow.name.clone()),
            Some(ty) if self.body.kind == BodyKind::Lazy => Returner::Lazy(ty),
            Some(ty) => Returner::Factory(ty),
        }
    }

    fn is_async(&self) -> bool {
        self.body.kind == BodyKind::AsyncFactory
            || (self.body.kind == BodyKind::Injector && self.injector.is_async)
    }

    /// The return type that allows for `cleanup`, and for any failure.
    fn fixed(&self, cleanup: Option<CleanupKind>) -> Ty {
        let shape = Shape {
            cleanup,
            ..self.shape.clone()
        };
        let mut failures = self
            .body
            .steps
            .iter()
            .map(|&step| &self.flow.nodes[step].shape)
            .filter(|step| step.is_fallible);
        let Some(first) = failures.next().filter(|_| !shape.is_fallible) else {
            return shape.to_ty();
        };
        let failing_like = |step: Option<&Shape>| {
            Shape {
                is_fallible: true,
                error: step.and_then(|step| step.error.clone()),
                result: step.and_then(|step| step.result.clone()),
                ..shape.clone()
            }
            .to_ty()
        };
        let own = failing_like(Some(first));
        if failures.all(|other| failing_like(Some(other)).to_string() == own.to_string()) {
            own
        } else {
            failing_like(None)
        }
    }

    fn asyncness(&self) -> Option<Diagnostic> {
        let provider = self.flow.label(
            self.first(|shape| shape.is_async)
                .filter(|_| !self.is_async())?,
        );
        let spot = if self.body.closure.is_none() {
            self.injector.name_spot
        } else {
            self.spot
        };
        Some(
            Signature::NotAsync {
                provider,
                returner: self.returner(),
            }
            .at(spot),
        )
    }

    fn failure(&self) -> Option<Diagnostic> {
        let provider = self.flow.label(
            self.first(|shape| shape.is_fallible)
                .filter(|_| !self.shape.is_fallible)?,
        );
        let can_return_one = self.argument.is_none() && self.body.kind != BodyKind::Lazy;
        let needed = self
            .first(|shape| shape.cleanup.is_some() && can_return_one)
            .and_then(|step| self.flow.nodes[step].shape.cleanup);
        Some(
            Signature::NotFallible {
                provider,
                returner: self.returner(),
                fixed: self.fixed(self.shape.cleanup.or(needed)),
            }
            .at(self.spot),
        )
    }

    fn cleanup(&self) -> Option<Diagnostic> {
        if let Some((local, asynchronous)) = self
            .with_cleanup(CleanupKind::Local)
            .zip(self.with_cleanup(CleanupKind::Async))
        {
            return Some(
                Signature::LocalAndAsyncCleanup {
                    local: self.flow.label(local),
                    asynchronous: self.flow.label(asynchronous),
                }
                .at(self.spot),
            );
        }
        let sink = self
            .argument
            .map(|(_, kind)| kind)
            .or(self.shape.cleanup)
            .filter(|_| self.body.kind != BodyKind::Lazy);
        let mut unheld = [CleanupKind::Async, CleanupKind::Local, CleanupKind::Sync]
            .into_iter()
            .filter(|&kind| sink.is_none_or(|sink| !sink.holds(kind)));
        let Some((kind, step)) = unheld.find_map(|kind| Some((kind, self.with_cleanup(kind)?)))
        else {
            return self.rollback();
        };
        let (provider, returner, fixed) = (
            self.flow.label(step),
            self.returner(),
            self.fixed(Some(kind)),
        );
        Some(match (sink, self.argument) {
            (Some(held_in), Some((spot, _))) => Signature::WrongCleanupArgument {
                provider,
                kind,
                held_in,
            }
            .at(spot),
            (Some(held_in), None) => Signature::WrongCleanup {
                provider,
                kind,
                held_in,
                returner,
                fixed,
            }
            .at(self.spot),
            (None, _) => Signature::NoCleanup {
                provider,
                kind,
                returner,
                fixed,
            }
            .at(self.spot),
        })
    }

    /// A body that is not async could only discard async cleanups when a provider fails.
    fn rollback(&self) -> Option<Diagnostic> {
        let is_at_risk = self.argument.is_none() && !self.is_async() && self.asyncness().is_none();
        let first = self
            .with_cleanup(CleanupKind::Async)
            .filter(|_| is_at_risk)?;
        let may_follow =
            |&step: &NodeId| step != first && (step > first || self.body.steps.len() > 2);
        let failing = self
            .body
            .steps
            .iter()
            .copied()
            .filter(may_follow)
            .find(|&step| self.flow.nodes[step].shape.is_fallible)?;
        Some(
            Signature::CannotRollBack {
                provider: self.flow.label(first),
                failing: self.flow.label(failing),
                returner: self.returner(),
            }
            .at(self.spot),
        )
    }
}

/// Scoped values that are taken outside every factory.
fn captives(flow: &Flow) -> Vec<Diagnostic> {
    let is_scoped = |node: NodeId| {
        flow.called(node)
            .is_some_and(|provider| provider.options.sharing == Sharing::Scoped)
    };
    let uses = flow.uses_by_source();
    let captive = |node: NodeId| {
        let used = uses[node]
            .iter()
            .map(|&id| &flow.uses[id])
            .find(|used| !is_scoped(used.taker))?;
        let mistake = Signature::ScopedOutside {
            provider: flow.label(node),
            ty: flow.held(&used.place).1.clone(),
            taker: flow.taker(used),
        };
        Some(mistake.at(flow.input(used).spot))
    };
    flow.built()
        .into_iter()
        .filter(|&node| is_scoped(node) && !flow.is_per_call(node))
        .filter_map(captive)
        .collect()
}
