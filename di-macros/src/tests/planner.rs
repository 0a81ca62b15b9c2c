//! The plans of generated programs, held against the model and against the rules of ownership.

use super::{
    driver::Driver,
    for_programs,
    program::{Program, Provider, Style, Supply},
    same,
};
use crate::graph::{Access, NodeId, NodeKind, Plan};
use std::collections::{BTreeMap, BTreeSet};

type Check = fn(&Program, &Plan) -> Result<(), String>;

fn plan_of(program: &Program) -> Result<Plan, String> {
    let source = program.source();
    Driver::plan(&source).map_err(|errors| format!("refused: {}\n{source}", errors[0].text()))
}

fn for_plans(checks: &[Check]) {
    for_programs(|program, _| {
        let plan = plan_of(&program)?;
        let outcome = checks.iter().try_for_each(|check| check(&program, &plan));
        outcome.map_err(|fault| format!("{fault}\n{}", program.source()))
    });
}

#[test]
fn plans_build_what_the_model_does_in_an_order_that_works() {
    for_plans(&[
        is_wired_as_the_model,
        builds_once_per_scope,
        respects_needs,
        uses_nothing_after_a_move,
    ]);
}

#[test]
fn no_clone_could_be_saved() {
    for_plans(&[saves_every_clone]);
}

#[test]
fn listing_order_matters_only_among_effects_values_decorators_and_contributors() {
    let steps = |program: &Program| {
        let plan = plan_of(program)?;
        let step = |node: NodeId| {
            let mut accesses = Vec::new();
            plan.each_use(node, &mut |used| {
                accesses.push(std::mem::discriminant(&used.leaf.access))
            });
            Some((key_of_node(&plan, node)?, accesses))
        };
        Ok::<_, String>(plan.in_order().filter_map(step).collect::<Vec<_>>())
    };
    for_programs(|program, dice| {
        let mut relisted = program.clone();
        relisted.relist(dice, true);
        let outcome = same("steps", steps(&relisted)?, steps(&program)?);
        outcome.map_err(|fault| format!("{fault}\n{}\n{}", program.source(), relisted.source()))
    });
}

/// What the model and the plan both know a provider by: its name if it has one, or else its type.
fn key(provider: &Provider) -> String {
    match provider.style {
        Style::Function | Style::Method => provider.name.clone(),
        _ => provider.types[0].clone(),
    }
}

fn key_of_node(plan: &Plan, node: NodeId) -> Option<String> {
    let name = plan
        .called(node)
        .and_then(|provider| provider.name.rsplit("::").next());
    match (&plan.nodes[node].kind, name) {
        (_, Some(name)) if name.starts_with('p') => Some(name.into()),
        (NodeKind::Call(_) | NodeKind::Argument(_) | NodeKind::FactoryArguments { .. }, _) => plan
            .nodes[node]
            .outputs
            .first()
            .map(|output| output.ty.to_string()),
        _ => None,
    }
}

/// The providers behind a node, looking through the steps that the planner adds.
fn givers(plan: &Plan, node: NodeId, found: &mut BTreeSet<String>) {
    let mut node = plan.origin(node);
    if let Some(key) = key_of_node(plan, node) {
        found.insert(key);
        return;
    }
    if matches!(plan.nodes[node].kind, NodeKind::Closure(_)) {
        node = plan.bodies[plan.body_of(node)].result;
    }
    plan.nodes[node].each_source(&mut |source| givers(plan, source, found));
}

fn is_wired_as_the_model(program: &Program, plan: &Plan) -> Result<(), String> {
    let calls = plan.in_order().filter(|&node| plan.called(node).is_some());
    for node in calls.chain([plan.bodies[0].result]) {
        let name = key_of_node(plan, node);
        let provider = program
            .providers
            .iter()
            .find(|provider| Some(key(provider)) == name);
        let needs = provider.map_or(&program.result, |provider| &provider.needs);
        let expected = needs.iter().map(|need| {
            let sources = program.sources(need.offer, need.form).into_iter();
            sources
                .map(|(id, _)| key(&program.providers[id]))
                .collect::<BTreeSet<_>>()
        });
        let found = plan.nodes[node].inputs.iter().map(|input| {
            let mut found = BTreeSet::new();
            input
                .supply
                .each_source(&mut |source| givers(plan, source, &mut found));
            found
        });
        same(
            &format!("inputs of {}", plan.label(node)),
            found.collect::<Vec<_>>(),
            expected.collect(),
        )?;
    }
    Ok(())
}

