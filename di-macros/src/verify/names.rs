//! Values that reach a taker by accident: by a plain type, or by a pin that was meant for another.

use super::needs::{Need, written_needs};
use crate::errors::{Diagnostic, Doubt, Giver, words};
use crate::graph::{Flow, NodeId, NodeKind, Pin, Pinned, Use};
use crate::model::{Kind, ListedId, Role, Sharing, Ty, filtered};
use crate::resolve::{CandidateId, Graph};

/// A need of a plain type, with a name and no pin.
#[derive(Clone, Copy)]
struct PlainNeed<'a> {
    need: Need<'a>,
    name: &'a str,
    used: &'a Use,
}

pub fn doubts(graph: &Graph) -> Vec<Diagnostic> {
    let (flow, mut doubts) = (&graph.flow, Vec::new());
    let (written, mut of_arguments) = (written_needs(flow), flow.nodes.with_each(Vec::new()));
    for need in plain_needs(flow, &written) {
        let source = need.used.place.source;
        if !need.used.is_whole() {
            doubts.extend(plain_field(flow, need));
        } else if flow.nodes[source].is_given() {
            of_arguments[source].push(need);
        }
    }
    for source in flow.nodes.ids() {
        for output in 0..flow.nodes[source].outputs.len() {
            let needs = filtered(&of_arguments[source], &|need| {
                need.used.place.output == output
            });
            let of_request = needs.iter().find_map(|&need| plain_request(graph, need));
            doubts.extend(of_request.or_else(|| plain_argument(flow, &needs)));
        }
    }
    untaken_factory_arguments(flow, &mut doubts);
    for id in flow.listed.ids() {
        doubts.extend(nested_pin(flow, id, &written));
    }
    doubts
}

