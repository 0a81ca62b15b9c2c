//! Decides, for the order that is set, which taker moves each value and which get clones.

use super::{Access, Dispatch, Guard, NodeKind, Plan, Storage, lending, plan::Use};
use crate::{
    diagnostics::Diagnostic,
    lean::{LeanCollect, LeanExtend},
    model::{Head, Holder},
};

/// Why a taker by value cannot have the value itself.
enum Obstacle<'a> {
    Later(&'a Use<'a>),
    Kept(&'a Use<'a>),
    /// It is behind a reference or an `Arc`.
    NotOwned,
    /// A factory needs it again for the next call.
    Captured,
    PrivateField,
}

/// Whether no run of the body reaches both uses.
fn are_exclusive(plan: &Plan, ours: &Use, theirs: &Use) -> bool {
    let guards = |used: &Use| -> Vec<Guard> {
        used.guard.map_or_else(
            || plan.nodes[used.taker].condition.clone(),
            |guard| vec![guard],
        )
    };
    let (ours, theirs) = (guards(ours), guards(theirs));
    !ours.is_empty()
        && !theirs.is_empty()
        && ours.iter().all(|our| {
            theirs
                .iter()
                .all(|their| our.selector == their.selector && our.arm != their.arm)
        })
}

fn obstacle<'a>(
    plan: &Plan,
    uses: &'a [Use<'a>],
    kept: &[&'a Use<'a>],
    at: usize,
    is_slot: bool,
) -> Option<Obstacle<'a>> {
    let (used, source) = (&uses[at], &plan.nodes[uses[at].leaf.source]);
    let held = plan.held(used.leaf).0;
    // A hand-over passes on even a reference as it is.
    if plan.nodes[used.taker].kind == NodeKind::Share(Holder::Plain) {
        return None;
    }
    if held.borrow.is_some()
        || (held.holder.is_counted() && used.leaf.wanted.holder != held.holder)
        || !plan
            .forms_above(used.leaf)
            .iter()
            .all(|form| form.is_unique())
    {
        return Some(Obstacle::NotOwned);
    }
    if source.kind == NodeKind::Capture && plan.bodies[source.body].kind.is_factory() {
        return Some(Obstacle::Captured);
    }
    if used.leaf.path.iter().any(|field| field.is_private) {
        return Some(Obstacle::PrivateField);
    }
    let clashes = |other: &Use| {
        other.leaf.output == used.leaf.output
            && (is_slot
                || other.leaf.overlaps(used.leaf)
                || other.leaf.path.iter().any(|field| field.is_private))
    };
    let borrowed_here = uses[..at]
        .iter()
        .rev()
        .take_while(|other| other.taker == used.taker)
        .filter(|other| !other.is_owning());
    let later = uses[at + 1..]
        .iter()
        .chain(borrowed_here)
        .find(|other| clashes(other) && !are_exclusive(plan, used, other));
    kept.iter()
        .copied()
        .find(|other| clashes(other))
        .map(Obstacle::Kept)
        .or(later.map(Obstacle::Later))
}

