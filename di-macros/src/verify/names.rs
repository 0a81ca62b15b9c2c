//! Values that reach a taker by accident: by a plain type, or by a pin that was meant for another.

use super::needs::{origins, written_needs};
use crate::{
    errors::{Diagnostic, Doubt, Giver},
    graph::{Flow, NodeId, NodeKind, Pinned, Use},
    model::{Kind, Role, Sharing, Ty},
    resolve::Graph,
};
use std::collections::{BTreeMap, HashSet};

/// A need of a plain type, with a name and no pin.
#[derive(Clone, Copy)]
struct PlainNeed<'a> {
    taker: NodeId,
    input: usize,
    name: &'a str,
    used: &'a Use,
}

pub fn doubts(graph: &Graph) -> Vec<Diagnostic> {
    let (flow, mut doubts) = (&graph.flow, Vec::new());
    let mut by_argument: BTreeMap<_, Vec<PlainNeed>> = BTreeMap::new();
    for need in plain_needs(flow) {
        let place = &need.used.place;
        if !place.path.is_empty() {
            doubts.extend(plain_field(flow, need));
        } else if flow.nodes[place.source].is_given() {
            by_argument.entry(place.value()).or_default().push(need);
        }
    }
    for needs in by_argument.values() {
        doubts.extend(
            needs
                .iter()
                .find_map(|&need| plain_request(graph, need))
                .or_else(|| plain_argument(flow, needs)),
        );
    }
    doubts.extend(untaken_factory_arguments(flow));
    doubts.extend(nested_pins(flow));
    doubts
}

fn plain_needs(flow: &Flow) -> Vec<PlainNeed<'_>> {
    let mut needs = Vec::new();
    for (taker, input) in written_needs(flow) {
        let Some(listed) = flow
            .listed_of(taker)
            .filter(|listed| listed.provider.is_callable())
        else {
            continue;
        };
        let param = &listed.provider.params[input];
        if param.ty.core().is_plain()
            && !param.is_aliased
            && param.role == Role::Need
            && !words(&param.name).is_empty()
            && !param.is_positional()
            && listed.pin_of(&param.name).is_none()
        {
            let is_direct = |used: &&Use| {
                used.via
                    .iter()
                    .all(|&id| flow.listed[id].provider.kind != Kind::Alias)
            };
            needs.extend(
                origins(flow, taker, input)
                    .into_iter()
                    .filter(is_direct)
                    .map(|used| PlainNeed {
                        taker,
                        input,
                        name: &param.name,
                        used,
                    }),
            );
        }
    }
    needs
}

fn words(name: &str) -> Vec<&str> {
    name.split('_').filter(|word| !word.is_empty()).collect()
}

/// `url` and `database_url` count as one name.
fn are_one_name(one: &str, other: &str) -> bool {
    let (one, other) = (words(one), words(other));
    one.ends_with(&other) || other.ends_with(&one)
}

impl PlainNeed<'_> {
    fn doubt(self, flow: &Flow, doubt: Doubt) -> Diagnostic {
        doubt.at(flow.nodes[self.taker].inputs[self.input].spot)
    }

    fn ty(self, flow: &Flow) -> Ty {
        flow.held(&self.used.place).1.clone()
    }
}

fn plain_field(flow: &Flow, need: PlainNeed) -> Option<Diagnostic> {
    let field = &need.used.place.path.last()?.name;
    let owner = need
        .used
        .via
        .iter()
        .map(|&id| &flow.listed[id])
        .find(|listed| listed.provider.provides_fields())?;
    if are_one_name(field, need.name) || field.parse::<usize>().is_ok() {
        return None;
    }
    let owner = owner.provider.output.core();
    let giver = Giver {
        label: owner.to_string(),
        field: Some(field.clone()),
        ..Giver::default()
    };
    Some(need.doubt(
        flow,
        Doubt::PlainField {
            ty: need.ty(flow),
            giver,
            taker: flow.taker_of(need.taker, need.input),
            source: format!("{owner}.{field}"),
        },
    ))
}

fn plain_argument(flow: &Flow, needs: &[PlainNeed]) -> Option<Diagnostic> {
    let source = needs[0].used.place.source;
    let name = flow.listed_of(source).map(|listed| listed.label.clone());
    // If any two names are unlike, then one is unlike the longest.
    let longest = *needs.iter().max_by_key(|need| words(need.name).len())?;
    let mut pair = [
        *needs
            .iter()
            .find(|need| !are_one_name(need.name, longest.name))?,
        longest,
    ];
    pair.sort_by_key(|need| {
        name.as_ref()
            .is_some_and(|name| are_one_name(name, need.name))
    });
    let giver = name.as_ref().map_or_else(
        || format!("the argument of `{}`", flow.label(source)),
        |_| flow.giver(source).to_string(),
    );
    let takers = pair.map(|need| flow.taker_of(need.taker, need.input));
    Some(pair[0].doubt(
        flow,
        Doubt::PlainArgument {
            ty: pair[0].ty(flow),
            giver,
            takers,
            source: name,
        },
    ))
}

