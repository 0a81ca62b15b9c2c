//! What the plan demands of real types. rustc checks each demand, and says so in our words.

use crate::errors::{Diagnostic, Hidden, Ownership};
use crate::graph::{BodyKind, Flow, Listed, NodeId, Use};
use crate::model::{Form, Injector, Kind, ListedId, Peeled, Table, Ty, id, sorted};
use std::collections::HashMap;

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

pub struct Demands {
    pub all: Table<DemandId, Demand>,
    /// For each step whose error is converted, and each capture that may not be fit for other threads.
    pub of_node: Table<NodeId, Option<DemandId>>,
    /// The bindings that are checked where they stand, and the calls whose values rely on them.
    pub bindings: Vec<ListedId>,
    pub is_bound: Table<NodeId, bool>,
}

/// `clones` are the demands that ownership has made.
pub fn demands(injector: &Injector, flow: &Flow, clones: &Table<DemandId, Demand>) -> Demands {
    let (mut all, mut of_node) = (clones.clone(), flow.nodes.with_each(None));
    let mut by_error = HashMap::new();
    for node in flow.built() {
        if flow.called(node).is_some() && !injector.is_const && is_converted(flow, node) {
            let id = by_error.entry(error_name(flow, node));
            of_node[node] = Some(*id.or_insert_with(|| all.push(conversion(flow, node))));
        } else if let Some(demand) = capture(flow, node) {
            of_node[node] = Some(all.push(demand));
        }
    }
    let (mut bindings, mut is_bound) = (Vec::new(), flow.nodes.with_each(false));
    for used in flow.uses.values() {
        if !used.want.core.is_trait() {
            continue;
        }
        let origin = flow.origin(used.place.source);
        for id in [&used.via[..], flow.listed_id(origin).as_slice()].concat() {
            let Listed { provider, set, .. } = &flow.listed[id];
            let is_injectors_own =
                matches!(provider.kind, Kind::Bind | Kind::Choice) && set.is_none();
            if provider.checks_traits() && !flow.listed[id].is_foreign && !is_injectors_own {
                bindings.push(id);
                is_bound[origin] = true;
            }
        }
    }
    Demands {
        all,
        of_node,
        bindings: sorted(&bindings),
        is_bound,
    }
}

/// The error type of the body that a step is in, if it is spelled out.
fn target(flow: &Flow, step: NodeId) -> Option<&Ty> {
    flow.nodes[flow.body_of(step).result].shape.error.as_ref()
}

/// Whether it is surely not `di_core::Error`.
fn is_other_error(ty: &Ty) -> bool {
    let Some(path) = ty.path() else { return true };
    let module = path.qualifier.last().map_or("", String::as_str);
    matches!(&*path.name, "Box" | "String") || matches!(module, "io" | "fmt" | "anyhow")
}

/// An error that is spelled as the body's own is passed on, unless that may be a `di_core::Error`,
/// which names the provider.
fn is_converted(flow: &Flow, step: NodeId) -> bool {
    let shape = &flow.nodes[step].shape;
    let (Some(from), Some(to)) = (&shape.error, target(flow, step)) else {
        return shape.is_fallible;
    };
    let is_surely_other = is_other_error(from) && from.to_string() == to.to_string();
    !(from.is_named_like(to) && (to.name() != "Error" || is_surely_other))
}

/// The error type, or else the `Result` that hides it.
fn failure(flow: &Flow, step: NodeId) -> Ty {
    match (&flow.nodes[step].shape.error, flow.called(step)) {
        (Some(error), _) => error.clone(),
        (None, Some(it)) => Ty::leaf(it.awaited().unwrap_or(&it.output).head.clone()),
        (None, None) => Ty::unit(),
    }
}

/// The same for the steps of one body whose errors are one type, so that one `From` mends them all.
fn error_name(flow: &Flow, step: NodeId) -> impl Eq + std::hash::Hash + use<> {
    let (ty, listed) = (failure(flow, step), flow.listed_of(step));
    let is_bare = ty.path().is_some_and(|path| path.qualifier.is_empty());
    let module = match (ty.name(), listed) {
        ("Error" | "Result", Some(Listed { site, .. })) if is_bare => {
            Some((site.module.clone(), site.file.clone()))
        }
        _ => None,
    };
    let instance = ty.has_param().then_some(step);
    (flow.nodes[step].body, ty.to_string(), module, instance)
}

fn conversion(flow: &Flow, step: NodeId) -> Demand {
    let (to, listed) = (target(flow, step), flow.listed_of(step));
    let mistake = Hidden::Unconverted {
        provider: flow.label(step),
        returner: flow.body_label(step),
        may_be_ours: to.is_none_or(|to| to.name() == "Error" && !is_other_error(to)),
        is_ours: matches!(to.and_then(Ty::path), Some(path) if path.qualifier == ["di_core"]),
    };
    Demand {
        ty: failure(flow, step),
        bound: Bound::Into,
        error: mistake.at(listed.map_or(flow.nodes[step].spot, |it| it.root)),
    }
}

fn capture(flow: &Flow, node: NodeId) -> Option<Demand> {
    if !flow.nodes[node].is_capture() {
        return None;
    }
    let (body, origin) = (flow.body_of(node), flow.origin(node));
    let Peeled { form, core } = &flow.nodes[node].outputs[0];
    // A closure captures no more of a struct than the fields that it reads.
    let is_whole = |it: &&Use| it.place.source == node && (it.is_whole() || *form != Form::PLAIN);
    let is_captured_whole = body.kind == BodyKind::AsyncFactory
        || body
            .nodes()
            .iter()
            .any(|&step| flow.uses_of(step).iter().any(is_whole));
    if core.is_plain() || flow.nodes[origin].is_handle() || !is_captured_whole {
        return None;
    }
    let mistake = Ownership::NotForThreads {
        ty: core.clone(),
        giver: flow.giver(origin),
        closure: flow.body_label(node),
        is_factory: body.kind.is_factory(),
    };
    Some(Demand {
        ty: core.clone(),
        bound: match body.kind {
            BodyKind::Lazy => Bound::Send,
            _ => Bound::SendAndSync,
        },
        error: mistake.at(flow.nodes[body.closure?].spot),
    })
}