pub fn assign(is_concurrent: bool, plan: &mut Plan, errors: &mut Vec<Diagnostic>) {
    let (mut accesses, mut slots, mut clones) = (Vec::new(), Vec::new(), Vec::new());
    let all = plan.uses(plan.in_order());
    for (source, uses) in all
        .iter()
        .enumerate()
        .filter(|(_, uses)| uses.iter().any(Use::is_owning))
    {
        let kept: Vec<&Use> = uses
            .iter()
            .filter(|used| lending::keeps(plan, used))
            .lean_collect();
        let mut checks: Vec<(&Use, usize)> = Vec::new();
        let mut is_refused = false;
        // A field cannot leave a slot alone, and a later pass or use may put the value in one.
        let may_become_slot = (is_concurrent && plan.nodes[source].body == 0)
            || uses
                .iter()
                .any(|used| used.guard.is_some() || !plan.nodes[used.taker].condition.is_empty());
        for (at, used) in uses.iter().enumerate().filter(|(_, used)| used.is_owning()) {
            let (held, ty) = plan.held(used.leaf);
            let is_slot = may_become_slot
                || !plan.nodes[source].condition.is_empty()
                || plan.nodes[source].outputs[used.leaf.output].storage != Storage::Plain;
            let access = match obstacle(plan, uses, &kept, at, is_slot) {
                None if !uses[at + 1..]
                    .iter()
                    .any(|other| other.leaf.overlaps(used.leaf)) =>
                {
                    Access::Move
                }
                // Only another arm takes it later, which the borrow checker cannot know.
                None if obstacle(plan, uses, &kept, at, true).is_none() => {
                    slots.push((source, used.leaf.output));
                    Access::Move
                }
                _ if held.holder.is_counted() && used.leaf.wanted.holder == held.holder => {
                    Access::Count
                }
                obstacle => {
                    let obstacle = obstacle.unwrap_or(Obstacle::PrivateField);
                    errors.lean_extend(
                        second_owner(plan, uses, used, &all)
                            .filter(|_| !std::mem::replace(&mut is_refused, true)),
                    );
                    let is_clone = (ty.is_primitive() && !plan.is_const)
                        || matches!(
                            plan.nodes[plan.origin(source)].kind,
                            NodeKind::Closure(_) | NodeKind::BuiltLazy
                        );
                    let known = checks
                        .iter()
                        .find(|(other, _)| {
                            other.leaf.overlaps(used.leaf)
                                && other.leaf.path.len() == used.leaf.path.len()
                        })
                        .map(|&(_, check)| check);
                    Access::Clone((!is_clone).then(|| {
                        known.unwrap_or_else(|| {
                            clones.push(not_clone(plan, used, &obstacle, &all));
                            checks.push((used, clones.len() - 1));
                            clones.len() - 1
                        })
                    }))
                }
            };
            accesses.push((used.id(), access));
        }
    }
    for (used, access) in accesses {
        plan.change(used, &mut |leaf| leaf.access = access);
    }
    for node in plan
        .nodes
        .iter_mut()
        .filter(|node| !node.condition.is_empty())
    {
        node.outputs
            .iter_mut()
            .for_each(|output| output.storage = Storage::Slot);
    }
    slots
        .into_iter()
        .for_each(|(node, output)| plan.nodes[node].outputs[output].storage = Storage::Slot);
    plan.clones = clones;
}

/// The user's taker behind a use, which may be that of a step that the planner added.
fn behind<'a>(plan: &Plan, used: &'a Use<'a>, all: &'a [Vec<Use<'a>>]) -> &'a Use<'a> {
    let is_added = matches!(
        plan.nodes[used.taker].kind,
        NodeKind::Share(_) | NodeKind::Split(_) | NodeKind::Hold
    );
    let next = all[used.taker]
        .iter()
        .find(|next| next.leaf.wanted.holder.is_counted())
        .or(all[used.taker].first());
    next.filter(|_| is_added)
        .map_or(used, |next| behind(plan, next, all))
}

/// A `dyn` cannot be cloned, and two boxed clones of a bound value would be two objects passing for one.
fn second_owner(plan: &Plan, uses: &[Use], used: &Use, all: &[Vec<Use>]) -> Option<Diagnostic> {
    let is_boxed_dyn = |used: &Use| {
        used.is_owning()
            && used.leaf.wanted.holder == Holder::Box
            && used.leaf.dispatch == Dispatch::Dyn
    };
    let is_rival = |other: &&Use| {
        !std::ptr::eq(*other, used)
            && other.leaf.overlaps(used.leaf)
            && !are_exclusive(plan, used, other)
    };
    let rival = uses
        .iter()
        .filter(is_rival)
        .find(|other| is_boxed_dyn(other) || plan.is_dyn(used.leaf));
    if !(plan.is_dyn(used.leaf) || (is_boxed_dyn(used) && rival.is_some())) {
        return None;
    }
    let ty = if plan.is_dyn(used.leaf) {
        plan.held(used.leaf).1
    } else {
        plan.input(used).ty.core()
    };
    let ty = if ty.head == Head::Dyn {
        ty
    } else {
        ty.args.last().map_or(ty, |element| element.core())
    };
    let name = |used: &Use| {
        let used = behind(plan, used, all);
        plan.taker(used.taker, used.input)
    };
    let headline = match rival {
        Some(rival) => format!(
            "a `Box<{ty}>` has one owner, but both {} and {} take it",
            name(used),
            name(rival)
        ),
        None => format!(
            "a `Box<{ty}>` has one owner, but {} takes it from a value that is shared",
            name(used)
        ),
    };
    Some(
        Diagnostic::new(plan.input(rival.unwrap_or(used)).spot, headline).help(format!(
            "take `Arc<{ty}>` or `&{ty}` in each place, or mark its provider `transient`"
        )),
    )
}

