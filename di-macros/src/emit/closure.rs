//! Factories and lazy values: their captures, around a body of their own.

use super::{Emitter, at, shape::tuple};
use crate::graph::{BodyKind, NodeId, NodeKind};
use proc_macro2::TokenStream;
use quote::{ToTokens, format_ident, quote, quote_spanned};

impl Emitter<'_> {
    pub(super) fn closure(
        &self,
        id: NodeId,
        kind: BodyKind,
        captured: &[TokenStream],
    ) -> TokenStream {
        let inner = self.plan.body_of(id);
        let (body, statements) = (&self.plan.bodies[inner], self.body(inner));
        let arguments = body
            .steps
            .iter()
            .find_map(|&step| match self.plan.nodes[step].kind {
                NodeKind::FactoryArguments { is_tuple } => {
                    let locals: Vec<TokenStream> = (0..self.plan.nodes[step].outputs.len())
                        .map(|at| self.locals.value(step, at).to_token_stream())
                        .collect();
                    Some(if is_tuple {
                        tuple(&locals)
                    } else {
                        locals.into_iter().collect()
                    })
                }
                _ => None,
            });
        let (arguments, locals) = (
            arguments.unwrap_or(quote!(_)),
            body.captures
                .iter()
                .map(|&capture| self.locals.value(capture, 0)),
        );
        let span = at(self.span(id));
        let (captures, closure) = match kind {
            // Each call's future must own what it reads, so the captures go behind one `Arc`.
            BodyKind::AsyncFactory if !captured.is_empty() => {
                let (all, arc) = (self.locals.single("captured"), self.private("Arc"));
                (
                    quote!(let #all = #arc::new((#(#captured,)*));),
                    quote_spanned!(span=> move |#arguments| { let #all = #all.clone(); async move { #statements } }),
                )
            }
            BodyKind::AsyncFactory => (
                TokenStream::new(),
                quote_spanned!(span=> move |#arguments| async move { #statements }),
            ),
            _ => {
                let arguments = kind.is_factory().then_some(arguments);
                // All at once: one capture may be cloned out of a local that another shadows.
                let (locals, values) = (
                    tuple(&locals.map(ToTokens::to_token_stream).collect::<Vec<_>>()),
                    tuple(captured),
                );
                let captures = if captured.is_empty() {
                    TokenStream::new()
                } else {
                    quote!(let #locals = #values;)
                };
                (
                    captures,
                    quote_spanned!(span=> move |#arguments| { #statements }),
                )
            }
        };
        if self.is_for_reading {
            let kind = format_ident!("{}", format!("{kind:?}"));
            return quote!({ #captures #kind::new(#closure) });
        }
        let signature = self.locals.helper("type", id, 0);
        quote_spanned!(span=> { #captures #signature.build(#closure) })
    }
}
