//! Borrows that outlast a call, and whether they outlast what they borrow from.

use crate::{
    errors::{Diagnostic, Ownership},
    graph::{Flow, NodeId, Place, Use},
    model::{Borrow, Form, Holder, Table},
};
use std::collections::HashSet;

pub fn lending(flow: &Flow, errors: &mut Vec<Diagnostic>) {
    // For each node, a borrow of a local that its values may hold.
    let mut holds: Table<NodeId, Option<&Use>> = flow.nodes.with_each(None);
    let mut reported = HashSet::new();
    for used in flow.built_uses().into_iter().map(|id| &flow.uses[id]) {
        let (taker, form) = (&flow.nodes[used.taker], used.want.form);
        let is_for_good = taker.is_result() || form.borrow == Some(Borrow::Static);
        let lends =
            !form.is_owned() && (is_for_good || flow.keeps(used)) && is_local(flow, &used.place);
        let inherited = holds[used.place.source].filter(|_| carries(flow, &used.place));
        let Some(loan) = lends.then_some(used).or(inherited) else {
            continue;
        };
        let is_erased = used.want.core.is_dyn()
            && form.is_owned()
            && form.holder != Holder::Plain
            && !used.want.core.shows_borrow()
            && !flow.input(used).ty.shows_borrow();
        if !(is_for_good || is_erased || taker.is_handle()) {
            holds[used.taker].get_or_insert(loan);
        } else if reported.insert((loan.taker, loan.input)) {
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
    flow.called(place.source)
        .map_or(!node.is_handle(), |provider| {
            let part = &node.shape.parts[place.output];
            part.shows_borrow()
                || (provider.output.has_impl() && part.may_capture_any_borrow())
                || (provider.output.has_param() && !part.args.is_empty())
        })
}

fn escape(flow: &Flow, loan: &Use, outlives: &Use) -> Diagnostic {
    let (body, input) = (flow.nodes[loan.taker].body, flow.input(loan));
    let mistake = Ownership::BorrowEscapes {
        ty: flow.held(&loan.place).1.clone(),
        giver: flow.giver(loan.place.source),
        owner: flow.label(flow.bodies[body].result),
        is_in_injector: body.is_injector(),
        borrower: flow.taker(loan),
        taken: input.ty.clone(),
        keeper: (loan.taker != outlives.taker).then(|| flow.taker(outlives)),
        opaque: flow
            .called(loan.taker)
            .map(|provider| provider.awaited().unwrap_or(&provider.output).clone())
            .filter(|output| output.may_capture_any_borrow()),
    };
    mistake.at(input.spot)
}
