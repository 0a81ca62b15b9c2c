//! Whether the form in which a value is provided can serve the form in which it is needed.

use crate::errors::{Diagnostic, FormFix, Ownership};
use crate::graph::{Dispatch, Flow, NodeId, Use};
use crate::model::{Form, Holder, Table};
use crate::plan::sharing::wants_counted;

pub fn forms(flow: &Flow, errors: &mut Vec<Diagnostic>) {
    let mut reported = Vec::new();
    let mut sharers: Table<NodeId, Vec<&Use>> = flow.nodes.with_each(Vec::new());
    for used in flow.uses.pick(&flow.built_uses()) {
        let need = |used: &Use| (flow.taker(used), flow.input(used).ty.clone());
        let mistake = if let Some(fix) = mismatch(flow, used) {
            let ((held, core), (taker, needed)) = (flow.held(&used.place), need(used));
            Ownership::WrongForm {
                taker,
                needed,
                giver: flow.giver(used.place.source),
                provided: held.around(core),
                is_shared_field: held.is_unique() && !used.is_whole(),
                fix,
            }
        } else if wants_counted(flow, used) {
            // Both takers ask to share, so a clone for one of them would quietly make two values.
            let earlier = &mut sharers[used.place.source];
            match earlier.iter().find(|it| it.place.is(&used.place)) {
                Some(first) if first.holder() != used.holder() => {
                    Ownership::SharedTwoWays([need(first), need(used)])
                }
                Some(_) => continue,
                None => {
                    earlier.push(used);
                    continue;
                }
            }
        } else {
            continue;
        };
        if !reported.contains(&(used.place.value(), used.want.form)) {
            reported.push((used.place.value(), used.want.form));
            errors.push(mistake.at(flow.input(used).spot));
        }
    }
}

/// What to write, if the use cannot be served.
fn mismatch(flow: &Flow, used: &Use) -> Option<FormFix> {
    let ((held, core), wanted) = (flow.held(&used.place), used.want.form);
    if core.is_dyn()
        && let Dispatch::Static { allows_unsized } = used.want.dispatch()
        && (!allows_unsized || wanted == Form::PLAIN)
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
