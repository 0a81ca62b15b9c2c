//! The laws that a plan can show. It reads only the plan's tables, so that a fault in a helper
//! cannot hide itself.

use crate::{
    errors::{Diagnostic, Law, Unavailable},
    graph::{BodyKind, Flow, NodeId, NodeKind, Use, UseId},
    model::{Provider, Sharing, Table},
    plan::{Access, Plan},
};
use std::collections::HashSet;

type Verdict = Result<(), (Law, NodeId)>;

fn require(holds: bool, law: Law, node: NodeId) -> Verdict {
    if holds { Ok(()) } else { Err((law, node)) }
}

pub fn broken_law(plan: &Plan) -> Option<Diagnostic> {
    let (law, node) = check(plan).err()?;
    Some(
        Unavailable::BrokenLaw {
            law,
            step: plan.flow.label(node),
        }
        .at(plan.flow.nodes[node].spot),
    )
}

fn check(plan: &Plan) -> Verdict {
    let flow = &plan.flow;
    let (mut is_built, mut takers) = (
        flow.nodes.with_each(false),
        flow.nodes.with_each(Vec::new()),
    );
    let (mut steps, mut calls) = (Vec::with_capacity(flow.nodes.len()), HashSet::new());
    for (id, body) in flow.bodies.iter() {
        for &step in body.steps.iter().chain([&body.result]) {
            for &used in &flow.nodes[step].uses {
                let source = flow.uses[used].place.source;
                // A closure sees nothing but what it has captured.
                require(flow.nodes[source].body == id, Law::CallsShareNothing, step)?;
                require(
                    is_built[source] || flow.nodes[source].is_given(),
                    Law::NeedsComeFirst,
                    step,
                )?;
                takers[source].push(used);
            }
            require(
                !std::mem::replace(&mut is_built[step], true),
                Law::BuiltOnce,
                step,
            )?;
            if let NodeKind::Call(listed) = flow.nodes[step].kind
                && is_built_once(flow, step)
            {
                require(calls.insert((listed, id)), Law::BuiltOnce, step)?;
            }
            steps.push(step);
        }
    }
    effects(flow, &is_built)?;
    for step in steps {
        check_takers(plan, step, &takers[step])?;
        decorated_once(flow, step)?;
    }
    Ok(())
}

fn is_built_once(flow: &Flow, node: NodeId) -> bool {
    flow.called(node).is_some_and(|provider| {
        provider.options.sharing != Sharing::Transient
            && provider.generics.is_empty()
            && !provider.is_decorator()
    })
}

/// Each runs, and runs before the later ones unless an earlier one needs it.
fn effects(flow: &Flow, is_built: &Table<NodeId, bool>) -> Verdict {
    let (mut is_needed, mut last) = (flow.nodes.with_each(false), None);
    for &effect in &flow.effects {
        let position = flow.root().steps.iter().position(|&step| step == effect);
        require(
            is_built[effect] && position.is_some(),
            Law::EffectsRunInOrder,
            effect,
        )?;
        if !is_needed[effect]
            && !flow.nodes[effect]
                .uses
                .iter()
                .any(|&id| flow.uses[id].is_mut())
        {
            require(
                std::mem::replace(&mut last, position) < position,
                Law::EffectsRunInOrder,
                effect,
            )?;
        }
        let mut pending = vec![effect];
        while let Some(node) = pending.pop() {
            if !std::mem::replace(&mut is_needed[node], true) {
                pending.extend(flow.sources(node).into_iter().map(|(source, _)| source));
            }
        }
    }
    Ok(())
}

/// `takers` are in the order in which they run.
fn check_takers(plan: &Plan, source: NodeId, takers: &[UseId]) -> Verdict {
    let flow = &plan.flow;
    if let Some(provider) = flow.called(source) {
        require(
            !takers.is_empty() || flow.effects.contains(&source),
            Law::BuiltOnlyIfTaken,
            source,
        )?;
        // The planner's own steps, and the decorators of a tuple's halves, work for that one taker.
        let wraps_a_half = |used: &Use| {
            flow.nodes[source].outputs.len() > 1
                && flow.called(used.taker).and_then(Provider::decorated) == Some(used.input)
        };
        let mut own = takers
            .iter()
            .map(|&id| &flow.uses[id])
            .filter(|used| flow.listed_of(used.taker).is_some() && !wraps_a_half(used))
            .map(|used| used.taker);
        let is_shared = provider.options.sharing == Sharing::Transient
            && own
                .next()
                .is_some_and(|first| own.any(|other| other != first));
        require(!is_shared, Law::TransientHasOneTaker, source)?;
    }
    let is_reused = matches!(flow.nodes[source].kind, NodeKind::Capture(_))
        && flow.bodies[flow.nodes[source].body].kind != BodyKind::Lazy;
    for (at, &id) in takers.iter().enumerate() {
        let used = &flow.uses[id];
        let overlapping = |&other: &UseId| {
            Some(&flow.uses[other]).filter(|other| other.place.overlaps(&used.place))
        };
        if plan.ownership.access[id] == Access::Move {
            require(!is_reused, Law::CallsShareNothing, used.taker)?;
            require(
                takers[at + 1..]
                    .iter()
                    .filter_map(overlapping)
                    .all(|later| are_in_other_arms(plan, used, later)),
                Law::NoUseAfterMove,
                used.taker,
            )?;
        } else if used.is_mut() {
            let may_precede = |earlier: &Use| {
                earlier.is_mut()
                    || flow.listed_of(earlier.taker).is_none()
                    || flow.is_value(earlier.taker)
            };
            require(
                takers[..at].iter().filter_map(overlapping).all(may_precede),
                Law::ChangesComeFirst,
                used.taker,
            )?;
        }
    }
    Ok(())
}

fn are_in_other_arms(plan: &Plan, one: &Use, other: &Use) -> bool {
    let [ours, theirs] = [one, other].map(|used| {
        used.guard.map_or_else(
            || plan.conditions.guards[used.taker].clone(),
            |guard| vec![guard],
        )
    });
    let mut pairs = ours
        .iter()
        .flat_map(|our| theirs.iter().map(move |their| (our, their)))
        .peekable();
    pairs.peek().is_some()
        && pairs.all(|(our, their)| our.selector == their.selector && our.arm != their.arm)
}

/// Follows a decorator down to the value that it wraps.
fn decorated_once(flow: &Flow, outer: NodeId) -> Verdict {
    let beneath = |&node: &NodeId| {
        let input = flow.called(node)?.decorated()?;
        let used = flow.nodes[node]
            .uses
            .iter()
            .map(|&id| &flow.uses[id])
            .find(|used| used.input == input && used.via.is_empty())?;
        Some(flow.origin(used.place.source))
    };
    let mut chain = std::iter::successors(beneath(&outer), beneath);
    require(
        !chain.any(|inner| flow.listed_id(inner) == flow.listed_id(outer)),
        Law::DecoratedOnce,
        outer,
    )
}
