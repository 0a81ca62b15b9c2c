//! Expressions that never run, and only give a marker its type.
//!
//! They call providers with `continue` for each argument that does not matter, since that has every type.

use super::{
    Emitter,
    shape::{assemble, derefs},
};
use crate::{
    graph::{ListedId, NodeId, NodeKind, Taker, Value, Witness},
    model::{Borrow, Head, Holder, Kind, Ty},
    syntax::{InjectorSyntax, Inline},
};
use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, quote};

impl Emitter<'_> {
    /// A call that passes `given` at one position.
    fn dead_call(
        &self,
        listed: ListedId,
        node: Option<NodeId>,
        given: Option<(usize, TokenStream)>,
    ) -> TokenStream {
        let provider = &self.plan.listed[listed].provider;
        let mut arguments = vec![quote!(continue); provider.params.len()];
        given
            .into_iter()
            .for_each(|(at, value)| arguments[at] = value);
        match self.inline(listed) {
            Some(Inline::Value { typed, .. }) => {
                let (marker, ty) = (self.private("TypeOf"), &typed.tokens);
                quote!(#marker::<#ty>::new().value())
            }
            _ if provider.kind == Kind::Argument => {
                let (position, parameter) = self.source.parameters[listed];
                InjectorSyntax::argument_ident(
                    parameter,
                    position,
                    &self.source.syntax.function.ident,
                )
                .into_token_stream()
            }
            _ => self.call(listed, node, &arguments),
        }
    }

    pub(super) fn type_of(&self, value: &Value) -> TokenStream {
        let mut call = self.dead_call(value.listed, value.instance, None);
        if self.plan.listed[value.listed].provider.is_async {
            call = self.apply("output_of", &call);
        }
        let (marker, part) = (
            Ident::new("__TypeOf", Span::call_site()),
            Ident::new("__part", Span::mixed_site()),
        );
        let form = value
            .path
            .last()
            .map_or(&value.shape.parts[value.part], |field| &field.ty)
            .peel()
            .0;
        let of = |root: TokenStream| {
            let (place, stars) = (
                Self::project(root, &value.path, Span::mixed_site()),
                derefs(form.derefs()),
            );
            let Some(inner) = value.inside_option else {
                return quote!(#marker::of(&#stars #place));
            };
            let (some, inner) = (self.private("Some"), derefs(inner.derefs()));
            quote!(match &#stars #place { #some(#part) => #marker::of(&#inner *#part), _ => continue })
        };
        if !value.shape.is_fallible && value.shape.layout == crate::model::Layout::Single {
            return of(if value.path.is_empty() {
                call
            } else {
                quote!((#call))
            });
        }
        let parts = (0..value.shape.parts.len()).map(|at| {
            if at == value.part {
                quote!(#part)
            } else {
                quote!(_)
            }
        });
        let mut pattern = assemble(&value.shape, parts.collect(), quote!(_));
        if value.shape.is_fallible {
            pattern = self.apply("Ok", &pattern);
        }
        let marker = of(quote!(#part));
        quote!(match #call { #pattern => #marker, _ => continue })
    }

    /// A statement that makes `marker` stand for the type that the witness takes.
    pub(super) fn witness(&self, witness: &Witness, marker: &Ident) -> TokenStream {
        let value = self.mould(&witness.ty, witness.depth, marker);
        let (listed, node) = match witness.taker {
            Taker::Unbuilt(listed) => (listed, None),
            Taker::Node(id) => match self.plan.nodes[id].kind {
                NodeKind::Call(listed) => (listed, Some(id)),
                _ => {
                    let node = &self.plan.nodes[id];
                    let parts = (0..node.shape.parts.len()).map(|at| {
                        if at == witness.input {
                            value.clone()
                        } else {
                            quote!(continue)
                        }
                    });
                    let result = assemble(&node.shape, parts.collect(), quote!(continue));
                    let result = if node.shape.is_fallible {
                        self.apply("Ok", &result)
                    } else {
                        result
                    };
                    let signature = self.plan.bodies[node.body]
                        .closure
                        .map(|closure| self.locals.helper("type", closure, 0));
                    return signature.map_or(
                        quote!(return #result;),
                        |signature| quote!(let _ = #signature.output().is(#result);),
                    );
                }
            },
        };
        let call = self.dead_call(listed, node, Some((witness.input, value)));
        quote!(let _ = #call;)
    }

    /// A value of type `ty`, with the marker's type `depth` levels inside.
    fn mould(&self, ty: &Ty, depth: usize, marker: &Ident) -> TokenStream {
        let (form, core) = ty.peel();
        let owned = match (depth, form.holder) {
            (0, Holder::Plain) if form.borrow.is_some() => return quote!(#marker.borrowed()),
            (0, Holder::Plain) => quote!(#marker.value()),
            (0, Holder::Box) => quote!(#marker.boxed()),
            (0, Holder::Rc) => quote!(#marker.rc()),
            (0, Holder::Arc) => quote!(#marker.arc()),
            (_, holder) => {
                let is_map = core.head != Head::Slice && core.args.len() > 1;
                let (inner, vec) = (
                    self.mould(&core.args[usize::from(is_map)], depth - 1, marker),
                    self.private("vec"),
                );
                let value = match core.name() {
                    "Option" => self.apply("Some", &inner),
                    _ if is_map => self.apply("map", &quote!([("", #inner)])),
                    _ => quote!(#vec![#inner]),
                };
                let pointer = (holder != Holder::Plain).then(|| self.holder(holder));
                pointer.map_or(value.clone(), |pointer| quote!(#pointer::new(#value)))
            }
        };
        match form.borrow {
            None => owned,
            Some(Borrow::Mut) => quote!(&mut #owned),
            Some(_) => quote!(&#owned),
        }
    }
}