/// A factory's plain argument is meant for what the factory creates, and for what is `scoped`.
fn plain_request(Graph { flow, offers, .. }: &Graph, need: PlainNeed) -> Option<Diagnostic> {
    let source = &flow.nodes[need.used.place.source];
    let (body, ty) = (&flow.bodies[source.body], need.ty(flow));
    let factory = flow.nodes[body.closure?].outputs[0].core.clone();
    let mut created =
        (0..flow.nodes[body.result].inputs.len()).flat_map(|at| origins(flow, body.result, at));
    let provider = flow.called(need.taker)?;
    let is_root = |used: &Use| used.place.source == need.taker;
    let decorates_root = provider.is_decorator()
        && flow
            .sources(body.result)
            .iter()
            .any(|&(root, _)| root == need.taker);
    if provider.options.sharing == Sharing::Scoped || decorates_root || created.any(is_root) {
        return None;
    }
    let owned = |ty: &Ty| offers.types.id(&ty.owner().unwrap_or_else(|| ty.clone()));
    let &other = offers.filed.iter().find(|&&id| {
        owned(&offers.candidates[id].ty) == owned(&ty)
            && Some(offers.candidates[id].listed) != flow.listed_id(need.taker)
    })?;
    Some(need.doubt(
        flow,
        Doubt::PlainRequest {
            ty,
            factory,
            taker: flow.taker_of(need.taker, need.input),
            other: offers.giver(other),
        },
    ))
}

fn untaken_factory_arguments(flow: &Flow) -> Vec<Diagnostic> {
    let factories = flow
        .bodies
        .values()
        .iter()
        .filter(|body| body.kind.is_factory());
    let mut taken = None;
    let mut doubts = Vec::new();
    for body in factories {
        let Some(closure) = body.closure.map(|closure| &flow.nodes[closure]) else {
            continue;
        };
        let taken: &HashSet<_> = taken.get_or_insert_with(|| {
            flow.built_uses()
                .into_iter()
                .map(|id| flow.uses[id].place.value())
                .collect()
        });
        let (factory, given) = (
            &closure.outputs[0].core,
            body.steps
                .iter()
                .find(|&&step| matches!(flow.nodes[step].kind, NodeKind::FactoryArguments { .. })),
        );
        let untaken = factory
            .factory_arguments()
            .0
            .into_iter()
            .enumerate()
            .filter(|&(at, _)| given.is_none_or(|&given| !taken.contains(&(given, at))));
        doubts.extend(untaken.map(|(_, ty)| {
            Doubt::UntakenFactoryArgument {
                ty,
                factory: factory.clone(),
            }
            .at(closure.spot)
        }));
    }
    doubts
}

/// A pin on a pin's source holds for the source's one call.
fn nested_pins(flow: &Flow) -> Vec<Diagnostic> {
    let mut doubts = Vec::new();
    for (id, listed) in flow.listed.iter() {
        let is_only_nested = |param: &String| {
            listed
                .pins
                .iter()
                .all(|pin| pin.param != *param || pin.is_nested)
        };
        let Some(pin) = listed.pins.iter().find(|pin| is_only_nested(&pin.param)) else {
            continue;
        };
        let is_pinned = |node: NodeId, input: usize| {
            let pin = flow
                .listed_of(node)
                .and_then(|taker| taker.pin_of(&flow.nodes[node].inputs[input].name));
            pin.is_some_and(|pin| pin.source == Pinned::Provider(id))
        };
        let gets_it = |node, input| {
            origins(flow, node, input)
                .iter()
                .any(|used| flow.listed_id(used.place.source) == Some(id))
        };
        let is_in_wrapper = |node: NodeId| {
            flow.nodes[node].is_result()
                && !flow.nodes[node].body.is_injector()
                && written_needs(flow).any(|(taker, input)| {
                    is_pinned(taker, input)
                        && origins(flow, taker, input).iter().any(|used| {
                            Some(used.place.source) == flow.bodies[flow.nodes[node].body].closure
                        })
                })
        };
        let unpinned = written_needs(flow).find(|&(node, input)| {
            gets_it(node, input) && !is_pinned(node, input) && !is_in_wrapper(node)
        });
        doubts.extend(unpinned.map(|(node, input)| {
            Doubt::NestedPin {
                provider: listed.label.clone(),
                param: pin.param.clone(),
                taker: flow.taker_of(node, input),
            }
            .at(pin.spot)
        }));
    }
    doubts
}
