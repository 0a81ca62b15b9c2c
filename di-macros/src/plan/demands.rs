//! What the plan demands of real types. rustc checks each demand, and says so in our words.

use crate::{
    errors::{Diagnostic, Hidden, Ownership},
    graph::{BodyKind, Flow, NodeId, NodeKind, Use},
    model::{Form, Injector, Kind, ListedId, Table, Ty, id},
};
use std::collections::{BTreeSet, HashMap, HashSet};

id! {
    pub struct DemandId;
}

/// The error for the case that a type lacks a bound.
#[derive(Clone)]
pub struct Demand {
    pub ty: Ty,
    pub bound: Bound,
    pub error: Diagnostic,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Bound {
    Clone,
    Copy,
    Send,
    SendAndSync,
    /// It converts into the error of the body that it fails.
    Into,
}

#[derive(Default)]
pub struct Demands {
    pub all: Table<DemandId, Demand>,
    /// For each step whose error is converted, and each capture that may not be fit for other threads.
    pub of_node: HashMap<NodeId, DemandId>,
    /// The bindings that are checked where they stand, and the calls whose values rely on them.
    pub bindings: BTreeSet<ListedId>,
    pub bound: HashSet<NodeId>,
}

/// `clones` are the demands that ownership has made.
pub fn demands(injector: &Injector, flow: &Flow, clones: &Table<DemandId, Demand>) -> Demands {
    let mut demands = Demands {
        all: clones.clone(),
        ..Demands::default()
    };
    let mut by_error = HashMap::new();
    for node in flow.built() {
        if flow.called(node).is_some() && !injector.is_const && is_converted(flow, node) {
            let id = by_error
                .entry(error_name(flow, node))
                .or_insert_with(|| demands.all.push(conversion(flow, node)));
            demands.of_node.insert(node, *id);
        } else if let Some(demand) = capture(flow, node) {
            demands.of_node.insert(node, demands.all.push(demand));
        }
    }
    for used in flow
        .uses
        .values()
        .iter()
        .filter(|used| used.want.core.is_trait())
    {
        let origin = flow.origin(used.place.source);
        let is_checked = |&id: &ListedId| {
            let listed = &flow.listed[id];
            let is_injectors_own =
                matches!(listed.provider.kind, Kind::Bind | Kind::Choice) && listed.set.is_none();
            listed.provider.checks_traits() && !listed.is_foreign && !is_injectors_own
        };
        for binding in used
            .via
            .iter()
            .copied()
            .chain(flow.listed_id(origin))
            .filter(is_checked)
        {
            demands.bindings.insert(binding);
            demands.bound.insert(origin);
        }
    }
    demands
}

/// The error type of the body that a step is in, if it is spelled out.
fn target(flow: &Flow, step: NodeId) -> Option<&Ty> {
    flow.nodes[flow.bodies[flow.nodes[step].body].result]
        .shape
        .error
        .as_ref()
}

/// Whether it is surely not `di_core::Error`.
fn is_other_error(ty: &Ty) -> bool {
    ty.path().is_none_or(|path| {
        matches!(path.name.as_str(), "Box" | "String")
            || matches!(
                path.qualifier.last().map(String::as_str),
                Some("io" | "fmt" | "anyhow")
            )
    })
}

/// An error that is spelled as the body's own is passed on, unless that may be a `di_core::Error`,
/// which names the provider.
fn is_converted(flow: &Flow, step: NodeId) -> bool {
    let shape = &flow.nodes[step].shape;
    let is_passed_on = |(from, to): (&Ty, &Ty)| {
        from.is_named_like(to)
            && (to.name() != "Error"
                || (is_other_error(from) && from.to_string() == to.to_string()))
    };
    shape.is_fallible
        && !shape
            .error
            .as_ref()
            .zip(target(flow, step))
            .is_some_and(is_passed_on)
}

/// The error type, or else the `Result` that hides it.
fn failure(flow: &Flow, step: NodeId) -> Ty {
    let returned = flow
        .called(step)
        .map(|provider| Ty::leaf(provider.awaited().unwrap_or(&provider.output).head.clone()));
    flow.nodes[step]
        .shape
        .error
        .clone()
        .or(returned)
        .unwrap_or_default()
}

/// The same for the steps of one body whose errors are one type, so that one `From` mends them all.
fn error_name(flow: &Flow, step: NodeId) -> impl Eq + std::hash::Hash + use<> {
    let (ty, listed) = (failure(flow, step), flow.listed_of(step));
    let is_common = matches!(ty.name(), "Error" | "Result")
        && ty.path().is_some_and(|path| path.qualifier.is_empty());
    let module = listed
        .filter(|_| is_common)
        .map(|listed| (listed.site.module.clone(), listed.site.file.clone()));
    (
        flow.nodes[step].body,
        ty.to_string(),
        module,
        ty.has_param().then_some(step),
    )
}

fn conversion(flow: &Flow, step: NodeId) -> Demand {
    let to = target(flow, step);
    let mistake = Hidden::Unconverted {
        provider: flow.label(step),
        returner: flow.label(flow.bodies[flow.nodes[step].body].result),
        may_be_ours: to.is_none_or(|to| to.name() == "Error" && !is_other_error(to)),
        is_ours: to
            .and_then(Ty::path)
            .is_some_and(|path| path.qualifier == ["di_core"]),
    };
    let spot = flow
        .listed_of(step)
        .map_or(flow.nodes[step].spot, |listed| listed.root);
    Demand {
        ty: failure(flow, step),
        bound: Bound::Into,
        error: mistake.at(spot),
    }
}

fn capture(flow: &Flow, node: NodeId) -> Option<Demand> {
    let NodeKind::Capture(_) = flow.nodes[node].kind else {
        return None;
    };
    let (body, output, origin) = (
        &flow.bodies[flow.nodes[node].body],
        &flow.nodes[node].outputs[0],
        flow.origin(node),
    );
    // A closure captures no more of a struct than the fields that it reads.
    let is_whole = |used: &Use| {
        used.place.source == node && (used.place.path.is_empty() || output.form != Form::PLAIN)
    };
    let uses = || {
        body.steps
            .iter()
            .chain([&body.result])
            .flat_map(|&step| &flow.nodes[step].uses)
    };
    let is_captured_whole =
        body.kind == BodyKind::AsyncFactory || uses().any(|&id| is_whole(&flow.uses[id]));
    if output.core.is_plain() || flow.nodes[origin].is_handle() || !is_captured_whole {
        return None;
    }
    let closure = body.closure?;
    let mistake = Ownership::NotForThreads {
        ty: output.core.clone(),
        giver: flow.giver(origin),
        closure: flow.label(closure),
        is_factory: body.kind.is_factory(),
    };
    Some(Demand {
        ty: output.core.clone(),
        bound: if body.kind.is_factory() {
            Bound::SendAndSync
        } else {
            Bound::Send
        },
        error: mistake.at(flow.nodes[closure].spot),
    })
}
