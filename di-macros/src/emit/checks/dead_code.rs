//! Expressions that never run, and only give a marker its type.
//!
//! They call providers with `continue` for each argument that does not matter, since that has every type.

use crate::{
    emit::{
        body::{Context, call, project},
        pieces::{Derefs, assemble},
    },
    graph::NodeId,
    model::{Holder, Layout, ListedId, Shape, Ty},
    parse::Inline,
    probes::{Value, Witness, WitnessTaker},
};
use proc_macro2::{Ident, Span, TokenStream};
use quote::quote;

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
        _ if listed.is_argument() => {
            quote::ToTokens::into_token_stream(cx.source.argument_ident(id))
        }
        _ => call(
            cx,
            listed,
            node,
            &all_but_one(listed.provider.params.len(), quote!(continue), given),
        ),
    }
}

/// A value or a pattern of this shape, with `filler` for all but one part.
fn around(
    cx: &Context,
    shape: &Shape,
    filler: TokenStream,
    part: (usize, TokenStream),
) -> TokenStream {
    let success = assemble(
        shape,
        all_but_one(shape.parts.len(), filler.clone(), Some(part)),
        filler,
    );
    if shape.is_fallible {
        cx.apply("Ok", success)
    } else {
        success
    }
}

/// A marker for the value's type or, if it [`Value::is_bare`] and `as_itself` is set, the value.
pub fn type_of(cx: &Context, value: &Value, as_itself: bool) -> TokenStream {
    let call = dead_call(cx, value.listed, value.instance, None);
    let call = if value.shape.is_async {
        cx.apply("output_of", call)
    } else {
        call
    };
    let part = Ident::new("__part", Span::mixed_site());
    let marker_for = |whole: TokenStream| {
        if as_itself {
            return whole;
        }
        let (place, derefs) = (
            project(whole, &value.path, Span::mixed_site()),
            Derefs(value.ty().form().derefs()),
        );
        let Some(inner) = value.inside_option else {
            return quote!(__type_of(&#derefs #place));
        };
        let (some, inner) = (cx.private("Some"), Derefs(inner.derefs()));
        quote!(match &#derefs #place { #some(#part) => __type_of(&#inner *#part), _ => continue })
    };
    if !value.shape.is_fallible && value.shape.layout == Layout::Single {
        return marker_for(if value.path.is_empty() {
            call
        } else {
            quote!((#call))
        });
    }
    let (pattern, marker) = (
        around(cx, &value.shape, quote!(_), (value.part, quote!(#part))),
        marker_for(quote!(#part)),
    );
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
    match cx.flow.bodies[result.body]
        .closure
        .map(|closure| cx.locals.for_node("type", closure))
    {
        Some(signature) => quote!(let _ = #signature.output().is(#value);),
        None => quote!(return #value;),
    }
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
            let (inner, vec) = (
                mould(
                    cx,
                    &core.args[usize::from(core.is_map())],
                    depth - 1,
                    marker,
                ),
                cx.private("vec"),
            );
            let value = match core.name() {
                "Option" => cx.apply("Some", inner),
                _ if core.is_map() => cx.apply("map_holding", inner),
                _ => quote!(#vec![#inner]),
            };
            if holder == Holder::Plain {
                value
            } else {
                cx.new_pointer(holder, value)
            }
        }
    };
    match form.borrow {
        None => owned,
        Some(_) if form.is_mut() => quote!(&mut #owned),
        Some(_) => quote!(&#owned),
    }
}
