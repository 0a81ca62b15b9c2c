//! The call of a provider.

use super::{Emitter, at, shape::member};
use crate::{
    carry::names,
    graph::{ListedId, NodeId},
    model::{Head, Kind},
    syntax::{Inline, Written},
};
use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, quote, quote_spanned};

impl Emitter<'_> {
    /// The entry's tokens, if it is written in place in the injector.
    pub(super) fn inline(&self, listed: ListedId) -> Option<&Inline> {
        let listed = &self.plan.listed[listed];
        match &self
            .source
            .list
            .written
            .get(listed.callee.written)
            .filter(|_| listed.provider.kind != Kind::Argument)?
            .0
        {
            Written::Inline(inline) => Some(inline),
            _ => None,
        }
    }

    pub(super) fn closure_name(&self, listed: ListedId) -> Ident {
        let parts = &self.plan.listed[listed].provider.shape(&|_| false).parts;
        let name = parts
            .first()
            .map_or("effect".into(), |part| super::locals::name_for(part.core()));
        if self.is_for_reading && !self.plan.listed[listed].callee.route.is_empty() {
            let verb = if self.plan.listed[listed].provider.kind == Kind::Choice {
                "choose"
            } else {
                "make"
            };
            return Ident::new(&format!("{verb}_{name}"), Span::call_site());
        }
        Ident::new(
            &format!(
                "make_{name}_{}",
                self.plan.listed[listed].callee.written + 1
            ),
            Span::call_site(),
        )
    }

    /// The provider's path from the injector.
    pub(super) fn path(&self, id: ListedId) -> TokenStream {
        let listed = &self.plan.listed[id];
        let Written::Path(entry) = &self.source.list.written[listed.callee.written].0 else {
            let (name, generics) = (
                self.closure_name(id),
                self.source.syntax.function.generics.turbofish(),
            );
            return quote!(#name #generics);
        };
        if self.is_for_reading
            && !listed.callee.route.is_empty()
            && !matches!(
                listed.provider.kind,
                Kind::Closure | Kind::Value | Kind::Choice
            )
        {
            // The path by which it was listed, in place of the one through hidden modules.
            let segments = listed
                .site
                .module
                .iter()
                .map(String::as_str)
                .chain(listed.provider.name.split("::"));
            let segments: Vec<Ident> = segments
                .filter(|segment| syn::parse_str::<Ident>(&format!("r#{segment}")).is_ok())
                .map(|segment| names::ident(segment, Span::call_site()))
                .collect();
            return quote!(#(#segments)::*);
        }
        if self.is_for_reading && !listed.callee.route.is_empty() {
            let (name, modules) = (
                self.closure_name(id),
                listed
                    .site
                    .module
                    .iter()
                    .filter_map(|module| syn::parse_str::<Ident>(module).ok()),
            );
            return quote!(#(#modules::)* #name);
        }
        let span = entry.ident.span();
        let mut first = listed
            .callee
            .beside
            .map_or_else(|| entry.ident.clone(), names::set_module);
        // An argument may have its provider's name; with our hygiene, only the item is in sight.
        if entry.parent.is_empty()
            && self
                .source
                .parameters
                .iter()
                .any(|(_, parameter)| parameter.name() == entry.name)
        {
            first.set_span(at(span));
        }
        let mut path = entry.parent.to_token_stream();
        first.to_tokens(&mut path);
        for segment in &listed.callee.route {
            let segment = names::ident(segment, span);
            path.extend(quote_spanned!(span=> ::#segment));
        }
        path
    }

    /// The function that builds the provider's value.
    pub(super) fn function(&self, id: ListedId) -> TokenStream {
        let (path, listed) = (self.path(id), &self.plan.listed[id]);
        if listed.provider.kind != Kind::Constructor {
            return path;
        }
        let constructor = Ident::new(
            if self.is_for_reading {
                "from_fields"
            } else {
                names::CONSTRUCTOR
            },
            listed.root.last,
        );
        quote!(#path::#constructor)
    }

    /// A generic provider that a check also calls is named by one local, so both mean the same instance.
    pub(super) fn call(
        &self,
        id: ListedId,
        node: Option<NodeId>,
        arguments: &[TokenStream],
    ) -> TokenStream {
        let listed = &self.plan.listed[id];
        let (provider, span) = (&listed.provider, at(listed.root.last));
        match (&provider.kind, self.inline(id)) {
            (_, Some(Inline::Value { typed, expression })) => {
                let seen = provider.params.iter().filter_map(|param| {
                    self.source
                        .parameters
                        .iter()
                        .find(|(_, parameter)| parameter.name() == param.name)
                });
                let seen = seen
                    .filter_map(|(_, parameter)| parameter.binding.as_ref())
                    .map(|(ident, _)| ident);
                let (ty, value) = (
                    (!typed.ty.has_impl()).then_some(&typed.tokens).into_iter(),
                    self.locals.single("value"),
                );
                quote!({ #(let #seen = #arguments;)* let #value #(: #ty)* = #expression; #value })
            }
            (Kind::Value, _) => {
                let path = self.path(id);
                let elided = provider
                    .output
                    .any(&|ty| ty.head == Head::Lifetime("_".into()))
                    .then(|| quote!(&()));
                quote_spanned!(span=> #path(#elided))
            }
            (Kind::Literal, _) => {
                let path = self.path(id);
                if provider
                    .params
                    .first()
                    .is_some_and(|field| field.name == "0")
                    && !listed.callee.is_alias
                {
                    return quote_spanned!(span=> #path(#(#arguments),*));
                }
                let fields = provider.params.iter().zip(arguments).map(|(field, value)| {
                    let name = member(&field.name, span);
                    if self.is_for_reading && value.to_string() == field.name {
                        quote!(#name)
                    } else {
                        quote_spanned!(span=> #name: #value)
                    }
                });
                quote_spanned!(span=> #path { #(#fields),* })
            }
            _ => {
                let instance =
                    node.filter(|node| !self.is_for_reading && self.instances.contains(node));
                let function = instance.map_or_else(
                    || self.function(id),
                    |node| self.locals.helper("provider", node, 0).into_token_stream(),
                );
                quote_spanned!(span=> #function(#(#arguments),*))
            }
        }
    }

    /// The call in its span; for an async provider, the future.
    pub(super) fn traced_call(
        &self,
        id: ListedId,
        node: NodeId,
        arguments: &[TokenStream],
    ) -> TokenStream {
        let (call, listed) = (self.call(id, Some(node), arguments), &self.plan.listed[id]);
        if !self.source.is_traced || self.is_for_reading || listed.provider.kind == Kind::Value {
            return call;
        }
        let (trace, label, span) = (
            self.private("trace"),
            &listed.label,
            self.locals.single("span"),
        );
        if listed.provider.is_async {
            quote!(#trace::instrument(#label, #call))
        } else {
            quote!(({ let #span = #trace::enter(#label); #call }))
        }
    }
}
