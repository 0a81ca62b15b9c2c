//! What a `const fn`, or a build without a heap, cannot do.

use super::{BodyKind, NodeId, NodeKind, Plan};
use crate::{
    diagnostics::{Diagnostic, Spot},
    lean::{HashSet, LeanExtend},
    model::{Heap, Holder, Injector, Kind, Ty},
};

/// Runs last, since the planner's own steps count.
pub fn check(injector: &Injector, plan: &Plan, errors: &mut Vec<Diagnostic>) {
    if injector.heap == Heap::Std && !injector.is_const {
        return;
    }
    let refusal = |what: String, spot: Spot, needs: Heap| {
        if injector.is_const {
            Some(
                Diagnostic::new(
                    spot,
                    format!("`{}` is `const`, but {what} needs a heap", plan.name),
                )
                .help("remove `const`"),
            )
        } else {
            let feature = if needs == Heap::Std { "std" } else { "alloc" };
            (injector.heap < needs).then(|| {
                Diagnostic::new(
                    spot,
                    format!("{what} needs the `{feature}` feature of di-core"),
                )
                .help(format!(
                    "add `features = [\"{feature}\"]` to the dependency"
                ))
            })
        }
    };
    let heap_use = |id: NodeId| {
        let node = &plan.nodes[id];
        let mut boxed = None;
        plan.each_use(id, &mut |used| {
            if used.leaf.wanted.holder == Holder::Box
                && plan.held(used.leaf).0.holder != Holder::Box
            {
                boxed = Some((
                    format!("`{}`", plan.input(&used).ty),
                    plan.input(&used).spot,
                    Heap::Alloc,
                ));
            }
        });
        match node.kind {
            NodeKind::Closure(BodyKind::Lazy) | NodeKind::BuiltLazy => {
                Some((format!("`{}`", plan.label(id)), node.spot, Heap::Std))
            }
            NodeKind::Closure(_)
            | NodeKind::Collection(_)
            | NodeKind::Share(Holder::Rc | Holder::Arc) => {
                Some((format!("`{}`", plan.label(id)), node.spot, Heap::Alloc))
            }
            _ => boxed.or(node.shape.cleanup.map(|_| {
                (
                    format!("the cleanup of `{}`", plan.label(id)),
                    node.spot,
                    Heap::Alloc,
                )
            })),
        }
    };
    let concurrent = injector.is_concurrent.then(|| {
        (
            "`#[concurrent]`".to_owned(),
            injector.name_spot,
            Heap::Alloc,
        )
    });
    errors.lean_extend(
        plan.in_order()
            .filter_map(heap_use)
            .chain(concurrent)
            .find_map(|(what, spot, needs)| refusal(what, spot, needs)),
    );
    let result = &plan.nodes[plan.bodies[0].result];
    // An alias may hide that two error types are one, so only an error that is surely boxed is refused.
    let is_boxed = |error: &&Ty| {
        error.name() == "Box"
            || error
                .path()
                .is_some_and(|path| path.qualifier == ["di_core"])
    };
    let is_converted = |error: &&Ty| {
        plan.in_order().any(|step| {
            plan.nodes[step]
                .shape
                .error
                .as_ref()
                .is_some_and(|own| own.name() != error.name())
        })
    };
    errors.lean_extend(
        result
            .shape
            .error
            .as_ref()
            .filter(|_| injector.is_const)
            .filter(is_boxed)
            .filter(is_converted)
            .and_then(|error| refusal(format!("`{error}`"), result.spot, Heap::Alloc)),
    );
    let mut seen = HashSet::default();
    let listed = plan
        .in_order()
        .filter(|_| injector.is_const)
        .filter_map(|node| plan.listed_of(node));
    for listed in listed.filter(|listed| {
        (!listed.provider.is_const || listed.provider.kind == Kind::Closure)
            && seen.insert(listed.provider.id)
    }) {
        let (problem, help) = match listed.provider.kind {
            Kind::Closure => (
                "is a closure, which it cannot call",
                "write it as a `#[provider] const fn`",
            ),
            Kind::Value | Kind::Choice => (
                "stands in a set, where it is not evaluated at compile time",
                "list it in the injector itself",
            ),
            Kind::Constructor => (
                "has a field whose default is not a literal",
                "provide it with a `#[provider] const fn`",
            ),
            _ => ("is not", "write it as a `const fn`, or remove `const` here"),
        };
        errors.push(
            Diagnostic::new(
                listed.entry,
                format!(
                    "`{}` is `const`, but `{}` {problem}",
                    plan.name, listed.label
                ),
            )
            .help(help),
        );
    }
}
