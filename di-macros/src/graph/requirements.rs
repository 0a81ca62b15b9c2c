//! What a body's signature must allow for: `async`, failure, cleanups, and where scoped values go.

use super::{Body, BodyKind, NodeId, Plan};
use crate::{
    diagnostics::{Diagnostic, Spot},
    lean::{LeanCollect, LeanExtend},
    model::{CleanupKind, Injector, Layout, Sharing},
};

pub fn check(injector: &Injector, plan: &Plan, errors: &mut Vec<Diagnostic>) {
    for body in &plan.bodies {
        let checker = Checker {
            injector,
            plan,
            body,
            name: plan.label(body.result),
        };
        errors.lean_extend(
            [checker.asyncness(), checker.failure(), checker.cleanup()]
                .into_iter()
                .flatten(),
        );
    }
    if let (Some((at, _)), Some(_)) = (
        injector.cleanup_argument,
        plan.nodes[plan.bodies[0].result].shape.cleanup,
    ) {
        errors.push(
            Diagnostic::new(
                injector.arguments[at].spot,
                format!("`{}` both takes a cleanup and returns one", plan.name),
            )
            .help("keep one of the two"),
        );
    }
    if plan.bodies.iter().any(|body| body.kind.is_factory()) {
        errors.lean_extend(captives(plan));
    }
}

struct Checker<'a> {
    injector: &'a Injector,
    plan: &'a Plan,
    body: &'a Body,
    name: String,
}

