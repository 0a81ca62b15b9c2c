//! A `Vec` or a map of contributions.

use super::access::rehoused;
use super::call::path_below;
use super::context::Context;
use super::neighbours::{associated, neighbourhood};
use crate::carry::names;
use crate::emit::pieces::commas;
use crate::graph::{Listed, Member, Neighbours, NodeId};
use crate::model::{Holder, Key, Kind, Ty};
use proc_macro2::TokenStream;
use quote::quote;

/// `inputs` has an expression for each member.
pub fn collection(
    cx: &Context,
    id: NodeId,
    members: &[Member],
    inputs: &[TokenStream],
) -> TokenStream {
    if cx.flow.nodes[id].outputs[0].core.is_map() {
        return map(cx, id, members, inputs);
    }
    let vec = cx.private("vec");
    if members.iter().all(|member| member.flattened_to.is_none()) {
        let inputs = commas(inputs);
        return quote!(#vec![#inputs]);
    }
    let (item, all) = (cx.locals.single("member"), cx.locals.single("members"));
    let mut pushes = TokenStream::new();
    for (at, input) in inputs.iter().enumerate() {
        pushes.extend(match flattened(cx, id, at, &members[at]) {
            Some(element) => {
                quote!(for #item in IntoIterator::into_iter(#input) { #all.push(#element); })
            }
            None => quote!(#all.push(#input);),
        });
    }
    let into_iterator = cx.private("IntoIterator");
    quote!({ use #into_iterator; let mut #all = #vec![]; #pushes #all })
}

fn map(cx: &Context, id: NodeId, members: &[Member], inputs: &[TokenStream]) -> TokenStream {
    let (listed, convert, mut pairs) = (&cx.flow.listed, cx.private("Into"), Vec::new());
    let is_plain = members.iter().all(|member| {
        let key = &listed[member.keyed].provider.options.key;
        member.flattened_to.is_none() && matches!(key, Some(Key::Text(_)))
    });
    for (at, member) in members.iter().enumerate() {
        let (key, input) = (key(cx, &listed[member.keyed]), &inputs[at]);
        let value = match flattened(cx, id, at, member) {
            _ if is_plain => {
                pairs.push(quote!((#key, #input)));
                continue;
            }
            Some(element) => {
                let item = cx.locals.single("member");
                quote!((#input).map(|#item| #element))
            }
            None => cx.apply("Some", input),
        };
        let label = &listed[member.giver].label;
        pairs.push(quote!((#label, #convert::into(#key), #value)));
    }
    let (function, pairs) = (if is_plain { "map" } else { "checked_map" }, commas(&pairs));
    let map = cx.apply_at(&[function], &quote!([#pairs]), cx.span(id));
    if cx.probes.typed_early.iter().all(|(typed, _)| *typed != id) {
        return map;
    }
    let marker = cx.locals.for_node("type", id);
    quote!(#marker.is(#map))
}

/// What each of the values in the input at `at` becomes, if that is flattened.
fn flattened(cx: &Context, id: NodeId, at: usize, member: &Member) -> Option<TokenStream> {
    let held = cx.flow.nodes[id].inputs[at].ty.flattened()?;
    Some(as_element(cx, held, member.flattened_to.as_ref()?))
}

/// One of the values in a flattened input, in the form of the collection's element.
fn as_element(cx: &Context, held: &Ty, element: &Ty) -> TokenStream {
    if let Some(built) = element.inside("Lazy").filter(|_| held.name() != "Lazy") {
        let value = match built.success() {
            Some(success) => cx.apply("Ok", &as_element(cx, held, success)),
            None => as_element(cx, held, built),
        };
        return cx.apply("lazy_of", &cx.new_pointer(Holder::Arc, &value));
    }
    let (item, (wanted, core)) = (cx.locals.single("member"), element.peel());
    let value = rehoused(cx, &item, held.form().holder, wanted.holder);
    if core.is_dyn() {
        return quote!(#value as _);
    }
    value
}

fn key(cx: &Context, listed: &Listed) -> Option<TokenStream> {
    let (key, kind) = (listed.provider.options.key.as_ref()?, listed.provider.kind);
    let hidden = names::key(listed.provider.id);
    let name = match key {
        Key::Text(text) => return Some(quote!(#text)),
        Key::Path(_) if key.is_of_type() && kind != Kind::Function => {
            return associated(cx, listed, &hidden);
        }
        Key::Path(_) if key.is_of_type() => None,
        Key::Path(segments) => {
            let name = names::plain(segments.last()?);
            Some(quote!(::#name))
        }
    };
    let entry = cx.source.entry_path(listed)?;
    let below = |route| {
        let set = path_below(cx, listed, entry, route);
        Some(quote!(#set::))
    };
    let is_wrapped = |route: &[String]| route.last().is_some_and(|last| names::is_wrapper(last));
    let module = match (&listed.callee.route[..], &listed.neighbours) {
        ([route @ .., _], _) if kind == Kind::Function && !is_wrapped(route) => below(route),
        (_, Some(Neighbours::Below(route))) => below(route),
        ([], _) | (_, Some(Neighbours::Beside)) if entry.parent.is_empty() => None,
        _ => neighbourhood(cx, listed).map(|place| place.module),
    };
    Some(quote!(#module #hidden #name))
}