fn not_clone(plan: &Plan, used: &Use, obstacle: &Obstacle, all: &[Vec<Use>]) -> Diagnostic {
    let name = |used: &Use| {
        let used = behind(plan, used, all);
        plan.taker(used.taker, used.input)
    };
    let (ty, taker) = (plan.held(used.leaf).1, name(used));
    let sharer = all[used.leaf.source]
        .iter()
        .find(|other| other.leaf.wanted.holder.is_counted());
    let is_shared_here = matches!(plan.nodes[used.leaf.source].kind, NodeKind::Share(_));
    let (reason, at) = match (obstacle, sharer) {
        (Obstacle::Later(other), _) if other.is_owning() && name(other) == taker => {
            (format!("{taker} takes it by value twice"), used)
        }
        (Obstacle::Later(other), _) if other.is_owning() => (
            format!("both {taker} and {} take it by value", name(other)),
            *other,
        ),
        (Obstacle::Later(other), _) => (
            format!(
                "{taker} takes it by value while {} still has to borrow it",
                name(other)
            ),
            used,
        ),
        (Obstacle::Kept(other), _) => (
            format!(
                "{taker} takes it by value while {} keeps a borrow of it",
                name(other)
            ),
            used,
        ),
        (Obstacle::NotOwned, _) if matches!(plan.nodes[used.taker].kind, NodeKind::Closure(_)) => {
            let headline = format!(
                "`{ty}` is not `Clone`, but {taker} owns what it captures, and {} only lends it",
                plan.giver(used.leaf.source)
            );
            return Diagnostic::new(plan.input(used).spot, headline).help(format!(
                "provide `{ty}` by value or as `Arc<{ty}>`, or derive `Clone`"
            ));
        }
        (Obstacle::NotOwned, Some(other)) if is_shared_here => (
            format!("{taker} takes it by value while {} shares it", name(other)),
            used,
        ),
        (Obstacle::NotOwned, _) => (
            format!(
                "{taker} takes it by value, and {} does not give it away",
                plan.giver(used.leaf.source)
            ),
            used,
        ),
        (Obstacle::Captured, _) => (
            format!(
                "{taker} takes it by value in each call of `{}`",
                plan.label(plan.bodies[plan.nodes[used.taker].body].result)
            ),
            used,
        ),
        (Obstacle::PrivateField, _) => (
            format!("{taker} takes it by value from a struct that is still in use"),
            used,
        ),
    };
    let (bound, help) = if plan.is_const {
        ("Copy", format!("take `&{ty}`, or derive `Copy`"))
    } else if matches!(obstacle, Obstacle::Captured)
        && plan
            .called(used.taker)
            .is_some_and(|taker| taker.is_struct())
    {
        // What a factory creates cannot keep a borrow.
        ("Clone", format!("take `Arc<{ty}>`, or derive `Clone`"))
    } else {
        (
            "Clone",
            format!("take `&{ty}` or `Arc<{ty}>`, or derive `Clone`"),
        )
    };
    Diagnostic::new(
        plan.input(at).spot,
        format!("`{ty}` is not `{bound}`, but {reason}"),
    )
    .help(help)
}
