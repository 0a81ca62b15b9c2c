//! The laws that a plan can show. It reads only the plan's tables, so that a fault in a helper
//! cannot hide itself.

use crate::errors::{Diagnostic, Law, Unavailable};
use crate::graph::{BodyKind, Flow, NodeId, NodeKind, Use, UseId};
use crate::model::{Provider, Sharing, Table};
use crate::plan::{Access, Plan};

type Verdict = Result<(), (Law, NodeId)>;

fn require(holds: bool, law: Law, node: NodeId) -> Verdict {
    if holds { Ok(()) } else { Err((law, node)) }
}

pub fn broken_law(plan: &Plan) -> Option<Diagnostic> {
    let (law, node) = check(plan).err()?;
    let mistake = Unavailable::BrokenLaw(law, plan.flow.label(node));
    Some(mistake.at(plan.flow.nodes[node].spot))
}

fn check(plan: &Plan) -> Verdict {
    let flow = &plan.flow;
    let mut is_built = flow.nodes.with_each(false);
    let mut takers = flow.nodes.with_each(Vec::new());
    let mut last_called_in = flow.listed.with_each(None);
    for id in flow.bodies.ids() {
        for step in flow.bodies[id].nodes() {
            for &used in &flow.nodes[step].uses {
                let source = flow.uses[used].place.source;
                // A closure sees nothing but what it has captured.
                require(flow.nodes[source].body == id, Law::CallsShareNothing, step)?;
                let is_there = is_built[source] || flow.nodes[source].is_given();
                require(is_there, Law::NeedsComeFirst, step)?;
                takers[source].push(used);
            }
            require(is_built.mark(step), Law::BuiltOnce, step)?;
            if let NodeKind::Call(listed) = flow.nodes[step].kind
                && is_built_once(&flow.listed[listed].provider)
            {
                let is_first = last_called_in[listed].replace(id) != Some(id);
                require(is_first, Law::BuiltOnce, step)?;
            }
        }
    }
    effects(flow, &is_built)?;
    for step in flow.built() {
        check_takers(plan, step, &takers[step])?;
        decorated_once(flow, step)?;
    }
    Ok(())
}

fn is_built_once(provider: &Provider) -> bool {
    provider.options.sharing != Sharing::Transient
        && provider.generics.is_empty()
        && !provider.is_decorator()
}

/// Each runs, and runs before the later ones unless an earlier one needs it.
fn effects(flow: &Flow, is_built: &Table<NodeId, bool>) -> Verdict {
    let (mut is_needed, mut last) = (flow.nodes.with_each(false), None);
    for &effect in &flow.effects {
        let position = flow.root().steps.iter().position(|&step| step == effect);
        let is_free = is_needed[effect] || flow.uses_of(effect).iter().any(|used| used.is_mut());
        let is_in_order = is_free || std::mem::replace(&mut last, position) < position;
        let holds = is_built[effect] && position.is_some() && is_in_order;
        require(holds, Law::EffectsRunInOrder, effect)?;
        flow.mark_with_sources(&mut is_needed, vec![effect], Flow::sources);
    }
    Ok(())
}

/// `takers` are in the order in which they run.
fn check_takers(plan: &Plan, source: NodeId, takers: &[UseId]) -> Verdict {
    let (flow, uses) = (&plan.flow, plan.flow.uses.pick(takers));
    let is_taken =
        !uses.is_empty() || flow.called(source).is_none() || flow.effects.contains(&source);
    require(is_taken, Law::BuiltOnlyIfTaken, source)?;
    if flow.has_sharing(source, Sharing::Transient) {
        require(
            has_one_taker(flow, &uses),
            Law::TransientHasOneTaker,
            source,
        )?;
    }
    let is_reused = flow.nodes[source].is_capture() && flow.body_of(source).kind != BodyKind::Lazy;
    for (at, &used) in uses.iter().enumerate() {
        let is_apart = |other: &Use| !other.place.overlaps(&used.place);
        if plan.ownership.access[takers[at]] == Access::Move {
            require(!is_reused, Law::CallsShareNothing, used.taker)?;
            for later in &uses[at + 1..] {
                let may_follow = is_apart(later) || are_in_other_arms(plan, used, later);
                require(may_follow, Law::NoUseAfterMove, used.taker)?;
            }
        } else if used.is_mut() {
            for earlier in &uses[..at] {
                let is_users =
                    flow.listed_of(earlier.taker).is_some() && !flow.is_value(earlier.taker);
                let may_precede = is_apart(earlier) || earlier.is_mut() || !is_users;
                require(may_precede, Law::ChangesComeFirst, used.taker)?;
            }
        }
    }
    Ok(())
}

/// The planner's own steps, and the decorators of a tuple's halves, work for that one taker.
fn has_one_taker(flow: &Flow, uses: &[&Use]) -> bool {
    let mut first = None;
    uses.iter().all(|used| {
        let wraps_a_half = flow.nodes[used.place.source].outputs.len() > 1
            && flow.called(used.taker).and_then(Provider::decorated) == Some(used.input);
        wraps_a_half
            || flow.listed_of(used.taker).is_none()
            || *first.get_or_insert(used.taker) == used.taker
    })
}

fn are_in_other_arms(plan: &Plan, one: &Use, other: &Use) -> bool {
    let guards = |used: &Use| match used.guard {
        Some(guard) => vec![guard],
        None => plan.conditions.guards[used.taker].clone(),
    };
    let (ours, theirs) = (guards(one), guards(other));
    let mut are_apart = !ours.is_empty() && !theirs.is_empty();
    for our in &ours {
        for their in &theirs {
            are_apart &= our.selector == their.selector && our.arm != their.arm;
        }
    }
    are_apart
}

/// Follows a decorator down to the value that it wraps.
fn decorated_once(flow: &Flow, outer: NodeId) -> Verdict {
    let mut node = outer;
    while let Some(input) = flow.called(node).and_then(Provider::decorated)
        && let Some(used) = flow
            .uses_of(node)
            .iter()
            .find(|it| it.input == input && it.via.is_empty())
    {
        node = flow.origin(used.place.source);
        let is_another = flow.listed_id(node) != flow.listed_id(outer);
        require(is_another, Law::DecoratedOnce, outer)?;
    }
    Ok(())
}
