//! The plans of generated programs, held against the model and against the rules of ownership.

use super::driver::Driver;
use super::program::{Need, Program, Provider, Style, Supply};
use super::{for_programs, same};
use crate::graph::{BodyId, NodeId, NodeKind, Part, Use};
use crate::plan::{Access, Plan};
use std::collections::{BTreeMap, BTreeSet};

type Check = fn(&Program, &Plan) -> Result<(), String>;

fn plan_of(program: &Program) -> Result<Plan, String> {
    let source = program.source();
    Driver::plan(&source)
        .map_err(|errors| format!("refused: {}\n{source}", errors[0].mistake.message()))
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
            let uses = plan.flow.nodes[node].uses.iter();
            let accesses: Vec<_> = uses
                .map(|&id| std::mem::discriminant(&plan.ownership.access[id]))
                .collect();
            Some((key_of_node(&plan, node)?, accesses))
        };
        Ok::<_, String>(
            plan.flow
                .built()
                .into_iter()
                .filter_map(step)
                .collect::<Vec<_>>(),
        )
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
        Style::Function | Style::Method | Style::PinnedCall => provider.name.clone(),
        _ => provider.types[0].clone(),
    }
}

/// The model has no provider for a literal in a pin.
fn is_literal(plan: &Plan, node: NodeId) -> bool {
    plan.flow.is_value(node)
        && matches!(
            plan.flow.nodes[node].outputs[0].core.name(),
            "u16" | "bool" | "str" | "String"
        )
}

fn calls(plan: &Plan) -> impl Iterator<Item = NodeId> {
    let built = plan.flow.built().into_iter();
    built.filter(|&node| plan.flow.called(node).is_some() && !is_literal(plan, node))
}

fn key_of_node(plan: &Plan, node: NodeId) -> Option<String> {
    let name = plan
        .flow
        .called(node)
        .and_then(|provider| provider.name.rsplit("::").next());
    match (&plan.flow.nodes[node].kind, name) {
        _ if is_literal(plan, node) => None,
        (_, Some(name)) if name.starts_with('p') => Some(name.into()),
        (NodeKind::Call(_) | NodeKind::Argument(_) | NodeKind::FactoryArguments { .. }, _) => {
            plan.flow.nodes[node]
                .outputs
                .first()
                .map(|output| output.core.to_string())
        }
        _ => None,
    }
}

/// The providers behind a node, looking through the steps that the planner adds.
fn givers(plan: &Plan, node: NodeId, found: &mut BTreeSet<String>) {
    let mut node = plan.flow.origin(node);
    if let Some(key) = key_of_node(plan, node) {
        found.insert(key);
        return;
    }
    if let NodeKind::Closure(body) = plan.flow.nodes[node].kind {
        node = plan.flow.bodies[body].result;
    }
    plan.flow
        .sources(node)
        .into_iter()
        .for_each(|(source, _)| givers(plan, source, found));
}

/// Who serves each of the needs in the model.
fn wiring(program: &Program, needs: &[Need]) -> Vec<BTreeSet<String>> {
    let givers = |need: &Need| {
        let sources = program.sources(need.offer, need.form).into_iter();
        sources.map(|(id, _)| key(&program.providers[id])).collect()
    };
    needs.iter().map(givers).collect()
}

fn is_wired_as_the_model(program: &Program, plan: &Plan) -> Result<(), String> {
    for node in calls(plan).chain([plan.flow.root().result]) {
        let name = key_of_node(plan, node);
        let found = plan.flow.nodes[node].inputs.iter().map(|input| {
            let mut found = BTreeSet::new();
            input.supply.each(&mut |part| match part {
                Part::Selector(&selector) => givers(plan, selector, &mut found),
                Part::Take(&id) => givers(plan, plan.flow.uses[id].place.source, &mut found),
            });
            found
        });
        let found: Vec<_> = found.collect();
        // A function that is called once for each set of pins has several wirings.
        let namesakes = program
            .providers
            .iter()
            .filter(|provider| Some(key(provider)) == name);
        let mut wirings: Vec<_> = namesakes
            .map(|provider| wiring(program, &provider.needs))
            .collect();
        if name.is_none() {
            wirings.push(wiring(program, &program.result));
        }
        if !wirings.contains(&found) {
            let label = plan.flow.label(node);
            return Err(format!(
                "inputs of {label}: found {found:?}, expected one of {wirings:?}"
            ));
        }
    }
    Ok(())
}

