//! What the takers of a value ask for, taken together. Order and lowering both go by this.

use crate::graph::{BodyKind, Flow, Place, Use, UseId};
use crate::model::{Head, Holder, Ty, filtered};

/// The uses of each of one node's values.
pub fn by_value(flow: &Flow, uses: &[UseId]) -> Vec<Vec<UseId>> {
    let mut values: Vec<Vec<UseId>> = Vec::new();
    for &id in uses {
        let output = flow.uses[id].place.output;
        values.resize(values.len().max(output + 1), Vec::new());
        values[output].push(id);
    }
    values.retain(|uses| !uses.is_empty());
    values
}

/// Whether the use asks for an `Arc` or an `Rc` that its place does not have.
pub fn wants_counted(flow: &Flow, used: &Use) -> bool {
    used.holder().is_counted() && flow.held(&used.place).0.is_unique()
}

/// Whether these uses, of one value or of one field at `depth`, can only be served from an `Arc`.
///
/// A closure owns what it captures. One that only borrows a value can still take it, if it is the
/// last to want it; otherwise they share it.
pub fn is_lent_to_closures(flow: &Flow, uses: &[UseId], depth: usize) -> bool {
    if flow.bodies.len() == 1 {
        return false;
    }
    let uses = flow.uses.pick(uses);
    let home = flow.nodes[uses[0].place.source].body;
    let is_inside = |used: &Use| flow.body_taking(used) != home;
    let is_lent =
        |used: &Use| !used.is_mut() && (!used.is_owning() || used.place.path.len() > depth);
    let Some(first) = uses.iter().find(|used| is_inside(used) && is_lent(used)) else {
        return false;
    };
    let closure = flow.lifted(first.taker, home);
    let is_in_nested_factory = |used: &Use| {
        let around = flow.enclosing(flow.body_taking(used));
        let between = &around[1..around.len() - flow.enclosing(home).len()];
        between
            .iter()
            .any(|&body| flow.bodies[body].kind != BodyKind::Lazy)
    };
    uses.iter().any(|used| match is_inside(used) {
        true => flow.lifted(used.taker, home) != closure || is_in_nested_factory(used),
        false => is_lent(used) && (used.taker > closure || flow.keeps(used)),
    })
}

/// Whether a struct is wanted only for its fields, and some of those for more than a look.
pub fn is_taken_in_parts(flow: &Flow, uses: &[UseId]) -> bool {
    let uses = flow.uses.pick(uses);
    uses.iter().all(|used| !used.is_whole()) && uses.iter().any(|it| it.is_owning() || it.is_mut())
}

/// The places, in one value, that these uses will share through an `Arc` or an `Rc`. `&Arc<T>` does
/// not count, since it must be ordered as `&T` is.
pub fn shared_places(flow: &Flow, uses: &[UseId]) -> Vec<Place> {
    let mut places: Vec<Place> = Vec::new();
    for used in flow.uses.pick(uses) {
        let is_known = places.iter().any(|known| known.contains(&used.place));
        if !is_known && used.is_owning() && wants_counted(flow, used) {
            places.push(used.place.clone());
        }
    }
    if flow.bodies.len() == 1 {
        return places;
    }
    let depth = usize::from(is_taken_in_parts(flow, uses));
    let is_shared = |id: UseId| places.iter().any(|it| it.contains(&flow.uses[id].place));
    let mut rest = filtered(uses, &|id| !is_shared(id));
    while let Some(&first) = rest.first() {
        let mut part = flow.uses[first].place.clone();
        part.path.truncate(depth);
        let own = filtered(&rest, &|id| part.contains(&flow.uses[id].place));
        rest = filtered(&rest, &|id| !part.contains(&flow.uses[id].place));
        if is_lent_to_closures(flow, &own, depth) {
            places.push(part);
        }
    }
    places
}

/// Whether the use borrows a pointer that its place does not have: an `&Box<T>` or `&Arc<dyn Trait>`
/// needs one of that very type to refer to.
pub fn needs_own_pointer(flow: &Flow, used: &Use) -> bool {
    let holder = used.holder();
    !used.is_owning()
        && holder != Holder::Plain
        && (holder != flow.held(&used.place).0.holder || flow.is_erasing(used))
}

/// Whether `other` can be served from the pointer to a trait that `borrower` needs.
pub fn can_use_pointer_of(borrower: &Use, other: &Use) -> bool {
    let (ours, theirs) = (&borrower.want, &other.want);
    let has_all = |wide: &Ty, narrow: &Ty| {
        let has = |bound: &Ty| wide.args.iter().any(|own| own.is_named_like(bound));
        narrow
            .args
            .iter()
            .all(|it| matches!(it.head, Head::Lifetime(_)) || has(it))
    };
    let fits_pointer = match theirs.form.holder {
        Holder::Plain => true,
        holder => {
            holder == ours.form.holder && (other.is_owning() || has_all(&theirs.core, &ours.core))
        }
    };
    theirs.core.is_dyn()
        && fits_pointer
        && has_all(&ours.core, &theirs.core)
        && borrower.place.contains(&other.place)
}