impl Checker<'_> {
    fn spot(&self) -> Spot {
        self.plan.nodes[self.body.result].spot
    }

    /// The first step that passes `test`, and its name. One fix serves all that do.
    fn offenders(&self, test: impl Fn(NodeId) -> bool) -> Option<(NodeId, String)> {
        let first = self.body.steps.iter().copied().find(|&step| test(step))?;
        Some((first, format!("`{}`", self.plan.label(first))))
    }

    /// The result as written, without any `Result`.
    fn success(&self, cleanup: Option<CleanupKind>) -> String {
        let shape = &self.plan.nodes[self.body.result].shape;
        let mut parts: Vec<String> = shape.parts.iter().map(ToString::to_string).lean_collect();
        if shape.layout == Layout::Nested {
            parts = vec![format!("({})", parts.join(", "))];
        }
        parts.lean_extend(cleanup.or(shape.cleanup).map(|kind| kind.name().to_owned()));
        if parts.len() == 1 {
            parts.concat()
        } else {
            format!("({})", parts.join(", "))
        }
    }

    fn change_to(&self, result: &str) -> String {
        match self
            .body
            .closure
            .map(|closure| &self.plan.nodes[closure].outputs[0].ty)
        {
            None => format!("return `{result}`"),
            Some(ty) => format!(
                "ask for `{}<{result}{}>`",
                ty.name(),
                ty.args
                    .get(1)
                    .map_or(String::new(), |arguments| format!(", {arguments}"))
            ),
        }
    }

    fn asyncness(&self) -> Option<Diagnostic> {
        let (_, who) = self.offenders(|step| self.plan.is_async(step))?;
        let (spot, help) = match self.body.kind {
            BodyKind::Injector if !self.injector.is_async => (
                self.injector.name_spot,
                format!("write `async fn {}`", self.name),
            ),
            BodyKind::Factory => (
                self.spot(),
                format!(
                    "ask for `Async{}`",
                    self.name.rsplit("di_core::").next().unwrap_or_default()
                ),
            ),
            BodyKind::Lazy => (
                self.spot(),
                "`get` cannot await: ask for an `AsyncFactory`, or for the value itself".into(),
            ),
            _ => return None,
        };
        Some(
            Diagnostic::new(spot, format!("{who} is async, but `{}` is not", self.name)).help(help),
        )
    }

    fn failure(&self) -> Option<Diagnostic> {
        let (first, who) = self.offenders(|step| self.plan.nodes[step].shape.is_fallible)?;
        let error = self.plan.nodes[first]
            .shape
            .error
            .as_ref()
            .map_or("E".into(), ToString::to_string);
        (!self.plan.nodes[self.body.result].shape.is_fallible).then(|| {
            Diagnostic::new(
                self.spot(),
                format!(
                    "{who} can fail, but `{}` does not return a `Result`",
                    self.name
                ),
            )
            .help(self.change_to(&format!(
                    "Result<{}, {error}>",
                    self.success(
                        self.body
                            .steps
                            .iter()
                            .find_map(|&step| self.plan.nodes[step].shape.cleanup)
                            .filter(|_| self.plan.cleanup_argument.is_none()
                                && self.plan.nodes[self.body.result].shape.cleanup.is_none()
                                && self.body.kind != BodyKind::Lazy)
                    )
                )))
        })
    }

    fn cleanup(&self) -> Option<Diagnostic> {
        let shape = &self.plan.nodes[self.body.result].shape;
        let argument = self
            .plan
            .cleanup_argument
            .filter(|_| self.body.kind == BodyKind::Injector);
        let sink = argument
            .map(|(_, kind)| kind)
            .or(shape.cleanup)
            .filter(|_| self.body.kind != BodyKind::Lazy);
        let kind_of = |step: NodeId| self.plan.nodes[step].shape.cleanup;
        let has = |kind| self.offenders(|step| kind_of(step) == Some(kind));
        if let (Some((_, local)), Some((_, asynchronous))) =
            (has(CleanupKind::Local), has(CleanupKind::Async))
        {
            return Some(Diagnostic::new(self.spot(), format!("{local} returns a `LocalCleanup` and {asynchronous} an `AsyncCleanup`, and neither can hold the other"))
                .help("return a `Cleanup` from the first, or build the two in separate injectors"));
        }
        let unheld = |&kind: &CleanupKind| sink.is_none_or(|sink| !sink.holds(kind));
        let kinds = [CleanupKind::Async, CleanupKind::Local, CleanupKind::Sync]
            .into_iter()
            .filter(unheld);
        let Some((kind, (_, who))) = kinds.filter_map(|kind| Some((kind, has(kind)?))).next()
        else {
            return if argument.is_none() {
                self.rollback()
            } else {
                None
            };
        };
        let returns = format!(
            "{who} returns {} `{}`",
            if kind == CleanupKind::Async {
                "an"
            } else {
                "a"
            },
            kind.name()
        );
        let success = self.success(Some(kind));
        let change = {
            let failing = [shape]
                .into_iter()
                .chain(
                    self.body
                        .steps
                        .iter()
                        .map(|&step| &self.plan.nodes[step].shape),
                )
                .find(|shape| shape.is_fallible);
            self.change_to(&failing.map_or(success.clone(), |shape| {
                format!(
                    "Result<{success}, {}>",
                    shape.error.as_ref().map_or("E".into(), ToString::to_string)
                )
            }))
        };
        Some(match (self.body.kind, sink, argument) {
            (BodyKind::Lazy, ..) => Diagnostic::new(
                self.spot(),
                format!("{returns}, but `{}` has nobody to hand it to", self.name),
            )
            .help(format!(
                "ask for a `Factory<({}, {})>`, or for the value itself",
                shape
                    .parts
                    .first()
                    .map_or(String::new(), ToString::to_string),
                kind.name()
            )),
            (_, Some(sink), Some((at, _))) => Diagnostic::new(
                self.injector.arguments[at].spot,
                format!("{returns}, which a `{}` cannot hold", sink.name()),
            )
            .help(format!("take `&mut {}`", kind.name())),
            (_, Some(sink), None) => Diagnostic::new(
                self.spot(),
                format!("{returns}, which a `{}` cannot hold", sink.name()),
            )
            .help(change),
            _ => Diagnostic::new(
                self.spot(),
                format!("{returns}, but `{}` does not hand one back", self.name),
            )
            .help(change),
        })
    }

    /// A body that is not async could only discard async cleanups when a provider fails.
    fn rollback(&self) -> Option<Diagnostic> {
        let is_async = self.body.kind == BodyKind::AsyncFactory
            || (self.body.kind == BodyKind::Injector && self.injector.is_async);
        let (first, who) = self
            .offenders(|step| self.plan.nodes[step].shape.cleanup == Some(CleanupKind::Async))
            .filter(|_| !is_async && self.asyncness().is_none())?;
        let (_, failing) = self.offenders(|step| {
            step != first
                && self.plan.nodes[step].shape.is_fallible
                && (step > first || self.body.steps.len() > 2)
        })?;
        let help = if self.body.kind == BodyKind::Injector {
            format!(
                "write `async fn {}`, or take `&mut AsyncCleanup` as an argument",
                self.name
            )
        } else {
            "ask for an `AsyncFactory`".into()
        };
        Some(Diagnostic::new(self.spot(), format!("{who} returns an `AsyncCleanup`, which `{}` could not await if {failing} failed", self.name)).help(help))
    }
}

/// Scoped values that are taken outside every factory.
fn captives(plan: &Plan) -> Vec<Diagnostic> {
    let is_outside = |node: NodeId| {
        plan.enclosing(plan.nodes[node].body)
            .all(|body| !plan.bodies[body].kind.is_factory())
    };
    let is_scoped = |node: NodeId| {
        plan.called(node)
            .is_some_and(|provider| provider.options.sharing == Sharing::Scoped)
    };
    let uses = plan.uses(plan.in_order());
    let captive = |node: NodeId| {
        let used = uses[node].iter().find(|used| !is_scoped(used.taker))?;
        let (label, ty) = (plan.label(node), plan.held(used.leaf).1);
        Some(Diagnostic::new(plan.input(used).spot, format!("`{label}` is `scoped`, but {} takes it outside every factory", plan.taker(used.taker, used.input)))
            .line("it would keep one call's value for good")
            .help(format!("take a `Factory<{ty}>` here, or let a factory create what takes it, or remove `scoped` from `{label}`")))
    };
    plan.in_order()
        .filter(|&node| is_scoped(node) && is_outside(node))
        .filter_map(captive)
        .lean_collect()
}
