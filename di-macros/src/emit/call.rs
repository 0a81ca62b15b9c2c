//! The call of a provider.

use super::{Emitter, at, shape::member};
use crate::{
    carry::names,
    code::{Code, append, code, word},
    graph::{Listed, ListedId, NodeId},
    lean::LeanCollect,
    model::{Head, Kind},
    syntax::{EntryPath, Inline, Written},
};
use proc_macro2::{Ident, Span};
use quote::quote;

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
    pub(super) fn path(&self, id: ListedId) -> Code {
        let listed = &self.plan.listed[id];
        let Written::Path(entry) = &self.source.list.written[listed.callee.written].0 else {
            let (name, generics) = (
                self.closure_name(id),
                self.source.syntax.function.generics.turbofish(),
            );
            return quote!(#name #generics).into();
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
                .filter(|segment| names::is_name(segment))
                .map(|segment| names::ident(segment, Span::call_site()))
                .lean_collect();
            return quote!(#(#segments)::*).into();
        }
        if self.is_for_reading && !listed.callee.route.is_empty() {
            let (name, modules) = (
                self.closure_name(id),
                listed
                    .site
                    .module
                    .iter()
                    .filter(|module| names::is_name(module))
                    .map(|module| names::ident(module, Span::call_site())),
            );
            return quote!(#(#modules::)* #name).into();
        }
        self.path_below(listed, entry, &listed.callee.route)
    }

    /// The injector's entry for the provider, and then `route`.
    pub(super) fn path_below(&self, listed: &Listed, entry: &EntryPath, route: &[String]) -> Code {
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
        let (parent, first) = (&entry.parent, &first);
        let mut path = code!(#parent #first);
        for segment in route {
            let segment = names::word(segment, span);
            append!(path, span=> ::#segment);
        }
        path
    }

    /// The function that builds the provider's value.
    pub(super) fn function(&self, id: ListedId) -> Code {
        let (path, listed) = (self.path(id), &self.plan.listed[id]);
        if !matches!(listed.provider.kind, Kind::Constructor) {
            return path;
        }
        let constructor = word(
            if self.is_for_reading {
                "from_fields"
            } else {
                names::CONSTRUCTOR
            },
            listed.root.last,
        );
        code!(#path::#constructor)
    }

    /// A generic provider that a check also calls is named by one local, so both mean the same instance.
    pub(super) fn call(&self, id: ListedId, node: Option<NodeId>, arguments: Vec<Code>) -> Code {
        let listed = &self.plan.listed[id];
        let (provider, span) = (&listed.provider, at(listed.root.last));
        let function = match (&provider.kind, self.inline(id)) {
            (_, Some(Inline::Value { typed, expression })) => {
                let mut block = Code::new();
                for (param, argument) in provider.params.iter().zip(arguments) {
                    let seen = self.source.argument(&param.name);
                    if let Some((seen, _)) = seen.and_then(|seen| seen.binding.as_ref()) {
                        append!(block, let #seen = #argument;);
                    }
                }
                let (ty, value) = (&typed.tokens, &self.locals.single("value"));
                let (ty, expression) = (
                    (!typed.ty.has_impl()).then(|| code!(: #ty)),
                    expression.clone(),
                );
                return code!({ #block let #value #ty = #expression; #value });
            }
            (Kind::Value, _) => {
                let path = self.path(id);
                let elided = provider
                    .output
                    .any(&|ty| ty.head == Head::Lifetime("_".into()))
                    .then(|| code!(&()));
                return code!(span=> #path(#elided));
            }
            (Kind::Literal, _)
                if listed.callee.is_alias
                    || provider
                        .params
                        .first()
                        .is_none_or(|field| field.name != "0") =>
            {
                let (path, mut fields) = (self.path(id), Vec::new());
                for (field, value) in provider.params.iter().zip(arguments) {
                    let name = member(&field.name, span);
                    fields.push(if self.is_for_reading && value.to_string() == field.name {
                        name
                    } else {
                        code!(span=> #name: #value)
                    });
                }
                let fields = Code::list(fields, span);
                return code!(span=> #path { #fields });
            }
            (Kind::Literal, _) => self.path(id),
            _ => match node {
                Some(node)
                    if !self.is_for_reading && self.instances.binary_search(&node).is_ok() =>
                {
                    let local = &self.locals.helper("provider", node, 0);
                    code!(#local)
                }
                _ => self.function(id),
            },
        };
        let arguments = Code::list(arguments, span);
        code!(span=> #function(#arguments))
    }

    /// The call in its span; for an async provider, the future.
    pub(super) fn traced_call(&self, id: ListedId, node: NodeId, arguments: Vec<Code>) -> Code {
        let (call, listed) = (self.call(id, Some(node), arguments), &self.plan.listed[id]);
        if !self.source.is_traced || self.is_for_reading || listed.provider.kind == Kind::Value {
            return call;
        }
        let (trace, label, span) = (
            self.private("trace"),
            listed.label.as_str(),
            &self.locals.single("span"),
        );
        if listed.provider.is_async {
            code!(#trace::instrument(#label, #call))
        } else {
            code!(({ let #span = #trace::enter(#label); #call }))
        }
    }
}