fn builds_once_per_scope(program: &Program, plan: &Plan) -> Result<(), String> {
    let mut bodies: BTreeMap<String, Vec<usize>> = BTreeMap::new();
    for node in plan.in_order().filter(|&node| plan.called(node).is_some()) {
        bodies
            .entry(key_of_node(plan, node).unwrap())
            .or_default()
            .push(plan.nodes[node].body);
    }
    let mut needed = program.needed().providers;
    needed.retain(|&id| {
        !matches!(
            program.providers[id].style,
            Style::Argument | Style::FactoryArgument
        )
    });
    let keys: BTreeSet<_> = needed
        .iter()
        .map(|&id| key(&program.providers[id]))
        .collect();
    same("what is built", bodies.keys().cloned().collect(), keys)?;
    for id in needed
        .into_iter()
        .filter(|&id| !program.providers[id].is_transient)
    {
        let is_own = |supply: &Supply| matches!(supply, Supply::Factory { of, .. } if matches!(program.offers[*of].supply, Supply::Output(own, _) if own == id));
        let (provider, name) = (&program.providers[id], key(&program.providers[id]));
        let scope = |&body: &usize| {
            plan.enclosing(body)
                .find(|&body| plan.bodies[body].kind.is_factory())
        };
        let scopes = bodies[&name]
            .iter()
            .map(scope)
            .collect::<BTreeSet<_>>()
            .len();
        let expected = if provider.is_per_call || program.uses(&is_own) {
            scopes
        } else {
            1
        };
        same(&format!("calls of {name}"), bodies[&name].len(), expected)?;
    }
    Ok(())
}

fn respects_needs(program: &Program, plan: &Plan) -> Result<(), String> {
    let mut done = BTreeSet::new();
    for node in plan.in_order() {
        let mut early = Vec::new();
        plan.nodes[node].each_source(&mut |source| {
            early.extend(
                (!done.contains(&source) && !plan.nodes[source].is_given()).then_some(source),
            )
        });
        same(
            &format!("what {} runs ahead of", plan.label(node)),
            early,
            Vec::new(),
        )?;
        done.insert(node);
    }
    let effects: Vec<_> = program
        .effects()
        .map(|id| key(&program.providers[id]))
        .collect();
    let ran = plan
        .in_order()
        .filter_map(|node| key_of_node(plan, node))
        .filter(|name| effects.contains(name));
    same("effects", ran.collect(), effects.clone())
}

fn uses_nothing_after_a_move(_: &Program, plan: &Plan) -> Result<(), String> {
    for uses in plan.uses(plan.in_order()) {
        for (at, mover) in uses
            .iter()
            .enumerate()
            .filter(|(_, used)| used.leaf.access == Access::Move)
        {
            for later in uses[at + 1..]
                .iter()
                .filter(|later| later.leaf.overlaps(mover.leaf))
            {
                let [ours, theirs] = [mover, later].map(|used| {
                    used.guard
                        .map_or(plan.nodes[used.taker].condition.clone(), |guard| {
                            vec![guard]
                        })
                });
                let in_other_arms = ours.iter().all(|our| {
                    theirs
                        .iter()
                        .all(|their| our.selector == their.selector && our.arm != their.arm)
                });
                if ours.is_empty() || theirs.is_empty() || !in_other_arms {
                    return Err(format!(
                        "{} uses what {} moved",
                        plan.label(later.taker),
                        plan.label(mover.taker)
                    ));
                }
            }
        }
    }
    Ok(())
}

/// A value that is owned, and only ever cloned, must have no taker that could run last without
/// breaking a need, the order of effects, or the move of another value.
fn saves_every_clone(program: &Program, plan: &Plan) -> Result<(), String> {
    if program.is_concurrent || program.uses(&|supply| matches!(supply, Supply::Match { .. })) {
        return Ok(());
    }
    let all = plan.uses(plan.in_order());
    let mut waits = vec![Vec::new(); plan.nodes.len()];
    plan.effects
        .windows(2)
        .for_each(|pair| waits[pair[1]].push(pair[0]));
    plan.bodies
        .iter()
        .for_each(|body| waits[body.result].extend(&body.steps));
    for (source, uses) in all.iter().enumerate() {
        for (at, used) in uses.iter().enumerate() {
            let earlier = uses[..at]
                .iter()
                .filter(|earlier| earlier.leaf.overlaps(used.leaf));
            let binding =
                earlier.filter(|earlier| earlier.is_mut() || used.leaf.access == Access::Move);
            waits[used.taker].extend(binding.map(|earlier| earlier.taker).chain([source]));
        }
    }
    let waits_for = |node: NodeId, other: NodeId| {
        let (mut pending, mut seen) = (vec![node], BTreeSet::new());
        while let Some(next) = pending.pop() {
            pending.extend(waits[next].iter().filter(|&&earlier| seen.insert(earlier)));
        }
        seen.contains(&other)
    };
    for (source, uses) in all.iter().enumerate() {
        let node = &plan.nodes[source];
        let is_reused = node.kind == NodeKind::Capture && plan.bodies[node.body].kind.is_factory();
        for used in uses
            .iter()
            .filter(|used| matches!(used.leaf.access, Access::Clone(_)))
        {
            let rivals = || {
                uses.iter()
                    .filter(|other| other.leaf.overlaps(used.leaf) && !std::ptr::eq(*other, used))
            };
            let is_owned =
                !is_reused && used.leaf.path.is_empty() && plan.held(used.leaf).0.is_unique();
            let is_in_the_way = rivals().any(|other| {
                let keeps = other.input == 0
                    && plan.nodes[other.taker]
                        .outputs
                        .iter()
                        .any(|output| output.ty.name() == "Keeper");
                other.leaf.access == Access::Move
                    || keeps
                    || other.taker == used.taker
                    || waits_for(other.taker, used.taker)
            });
            if is_owned && !is_in_the_way {
                return Err(format!(
                    "{} could have moved {}",
                    plan.label(used.taker),
                    plan.held(used.leaf).1
                ));
            }
        }
    }
    Ok(())
}
