//! A `Vec` or a map of contributions.

use super::{
    access::from_box,
    call::path_below,
    context::Context,
    neighbours::{associated, neighbourhood},
};
use crate::{
    carry::names,
    graph::{Listed, Member, Neighbours, NodeId},
    model::{Holder, Key, Kind, Ty},
};
use proc_macro2::TokenStream;
use quote::quote;

/// `inputs` has an expression for each member.
pub fn collection(
    cx: &Context,
    id: NodeId,
    members: &[Member],
    inputs: &[TokenStream],
) -> TokenStream {
    let (listed, item) = (&cx.flow.listed, cx.locals.single("member"));
    let flattened = |at: usize| {
        let held = cx.flow.nodes[id].inputs[at].ty.flattened();
        Some(as_element(cx, held?, members[at].flattened_to.as_ref()?))
    };
    let (has_flattened, is_map) = (
        members.iter().any(|member| member.flattened_to.is_some()),
        cx.flow.nodes[id].outputs[0].core.is_map(),
    );
    if !is_map && !has_flattened {
        let vec = cx.private("vec");
        return quote!(#vec![#(#inputs),*]);
    }
    if !is_map {
        let (all, vec) = (cx.locals.single("members"), cx.private("vec"));
        let pushes = inputs
            .iter()
            .enumerate()
            .map(|(at, input)| match flattened(at) {
                Some(element) => {
                    quote!(for #item in IntoIterator::into_iter(#input) { #all.push(#element); })
                }
                None => quote!(#all.push(#input);),
            });
        let into_iterator = cx.private("IntoIterator");
        return quote!({ use #into_iterator; let mut #all = #vec![]; #(#pushes)* #all });
    }
    let keys = members.iter().map(|member| key(cx, &listed[member.keyed]));
    let map = if !has_flattened
        && members.iter().all(|member| {
            matches!(
                listed[member.keyed].provider.options.key,
                Some(Key::Text(_))
            )
        }) {
        cx.apply_at(&["map"], quote!([#((#keys, #inputs)),*]), cx.span(id))
    } else {
        let (labels, convert) = (
            members.iter().map(|member| &listed[member.giver].label),
            cx.private("Into"),
        );
        let values = inputs
            .iter()
            .enumerate()
            .map(|(at, input)| match flattened(at) {
                Some(element) => quote!((#input).map(|#item| #element)),
                None => cx.apply("Some", input),
            });
        cx.apply_at(
            &["checked_map"],
            quote!([#((#labels, #convert::into(#keys), #values)),*]),
            cx.span(id),
        )
    };
    match cx
        .probes
        .typed_early
        .iter()
        .find(|(typed, _)| *typed == id)
        .map(|_| cx.locals.for_node("type", id))
    {
        Some(marker) => quote!(#marker.is(#map)),
        None => map,
    }
}

/// One of the values in a flattened input, in the form of the collection's element.
fn as_element(cx: &Context, held: &Ty, element: &Ty) -> TokenStream {
    if let Some(built) = element.inside("Lazy").filter(|_| held.name() != "Lazy") {
        let value = match built.success() {
            Some(success) => cx.apply("Ok", as_element(cx, held, success)),
            None => as_element(cx, held, built),
        };
        return cx.apply("lazy_of", cx.new_pointer(Holder::Arc, value));
    }
    let (item, (wanted, core)) = (cx.locals.single("member"), element.peel());
    let value = match (held.form().holder, wanted.holder) {
        (held, wanted) if held == wanted => quote!(#item),
        (Holder::Plain, wanted) => cx.new_pointer(wanted, &item),
        (Holder::Box, Holder::Plain) => quote!(*#item),
        (Holder::Box, wanted) => cx.apply(from_box(wanted), &item),
        _ => quote!(#item),
    };
    if core.is_dyn() {
        quote!(#value as _)
    } else {
        value
    }
}

fn key(cx: &Context, listed: &Listed) -> Option<TokenStream> {
    let (key, hidden) = (
        listed.provider.options.key.as_ref()?,
        names::key(listed.provider.id),
    );
    let segments = match key {
        Key::Text(text) => return Some(quote!(#text)),
        Key::Path(_) if key.is_of_type() && listed.provider.kind != Kind::Function => {
            return associated(cx, listed, &hidden);
        }
        Key::Path(segments) => segments,
    };
    let entry = cx.source.entry_path(listed)?;
    let below = |route| {
        let set = path_below(cx, listed, entry, route);
        Some(quote!(#set::))
    };
    let module = match (listed.callee.route.split_last(), &listed.neighbours) {
        (Some((_, route)), _)
            if listed.provider.kind == Kind::Function
                && route.last().is_none_or(|last| !names::is_wrapper(last)) =>
        {
            below(route)
        }
        (_, Some(Neighbours::Below(route))) => below(route),
        (None, _) | (_, Some(Neighbours::Beside)) if entry.parent.is_empty() => None,
        _ => neighbourhood(cx, listed).map(|place| place.module),
    };
    let name = segments
        .last()
        .filter(|_| !key.is_of_type())
        .map(|name| names::plain(name))
        .into_iter();
    Some(quote!(#module #hidden #(::#name)*))
}
