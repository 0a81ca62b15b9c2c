//! Whether the form in which a value is provided can serve the form in which it is needed.

use super::{Dispatch, Plan, plan::Use};
use crate::{
    diagnostics::Diagnostic,
    model::{Borrow, Form, Head, Holder},
};
use std::collections::HashSet;

pub fn check(plan: &Plan, errors: &mut Vec<Diagnostic>) {
    let mut reported = HashSet::new();
    for taker in plan.in_order() {
        plan.each_use(taker, &mut |used| {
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

/// What to write, if the use cannot be served.
fn mismatch(plan: &Plan, used: &Use) -> Option<String> {
    let (leaf, wanted) = (used.leaf, used.leaf.wanted);
    let (held, ty) = plan.held(leaf);
    let is_dyn = ty.head == Head::Dyn;
    let either = || {
        Some(format!(
            "take `{}` or `&{ty}`, or provide it by value",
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
