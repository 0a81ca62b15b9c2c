//! Expressions that never run, and only give a marker its type.
//!
//! They call providers with `continue` for each argument that does not matter, since that has every type.

use crate::emit::body::{Context, call, project, rehoused};
use crate::emit::pieces::{Derefs, assemble};
use crate::graph::NodeId;
use crate::model::{Holder, Layout, ListedId, Shape, Ty};
use crate::parse::Inline;
use crate::probes::{Value, Witness, WitnessTaker};
use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, quote};

/// `count` of `filler`, but for one that is given with its position.
fn all_but_one(
    count: usize,
    filler: TokenStream,
    given: Option<(usize, TokenStream)>,
) -> Vec<TokenStream> {
    let mut all = vec![filler; count];
    if let Some((at, value)) = given {
        all[at] = value;
    }
    all
}

fn dead_call(
    cx: &Context,
    id: ListedId,
    node: Option<NodeId>,
    given: Option<(usize, TokenStream)>,
) -> TokenStream {
    let listed = &cx.flow.listed[id];
    match cx.source.inline(listed) {
        Some(Inline::Value { typed, .. }) => {
            let marker = cx.private("TypeOf");
            quote!(#marker::<#typed>::new().value())
        }
        _ if listed.is_argument() => cx.source.argument_ident(id).into_token_stream(),
        _ => {
            let arguments = all_but_one(listed.provider.params.len(), quote!(continue), given);
            call(cx, listed, node, &arguments)
        }
    }
}

/// A value or a pattern of this shape, with `filler` for all but one part.
fn around(
    cx: &Context,
    shape: &Shape,
    filler: TokenStream,
    part: (usize, TokenStream),
) -> TokenStream {
    let parts = all_but_one(shape.parts.len(), filler.clone(), Some(part));
    let success = assemble(shape, parts, filler);
    if shape.is_fallible {
        return cx.apply("Ok", &success);
    }
    success
}

/// A marker for the value's type or, if it [`Value::is_bare`] and `as_itself` is set, the value.
pub fn type_of(cx: &Context, value: &Value, as_itself: bool) -> TokenStream {
    let mut call = dead_call(cx, value.listed, value.instance, None);
    if value.shape.is_async {
        call = cx.apply("output_of", &call);
    }
    let part = Ident::new("__part", Span::mixed_site());
    let marker_for = |whole: TokenStream| {
        if as_itself {
            return whole;
        }
        let place = project(&whole, &value.path, Span::mixed_site()).unwrap_or(whole);
        let derefs = Derefs(value.ty().form().derefs());
        let Some(inner) = value.inside_option else {
            return quote!(__type_of(&#derefs #place));
        };
        let (some, inner) = (cx.private("Some"), Derefs(inner.derefs()));
        quote!(match &#derefs #place { #some(#part) => __type_of(&#inner *#part), _ => continue })
    };
    if !value.shape.is_fallible && value.shape.layout == Layout::Single {
        return marker_for(match value.path[..] {
            [] => call,
            _ => quote!((#call)),
        });
    }
    let pattern = around(cx, &value.shape, quote!(_), (value.part, quote!(#part)));
    let marker = marker_for(quote!(#part));
    quote!(match #call { #pattern => #marker, _ => continue })
}

/// A statement that makes `marker` stand for the type that the witness takes.
pub fn witness(cx: &Context, witness: &Witness, marker: &Ident) -> TokenStream {
    let given = (witness.input, mould(cx, &witness.ty, witness.depth, marker));
    let result = match witness.taker {
        WitnessTaker::Result(id) => &cx.flow.nodes[id],
        WitnessTaker::Provider(listed, node) => {
            let call = dead_call(cx, listed, node, Some(given));
            return quote!(let _ = #call;);
        }
    };
    let value = around(cx, &result.shape, quote!(continue), given);
    let Some(closure) = cx.flow.bodies[result.body].closure else {
        return quote!(return #value;);
    };
    let signature = cx.locals.for_node("type", closure);
    quote!(let _ = #signature.output().is(#value);)
}

/// A value of type `ty`, with the marker's type `depth` levels inside.
fn mould(cx: &Context, ty: &Ty, depth: usize, marker: &Ident) -> TokenStream {
    let (form, core) = ty.peel();
    let owned = match (depth, form.holder) {
        (0, Holder::Plain) if !form.is_owned() => return quote!(#marker.borrowed()),
        (0, Holder::Plain) => quote!(#marker.value()),
        (0, Holder::Box) => quote!(#marker.boxed()),
        (0, Holder::Rc) => quote!(#marker.rc()),
        (0, Holder::Arc) => quote!(#marker.arc()),
        (_, holder) => {
            let held = &core.args[usize::from(core.is_map())];
            let (inner, vec) = (mould(cx, held, depth - 1, marker), cx.private("vec"));
            let value = match core.name() {
                "Option" => cx.apply("Some", &inner),
                _ if core.is_map() => cx.apply("map_holding", &inner),
                _ => quote!(#vec![#inner]),
            };
            rehoused(cx, &value, Holder::Plain, holder)
        }
    };
    match form.borrow {
        None => owned,
        Some(_) if form.is_mut() => quote!(&mut #owned),
        Some(_) => quote!(&#owned),
    }
}
