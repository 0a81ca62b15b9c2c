//! Whether the form in which a value is provided can serve the form in which it is needed.

use super::{Dispatch, Plan, plan::Use};
use crate::{
    diagnostics::Diagnostic,
    lean::{HashMap, HashSet, LeanCollect},
    model::{Borrow, Form, Head, Holder},
};

pub fn check(plan: &Plan, errors: &mut Vec<Diagnostic>) {
    let (mut reported, mut counted) = (HashSet::default(), HashMap::default());
    for taker in plan.in_order() {
        plan.each_use(taker, &mut |used| {
            let (leaf, holder) = (used.leaf, used.leaf.wanted.holder);
            if holder.is_counted() && plan.held(leaf).0.is_unique() {
                let first: &mut Use = counted.or_insert(
                    (
                        leaf.source,
                        leaf.output,
                        leaf.path
                            .iter()
                            .map(|field| &field.name)
                            .lean_collect::<Vec<_>>(),
                    ),
                    used,
                );
                if first.leaf.wanted.holder != holder
                    && reported.insert((leaf.source, leaf.output, leaf.wanted))
                {
                    errors.push(shared_two_ways(plan, first, &used));
                }
            }
            if let Some(help) = mismatch(plan, &used)
                .filter(|_| reported.insert((used.leaf.source, used.leaf.output, used.leaf.wanted)))
            {
                let (held, ty) = plan.held(used.leaf);
                let input = plan.input(&used);
                let behind = if held.is_unique() && !used.leaf.path.is_empty() {
                    " behind a shared struct"
                } else {
                    ""
                };
                let headline = format!(
                    "{} needs `{}`, but {} provides `{}`{behind}",
                    plan.taker(taker, used.input),
                    input.ty,
                    plan.giver(used.leaf.source),
                    held.around(ty)
                );
                errors.push(Diagnostic::new(input.spot, headline).help(help));
            }
        });
    }
}

/// Both takers ask to share, so a clone for one of them would quietly make two values.
fn shared_two_ways(plan: &Plan, first: &Use, second: &Use) -> Diagnostic {
    let [ours, theirs] = [first, second].map(|used| {
        format!(
            "{} needs `{}`",
            plan.taker(used.taker, used.input),
            plan.input(used).ty
        )
    });
    Diagnostic::new(
        plan.input(second).spot,
        format!("{ours} and {theirs}, but one value is shared in one way"),
    )
    .help("use `Arc` in both places, or `Rc` in both")
}

/// What to write, if the use cannot be served.
fn mismatch(plan: &Plan, used: &Use) -> Option<String> {
    let (leaf, wanted) = (used.leaf, used.leaf.wanted);
    let (held, ty) = plan.held(leaf);
    let is_dyn = ty.head == Head::Dyn;
    let either = || {
        Some(format!(
            "take `{}`, or provide it by value",
            held.around(ty)
        ))
    };
    if is_dyn
        && matches!(leaf.dispatch, Dispatch::Static { allows_unsized } if !allows_unsized || wanted == Form::PLAIN)
    {
        return Some(format!(
            "static dispatch needs the concrete type: provide that and bind it, or take `&{ty}` or `{}`",
            held.around(ty)
        ));
    }
    if wanted.borrow == Some(Borrow::Mut) {
        let is_mutable = |form: Form| {
            matches!(form.borrow, None | Some(Borrow::Mut)) && !form.holder.is_counted()
        };
        let is_reachable = is_mutable(held) && plan.forms_above(leaf).into_iter().all(is_mutable);
        return (!is_reachable).then(|| format!("provide it by value, so that it can be changed before it is shared; or take `&{ty}`"));
    }
    match wanted.holder {
        Holder::Plain if wanted.borrow.is_none() && (leaf.dispatch == Dispatch::Dyn || is_dyn) => {
            Some("a `dyn` has no size: take it in a `Box` or an `Arc`, or by reference".into())
        }
        Holder::Plain => None,
        holder if holder == held.holder => {
            if is_dyn && holder == Holder::Box && held.borrow.is_some() && wanted.borrow.is_none() {
                either()
            } else {
                None
            }
        }
        _ if held.is_unique() => None,
        _ => either(),
    }
}