fn plain_needs<'a>(flow: &'a Flow, written: &[Need<'a>]) -> Vec<PlainNeed<'a>> {
    let mut needs = Vec::new();
    let is_alias = |&id: &ListedId| flow.listed[id].provider.kind == Kind::Alias;
    for &need in written {
        if need.input().ty.core().is_plain()
            && let Some(listed) = flow.listed_of(need.node)
            && listed.provider.is_callable()
        {
            let param = &listed.provider.params[need.at];
            let (name, is_by_type) = (
                &*param.name,
                param.role == Role::Need && listed.pin_of(&param.name).is_none(),
            );
            let is_named = !words(name).is_empty() && !param.is_positional();
            if !is_by_type || !is_named || param.is_aliased || !param.ty.core().is_plain() {
                continue;
            }
            for used in need.origins() {
                if !used.via.iter().any(is_alias) {
                    needs.push(PlainNeed { need, name, used });
                }
            }
        }
    }
    needs
}

/// `url` and `database_url` count as one name.
fn are_one_name(one: &str, other: &str) -> bool {
    let (one, other) = (words(one), words(other));
    one.ends_with(&other) || other.ends_with(&one)
}

fn plain_field(flow: &Flow, plain: PlainNeed) -> Option<Diagnostic> {
    let PlainNeed { need, name, used } = plain;
    let field = &used.place.path.last()?.name;
    let has_fields = |&&id: &&ListedId| flow.listed[id].provider.provides_fields();
    let owner = flow.listed[*used.via.iter().find(has_fields)?]
        .provider
        .output
        .core();
    if are_one_name(field, name) || field.parse::<usize>().is_ok() {
        return None;
    }
    let giver = Giver {
        label: owner.to_string(),
        field: Some(field.clone()),
        ..Giver::default()
    };
    let doubt = Doubt::PlainField {
        ty: flow.held(&used.place).1.clone(),
        giver,
        taker: need.taker(),
        source: format!("{owner}.{field}"),
    };
    Some(doubt.at(need.input().spot))
}

fn plain_argument(flow: &Flow, needs: &[PlainNeed]) -> Option<Diagnostic> {
    // If any two names are unlike, then one is unlike the longest.
    let mut longest = needs.first()?;
    for need in needs {
        if words(need.name).len() >= words(longest.name).len() {
            longest = need;
        }
    }
    let mut pair = [
        needs
            .iter()
            .find(|it| !are_one_name(it.name, longest.name))?,
        longest,
    ];
    let source = longest.used.place.source;
    let name = flow.listed_of(source).map(|listed| listed.label.clone());
    let giver = match &name {
        Some(name) => {
            // The warning is for the one that is not called like the argument.
            if are_one_name(name, pair[0].name) && !are_one_name(name, pair[1].name) {
                pair.swap(0, 1);
            }
            flow.giver(source).to_string()
        }
        None => format!("the argument of `{}`", flow.label(source)),
    };
    let doubt = Doubt::PlainArgument {
        ty: flow.held(&longest.used.place).1.clone(),
        giver,
        takers: [pair[0].need.taker(), pair[1].need.taker()],
        source: name,
    };
    Some(doubt.at(pair[0].need.input().spot))
}

/// A factory's plain argument is meant for what the factory creates, and for what is `scoped`.
fn plain_request(graph: &Graph, PlainNeed { need, used, .. }: PlainNeed) -> Option<Diagnostic> {
    let (flow, offers) = (&graph.flow, &graph.offers);
    let (body, ty) = (flow.body_of(used.place.source), flow.held(&used.place).1);
    let factory = flow.nodes[body.closure?].outputs[0].core.clone();
    let provider = flow.called(need.node)?;
    let is_root = |used: &Use| used.place.source == need.node;
    let mut is_meant = provider.options.sharing == Sharing::Scoped
        || (provider.is_decorator() && flow.uses_of(body.result).iter().any(|it| is_root(it)));
    for at in 0..flow.nodes[body.result].inputs.len() {
        is_meant |= Need::new(flow, body.result, at).gets(&is_root);
    }
    let owned = |ty: &Ty| offers.types.id(ty.owner().as_ref().unwrap_or(ty));
    let could_serve = |&&id: &&CandidateId| {
        owned(offers.ty(id)) == owned(ty) && Some(offers.owner(id)) != flow.listed_id(need.node)
    };
    let other = (!is_meant).then(|| offers.filed.iter().find(could_serve))??;
    let doubt = Doubt::PlainRequest {
        ty: ty.clone(),
        factory,
        taker: need.taker(),
        other: offers.giver(*other),
    };
    Some(doubt.at(need.input().spot))
}

fn untaken_factory_arguments(flow: &Flow, doubts: &mut Vec<Diagnostic>) {
    let mut by_source = None;
    for body in flow.bodies.values() {
        let (Some(closure), true) = (body.closure, body.kind.is_factory()) else {
            continue;
        };
        let by_source = by_source.get_or_insert_with(|| flow.uses_by_source());
        let is_given =
            |&&id: &&NodeId| matches!(flow.nodes[id].kind, NodeKind::FactoryArguments { .. });
        let uses = match body.steps.iter().find(is_given) {
            Some(&given) => flow.uses.pick(&by_source[given]),
            None => Vec::new(),
        };
        let factory = &flow.nodes[closure].outputs[0].core;
        for (at, ty) in factory.factory_arguments().0.iter().enumerate() {
            if uses.iter().all(|used| used.place.output != at) {
                let (ty, factory) = (ty.clone(), factory.clone());
                let doubt = Doubt::UntakenFactoryArgument { ty, factory };
                doubts.push(doubt.at(flow.nodes[closure].spot));
            }
        }
    }
}

/// A pin on a pin's source holds for the source's one call.
fn nested_pin(flow: &Flow, id: ListedId, written: &[Need]) -> Option<Diagnostic> {
    let pins = &flow.listed[id].pins;
    let is_only_nested = |pin: &&Pin| pins.iter().all(|it| it.param != pin.param || it.is_nested);
    let pin = pins.iter().find(is_only_nested)?;
    let is_pinned = |need: &Need| {
        let pin = flow
            .listed_of(need.node)
            .and_then(|it| it.pin_of(&need.input().name));
        pin.is_some_and(|pin| pin.source == Pinned::Provider(id))
    };
    let is_in_wrapper = |node: NodeId| {
        let is_wrapper = |used: &Use| Some(used.place.source) == flow.body_of(node).closure;
        flow.nodes[node].is_result()
            && written
                .iter()
                .any(|it| is_pinned(it) && it.gets(&is_wrapper))
    };
    let is_it = |used: &Use| flow.listed_id(used.place.source) == Some(id);
    let unpinned = written
        .iter()
        .find(|it| it.gets(&is_it) && !is_pinned(it) && !is_in_wrapper(it.node))?;
    let doubt = Doubt::NestedPin {
        provider: flow.listed[id].label.clone(),
        param: pin.param.clone(),
        taker: unpinned.taker(),
    };
    Some(doubt.at(pin.spot))
}
