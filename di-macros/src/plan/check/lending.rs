//! Borrows that outlast a call, and whether they outlast what they borrow from.

use crate::errors::{Diagnostic, Ownership};
use crate::graph::{Flow, NodeId, Place, Use};
use crate::model::{Borrow, Form, Holder, Table};

pub fn lending(flow: &Flow, errors: &mut Vec<Diagnostic>) {
    // For each node, a borrow of a local that its values may hold.
    let mut holds: Table<NodeId, Option<&Use>> = flow.nodes.with_each(None);
    let mut reported = Vec::new();
    for used in flow.uses.pick(&flow.built_uses()) {
        let (taker, form) = (&flow.nodes[used.taker], used.want.form);
        let is_for_good = taker.is_result() || form.borrow == Some(Borrow::Static);
        let lends =
            !form.is_owned() && (is_for_good || flow.keeps(used)) && is_local(flow, &used.place);
        let loan = match holds[used.place.source] {
            _ if lends => used,
            Some(loan) if carries(flow, &used.place) => loan,
            _ => continue,
        };
        let is_erased = used.want.core.is_dyn()
            && form.is_owned()
            && form.holder != Holder::Plain
            && !used.want.core.shows_borrow()
            && !flow.input(used).ty.shows_borrow();
        if !(is_for_good || is_erased || taker.is_handle()) {
            holds[used.taker].get_or_insert(loan);
        } else if !reported.contains(&(loan.taker, loan.input)) {
            reported.push((loan.taker, loan.input));
            errors.push(escape(flow, loan, used));
        }
    }
}

/// Whether the place is inside a local, and not behind a reference that one holds.
fn is_local(flow: &Flow, place: &Place) -> bool {
    flow.held(place).0.is_owned() && flow.is_reached_through(place, Form::is_owned)
}

/// Whether a borrow held by one of the source's inputs can live on in this value.
fn carries(flow: &Flow, place: &Place) -> bool {
    let node = &flow.nodes[place.source];
    let Some(provider) = flow.called(place.source) else {
        return !node.is_handle();
    };
    let part = &node.shape.parts[place.output];
    part.shows_borrow()
        || provider.may_capture_in(part)
        || (provider.output.has_param() && !part.args.is_empty())
}

fn escape(flow: &Flow, loan: &Use, outlives: &Use) -> Diagnostic {
    let returned = flow
        .called(loan.taker)
        .map(|it| it.awaited().unwrap_or(&it.output));
    let mistake = Ownership::BorrowEscapes {
        ty: flow.held(&loan.place).1.clone(),
        giver: flow.giver(loan.place.source),
        owner: flow.body_label(loan.taker),
        is_in_injector: flow.body_taking(loan).is_injector(),
        borrower: flow.taker(loan),
        taken: flow.input(loan).ty.clone(),
        keeper: (loan.taker != outlives.taker).then(|| flow.taker(outlives)),
        opaque: returned.filter(|it| it.may_capture_any_borrow()).cloned(),
    };
    mistake.at(flow.input(loan).spot)
}
