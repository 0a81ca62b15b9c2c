//! Expressions that never run, and only give a marker its type.
//!
//! They call providers with `continue` for each argument that does not matter, since that has every type.

use super::{
    Emitter,
    shape::{assemble, derefs},
};
use crate::{
    code::{Code, code, word},
    graph::{ListedId, NodeId, NodeKind, Taker, Value, Witness},
    lean::LeanCollect,
    model::{Borrow, Head, Holder, Kind, Ty},
    syntax::{InjectorSyntax, Inline},
};
use proc_macro2::Span;

impl Emitter<'_> {
    /// A call that passes `given` at one position.
    fn dead_call(
        &self,
        listed: ListedId,
        node: Option<NodeId>,
        given: Option<(usize, Code)>,
    ) -> Code {
        let provider = &self.plan.listed[listed].provider;
        let mut arguments = Vec::with_capacity(provider.params.len());
        for _ in &provider.params {
            arguments.push(code!(continue));
        }
        if let Some((at, value)) = given {
            arguments[at] = value;
        }
        match self.inline(listed) {
            Some(Inline::Value { typed, .. }) => {
                let (marker, ty) = (self.private("TypeOf"), &typed.tokens);
                code!(#marker::<#ty>::new().value())
            }
            _ if provider.kind == Kind::Argument => {
                let (position, parameter) = self.source.parameters[listed];
                let function = &self.source.syntax.function.ident;
                let argument = &InjectorSyntax::argument_ident(parameter, position, function);
                code!(#argument)
            }
            _ => self.call(listed, node, arguments),
        }
    }

    /// A marker for the value's type or, if it [`Value::is_plain`] and `as_itself` is set, the value.
    pub(super) fn type_of(&self, value: &Value, as_itself: bool) -> Code {
        let mut call = self.dead_call(value.listed, value.instance, None);
        if self.plan.listed[value.listed].provider.is_async {
            call = self.apply("output_of", call);
        }
        let (marker, part) = (
            &word("__type_of", Span::call_site()),
            &word("__part", Span::mixed_site()),
        );
        let form = value
            .path
            .last()
            .map_or(&value.shape.parts[value.part], |field| &field.ty)
            .peel()
            .0;
        let of = |root: Code| {
            if as_itself {
                return root;
            }
            let (place, stars) = (
                Self::project(root, &value.path, Span::mixed_site()),
                derefs(form.derefs()),
            );
            let Some(inner) = value.inside_option else {
                return code!(#marker(&#stars #place));
            };
            let (some, inner) = (self.private("Some"), derefs(inner.derefs()));
            code!(match &#stars #place { #some(#part) => #marker(&#inner *#part), _ => continue })
        };
        if !value.shape.is_fallible && value.shape.layout == crate::model::Layout::Single {
            return of(if value.path.is_empty() {
                call
            } else {
                code!((#call))
            });
        }
        let parts = (0..value.shape.parts.len()).map(|at| {
            if at == value.part {
                code!(#part)
            } else {
                code!(_)
            }
        });
        let mut pattern = assemble(&value.shape, parts.lean_collect(), code!(_));
        if value.shape.is_fallible {
            pattern = self.apply("Ok", pattern);
        }
        let marker = of(code!(#part));
        code!(match #call { #pattern => #marker, _ => continue })
    }

    /// A statement that makes `marker` stand for the type that the witness takes.
    pub(super) fn witness(&self, witness: &Witness, marker: &Code) -> Code {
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
                            code!(continue)
                        }
                    });
                    let result = assemble(&node.shape, parts.lean_collect(), code!(continue));
                    let result = if node.shape.is_fallible {
                        self.apply("Ok", result)
                    } else {
                        result
                    };
                    let signature = self.plan.bodies[node.body]
                        .closure
                        .map(|closure| self.locals.helper("type", closure, 0));
                    return match &signature {
                        Some(signature) => code!(let _ = #signature.output().is(#result);),
                        None => code!(return #result;),
                    };
                }
            },
        };
        let call = self.dead_call(listed, node, Some((witness.input, value)));
        code!(let _ = #call;)
    }

    /// A value of type `ty`, with the marker's type `depth` levels inside.
    fn mould(&self, ty: &Ty, depth: usize, marker: &Code) -> Code {
        let (form, core) = ty.peel();
        let owned = match (depth, form.holder) {
            (0, Holder::Plain) if form.borrow.is_some() => return code!(#marker.borrowed()),
            (0, Holder::Plain) => code!(#marker.value()),
            (0, Holder::Box) => code!(#marker.boxed()),
            (0, Holder::Rc) => code!(#marker.rc()),
            (0, Holder::Arc) => code!(#marker.arc()),
            (_, holder) => {
                let is_map = core.head != Head::Slice && core.args.len() > 1;
                let (inner, vec) = (
                    self.mould(&core.args[usize::from(is_map)], depth - 1, marker),
                    self.private("vec"),
                );
                let value = match core.name() {
                    "Option" => self.apply("Some", inner),
                    _ if is_map => self.apply("map", {
                        let key = "";
                        code!([(#key, #inner)])
                    }),
                    _ => code!(#vec![#inner]),
                };
                if holder == Holder::Plain {
                    value
                } else {
                    let pointer = self.holder(holder);
                    code!(#pointer::new(#value))
                }
            }
        };
        match form.borrow {
            None => owned,
            Some(Borrow::Mut) => code!(&mut #owned),
            Some(_) => code!(&#owned),
        }
    }
}
