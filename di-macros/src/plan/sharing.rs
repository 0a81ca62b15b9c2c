//! What the takers of a value ask for, taken together. Order and lowering both go by this.

use crate::{
    graph::{BodyKind, Flow, Place, Use, UseId},
    model::{Head, Holder, Ty},
};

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
    used.want.form.holder.is_counted() && flow.held(&used.place).0.is_unique()
}

/// Whether these uses, of one value or of one field at `depth`, can only be served from an `Arc`.
///
/// A closure owns what it captures. One that only borrows a value can still take it, if it is the
/// last to want it; otherwise they share it.
pub fn is_lent_to_closures(flow: &Flow, uses: &[UseId], depth: usize) -> bool {
    if flow.bodies.len() == 1 {
        return false;
    }
    let home = flow.nodes[flow.uses[uses[0]].place.source].body;
    let (inside, outside): (Vec<&Use>, Vec<&Use>) = uses
        .iter()
        .map(|&id| &flow.uses[id])
        .partition(|used| flow.nodes[used.taker].body != home);
    let is_lent =
        |used: &Use| !used.is_mut() && (!used.is_owning() || used.place.path.len() > depth);
    let Some(closure) = inside
        .iter()
        .find(|used| is_lent(used))
        .map(|used| flow.lifted(used.taker, home))
    else {
        return false;
    };
    let is_in_nested_factory = |used: &Use| {
        let around = flow
            .enclosing(flow.nodes[used.taker].body)
            .take_while(|&body| body != home);
        around
            .skip(1)
            .any(|body| flow.bodies[body].kind != BodyKind::Lazy)
    };
    inside
        .iter()
        .any(|used| flow.lifted(used.taker, home) != closure || is_in_nested_factory(used))
        || outside
            .iter()
            .any(|used| is_lent(used) && (used.taker > closure || flow.keeps(used)))
}

/// Whether a struct is wanted only for its fields, and some of those for more than a look.
pub fn is_taken_in_parts(flow: &Flow, uses: &[UseId]) -> bool {
    let uses = || uses.iter().map(|&id| &flow.uses[id]);
    uses().all(|used| !used.place.path.is_empty())
        && uses().any(|used| used.is_owning() || used.is_mut())
}

/// The places, in one value, that these uses will share through an `Arc` or an `Rc`. `&Arc<T>` does
/// not count, since it must be ordered as `&T` is.
pub fn shared_places(flow: &Flow, uses: &[UseId]) -> Vec<Place> {
    let mut places: Vec<Place> = Vec::new();
    for used in uses
        .iter()
        .map(|&id| &flow.uses[id])
        .filter(|used| used.is_owning() && wants_counted(flow, used))
    {
        if !places.iter().any(|known| known.contains(&used.place)) {
            places.push(used.place.clone());
        }
    }
    let depth = usize::from(flow.bodies.len() > 1 && is_taken_in_parts(flow, uses));
    let mut rest = if flow.bodies.len() > 1 {
        uses.to_vec()
    } else {
        Vec::new()
    };
    while let Some(first) = rest.first().map(|&id| &flow.uses[id].place) {
        let (part, own): (_, Vec<UseId>);
        part = Place {
            path: first.path[..depth].to_vec(),
            ..*first
        };
        (own, rest) = rest
            .iter()
            .partition(|&&id| part.contains(&flow.uses[id].place));
        places.extend(is_lent_to_closures(flow, &own, depth).then_some(part));
    }
    places
}

/// Whether the use borrows a pointer that its place does not have: an `&Box<T>` or `&Arc<dyn Trait>`
/// needs one of that very type to refer to.
pub fn needs_own_pointer(flow: &Flow, used: &Use) -> bool {
    let holder = used.want.form.holder;
    !used.is_owning()
        && holder != Holder::Plain
        && (holder != flow.held(&used.place).0.holder || flow.is_erasing(used))
}

/// Whether `other` can be served from the pointer to a trait that `borrower` needs.
pub fn can_use_pointer_of(borrower: &Use, other: &Use) -> bool {
    let (ours, theirs) = (&borrower.want, &other.want);
    let has_all = |wide: &Ty, narrow: &Ty| {
        narrow.args.iter().all(|bound| {
            matches!(bound.head, Head::Lifetime(_))
                || wide.args.iter().any(|own| own.is_named_like(bound))
        })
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
