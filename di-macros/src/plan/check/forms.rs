//! Whether the form in which a value is provided can serve the form in which it is needed.

use crate::{
    errors::{Diagnostic, FormFix, Ownership},
    graph::{Dispatch, Flow, Use},
    model::{Form, Holder},
    plan::sharing::wants_counted,
};
use std::collections::{HashMap, HashSet};

pub fn forms(flow: &Flow, errors: &mut Vec<Diagnostic>) {
    let (mut reported, mut first_sharers) = (HashSet::new(), HashMap::new());
    for used in flow.built_uses().into_iter().map(|id| &flow.uses[id]) {
        let need = |used: &Use| (flow.taker(used), flow.input(used).ty.clone());
        let mistake = if let Some(fix) = mismatch(flow, used) {
            let ((held, core), (taker, needed)) = (flow.held(&used.place), need(used));
            let is_shared_field = held.is_unique() && !used.place.path.is_empty();
            Ownership::WrongForm {
                taker,
                needed,
                giver: flow.giver(used.place.source),
                provided: held.around(core),
                is_shared_field,
                fix,
            }
        } else if wants_counted(flow, used) {
            // Both takers ask to share, so a clone for one of them would quietly make two values.
            let path: Vec<&String> = used.place.path.iter().map(|field| &field.name).collect();
            let first: &Use = first_sharers
                .entry((used.place.value(), path))
                .or_insert(used);
            if first.want.form.holder == used.want.form.holder {
                continue;
            }
            Ownership::SharedTwoWays {
                needs: [need(first), need(used)],
            }
        } else {
            continue;
        };
        if reported.insert((used.place.value(), used.want.form)) {
            errors.push(mistake.at(flow.input(used).spot));
        }
    }
}

/// What to write, if the use cannot be served.
fn mismatch(flow: &Flow, used: &Use) -> Option<FormFix> {
    let ((held, core), wanted) = (flow.held(&used.place), used.want.form);
    if core.is_dyn()
        && match used.want.dispatch() {
            Dispatch::Static { allows_unsized } => !allows_unsized || wanted == Form::PLAIN,
            _ => false,
        }
    {
        return Some(FormFix::ProvideConcrete);
    }
    if wanted.is_mut() {
        let is_mutable: fn(Form) -> bool =
            |form| (form.is_owned() || form.is_mut()) && !form.holder.is_counted();
        // `&mut Arc<T>` changes the pointer, and not what it points to.
        let is_own_pointer = wanted.holder.is_counted() && held == Form::owned(wanted.holder);
        let is_reachable = (is_mutable(held) || is_own_pointer)
            && flow.is_reached_through(&used.place, is_mutable);
        let has_pointer =
            wanted.holder == Holder::Plain || wanted.holder == held.holder || held.is_owned();
        return (!is_reachable || !has_pointer).then_some(FormFix::ProvideByValue);
    }
    match wanted.holder {
        Holder::Plain => (wanted.is_owned() && (used.want.core.is_dyn() || core.is_dyn()))
            .then_some(FormFix::TakeBehindPointer),
        Holder::Box if held.holder == Holder::Box => {
            (core.is_dyn() && !held.is_owned() && wanted.is_owned())
                .then_some(FormFix::TakeAsProvided)
        }
        holder => (holder != held.holder && !held.is_unique()).then_some(FormFix::TakeAsProvided),
    }
}