fn builds_once_per_scope(program: &Program, plan: &Plan) -> Result<(), String> {
    let mut bodies: BTreeMap<String, Vec<BodyId>> = BTreeMap::new();
    for node in calls(plan) {
        bodies
            .entry(key_of_node(plan, node).unwrap())
            .or_default()
            .push(plan.flow.nodes[node].body);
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
        let scope = |&body: &BodyId| {
            plan.flow
                .enclosing(body)
                .into_iter()
                .find(|&body| plan.flow.bodies[body].kind.is_factory())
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
        let namesakes = program.providers.iter().filter(|other| key(other) == name);
        let expected = match provider.style {
            Style::PinnedCall => expected * namesakes.count(),
            _ => expected,
        };
        same(&format!("calls of {name}"), bodies[&name].len(), expected)?;
    }
    Ok(())
}

fn respects_needs(program: &Program, plan: &Plan) -> Result<(), String> {
    let mut done = BTreeSet::new();
    for node in plan.flow.built().into_iter() {
        let mut early = plan.flow.sources(node);
        early.retain(|&(source, _)| !done.contains(&source) && !plan.flow.nodes[source].is_given());
        same(
            &format!("what {} runs ahead of", plan.flow.label(node)),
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
        .flow
        .built()
        .into_iter()
        .filter_map(|node| key_of_node(plan, node))
        .filter(|name| effects.contains(name));
    same("effects", ran.collect(), effects.clone())
}

/// For each node, its uses in the order in which they run.
fn uses_of(plan: &Plan) -> Vec<(NodeId, Vec<(&Use, Access)>)> {
    let with_access = |ids: &Vec<_>| {
        ids.iter()
            .map(|&id| (&plan.flow.uses[id], plan.ownership.access[id]))
            .collect()
    };
    let by_source = plan.flow.uses_by_source();
    by_source
        .ids()
        .map(|source| (source, with_access(&by_source[source])))
        .collect()
}

fn uses_nothing_after_a_move(_: &Program, plan: &Plan) -> Result<(), String> {
    for (_, uses) in uses_of(plan) {
        for (at, &(mover, _)) in uses
            .iter()
            .enumerate()
            .filter(|(_, (_, access))| *access == Access::Move)
        {
            for &(later, _) in uses[at + 1..]
                .iter()
                .filter(|(later, _)| later.place.overlaps(&mover.place))
            {
                let [ours, theirs] = [mover, later].map(|used| {
                    used.guard
                        .map_or(plan.conditions.guards[used.taker].clone(), |guard| {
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
                        plan.flow.label(later.taker),
                        plan.flow.label(mover.taker)
                    ));
                }
            }
        }
    }
    Ok(())
}

/// A value that is owned, and only ever cloned, must have no taker that could run last without
/// breaking a need, the order of effects, or the move of another value. Only the last taker by value
/// counts, as the planner does not reorder those among themselves.
fn saves_every_clone(program: &Program, plan: &Plan) -> Result<(), String> {
    if program.is_concurrent || program.uses(&|supply| matches!(supply, Supply::Match { .. })) {
        return Ok(());
    }
    let all = uses_of(plan);
    let mut waits = plan.flow.nodes.with_each(Vec::new());
    plan.flow
        .effects
        .windows(2)
        .for_each(|pair| waits[pair[1]].push(pair[0]));
    plan.flow
        .bodies
        .values()
        .iter()
        .for_each(|body| waits[body.result].extend(&body.steps));
    for &(source, ref uses) in &all {
        for (at, &(used, access)) in uses.iter().enumerate() {
            let earlier = uses[..at]
                .iter()
                .map(|&(earlier, _)| earlier)
                .filter(|earlier| earlier.place.overlaps(&used.place));
            let binding = earlier.filter(|earlier| earlier.is_mut() || access == Access::Move);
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
    for &(source, ref uses) in &all {
        let node = &plan.flow.nodes[source];
        let is_reused = matches!(node.kind, NodeKind::Capture(_))
            && plan.flow.bodies[node.body].kind.is_factory();
        for (at, &(used, access)) in uses.iter().enumerate() {
            let is_later_owner =
                |(later, _): &(&Use, _)| later.is_owning() && later.place.overlaps(&used.place);
            if !matches!(access, Access::Clone(_)) || uses[at + 1..].iter().any(is_later_owner) {
                continue;
            }
            let rivals = || {
                uses.iter().filter(|(other, _)| {
                    other.place.overlaps(&used.place) && !std::ptr::eq(*other, used)
                })
            };
            let is_owned = !is_reused
                && used.place.path.is_empty()
                && !used.want.is_optional_share()
                && plan.flow.held(&used.place).0.is_unique();
            let is_in_the_way = rivals().any(|&(other, access)| {
                let keeps = other.input == 0
                    && plan.flow.nodes[other.taker]
                        .outputs
                        .iter()
                        .any(|output| output.core.name() == "Keeper");
                access == Access::Move
                    || keeps
                    || other.taker == used.taker
                    || waits_for(other.taker, used.taker)
            });
            if is_owned && !is_in_the_way {
                return Err(format!(
                    "{} could have moved {}",
                    plan.flow.label(used.taker),
                    plan.flow.held(&used.place).1
                ));
            }
        }
    }
    Ok(())
}
