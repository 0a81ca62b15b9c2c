//! The call of a provider.

use super::{context::Context, locals::name_for};
use crate::{
    carry::names,
    emit::{
        items::turbofish,
        pieces::{at, member, respanned},
    },
    graph::{Listed, NodeId},
    model::{Filling, Head, Id, Kind, Param},
    parse::{EntryPath, Inline},
};
use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, quote, quote_spanned};

/// The function that a closure in the injector's own list becomes.
pub fn closure_name(listed: &Listed) -> Ident {
    let name = listed
        .provider
        .plain_shape()
        .parts
        .first()
        .map_or("effect".into(), |part| name_for(part.core()));
    names::plain(&format!(
        "make_{name}_{}",
        listed
            .callee
            .written
            .map_or(0, |written| written.index() + 1)
    ))
}

/// The provider's path from the injector.
pub fn path(cx: &Context, listed: &Listed) -> TokenStream {
    let Some(entry) = cx.source.entry_path(listed) else {
        let (name, generics) = (
            closure_name(listed),
            turbofish(&cx.source.syntax.function.signature.generics),
        );
        return quote!(#name #generics);
    };
    path_below(cx, listed, entry, &listed.callee.route)
}

/// The injector's entry for the provider, and then `route`.
pub fn path_below(
    cx: &Context,
    listed: &Listed,
    entry: &EntryPath,
    route: &[String],
) -> TokenStream {
    let (parent, span) = (&entry.parent, entry.ident.span());
    let mut first = listed
        .callee
        .beside
        .map_or_else(|| entry.ident.clone(), names::set_beside_module);
    // An argument may have its provider's name; with our hygiene, only the item is in sight.
    if parent.is_empty() && cx.source.argument(&entry.name).is_some() {
        first.set_span(at(span));
    }
    // With our hygiene, `unused_qualifications` does not take the path for the user's.
    let route = route.iter().map(|segment| names::ident(segment, at(span)));
    quote_spanned!(span=> #parent #first #(::#route)*)
}

/// The function that builds the provider's value.
pub fn function(cx: &Context, listed: &Listed) -> TokenStream {
    let path = path(cx, listed);
    if listed.provider.kind != Kind::Constructor {
        return path;
    }
    let constructor = Ident::new(names::CONSTRUCTOR, listed.root.last);
    quote!(#path::#constructor)
}

pub fn call(
    cx: &Context,
    listed: &Listed,
    node: Option<NodeId>,
    arguments: &[TokenStream],
) -> TokenStream {
    let (provider, span) = (&listed.provider, at(listed.root.last));
    let inline = cx.source.inline(listed);
    // A set carries its literals.
    let literal = || {
        provider.is_literal().then(|| {
            provider
                .name
                .parse::<TokenStream>()
                .ok()
                .map(|literal| respanned(literal, listed.entry.last))
        })?
    };
    if let Some(expression) = inline
        .and_then(Inline::expression)
        .cloned()
        .or_else(literal)
    {
        let seen = provider.params.iter().map(|param| {
            cx.source
                .argument(&param.name)
                .map(|argument| &argument.binding)
        });
        let value = cx.locals.single("value");
        let (ty, expression) = match inline {
            Some(Inline::Value { typed, .. }) if !typed.ty.has_impl() => {
                (Some(quote!(: #typed)), expression)
            }
            _ if provider.options.fills == Some(Filling::Text)
                && provider.output.form().is_owned() =>
            {
                // A borrower would tell rustc only what it borrows.
                let ty = matches!(provider.output.name(), "String" | "PathBuf")
                    .then(|| cx.private(provider.output.name()))
                    .map(|ty| quote!(: #ty));
                (ty, cx.apply_at(&["From", "from"], expression, span))
            }
            _ => (None, expression),
        };
        return quote!({ #(let #seen = #arguments;)* let #value #ty = #expression; #value });
    }
    let function = match node.filter(|node| cx.instances.contains(node)) {
        Some(node) => instance(cx, listed, node),
        None => function(cx, listed),
    };
    match provider.kind {
        Kind::Value
            if provider
                .output
                .any(&|ty| ty.head == Head::Lifetime("_".into())) =>
        {
            quote_spanned!(span=> #function(&()))
        }
        Kind::Literal
            if listed.callee.is_alias
                || !provider.params.first().is_some_and(Param::is_positional) =>
        {
            let members = provider
                .params
                .iter()
                .map(|field| member(&field.name, span));
            quote_spanned!(span=> #function { #(#members: #arguments),* })
        }
        _ => quote_spanned!(span=> #function(#(#arguments),*)),
    }
}

/// The call in its span; for an async provider, the future.
pub fn traced_call(
    cx: &Context,
    listed: &Listed,
    node: NodeId,
    arguments: &[TokenStream],
) -> TokenStream {
    let call = call(cx, listed, Some(node), arguments);
    if !cx.source.is_traced || listed.provider.kind == Kind::Value {
        return call;
    }
    let (trace, label, span) = (cx.private("trace"), &listed.label, cx.locals.single("span"));
    if cx.flow.nodes[node].shape.is_async {
        quote!(#trace::instrument(#label, #call))
    } else {
        quote!(({ let #span = #trace::enter(#label); #call }))
    }
}

/// A generic provider, as the instance that the checks mean.
fn instance(cx: &Context, listed: &Listed, node: NodeId) -> TokenStream {
    let local = cx.locals.for_node("provider", node);
    if cx.flow.nodes[node].body.is_injector() && cx.plan.schedule.is_none() {
        return local.into_token_stream();
    }
    // The local's type has one lifetime for each borrow, which a closure's or a loop's cannot outlive.
    // Code that is never reached makes the types agree, and says nothing of lifetimes.
    let function = function(cx, listed);
    quote!((if true { #function } else { loop { continue; break #local; } }))
}
