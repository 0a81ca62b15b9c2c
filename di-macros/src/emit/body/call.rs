//! The call of a provider.

use super::context::Context;
use super::locals::name_for;
use crate::carry::names;
use crate::emit::items::turbofish;
use crate::emit::pieces::{at, commas, member, respanned};
use crate::graph::{Listed, NodeId};
use crate::model::{Filling, Id, Kind, Param};
use crate::parse::{EntryPath, Inline};
use proc_macro2::{Delimiter, Group, Ident, TokenStream};
use quote::{ToTokens, TokenStreamExt, quote, quote_spanned};

/// The function that a closure in the injector's own list becomes.
pub fn closure_name(listed: &Listed) -> Ident {
    let name = match listed.provider.plain_shape().parts.first() {
        Some(part) => name_for(part.core()),
        None => "effect".into(),
    };
    let number = listed.callee.written.map_or(0, |it| it.index() + 1);
    names::plain(&format!("make_{name}_{number}"))
}

/// The provider's path from the injector.
pub fn path(cx: &Context, listed: &Listed) -> TokenStream {
    let Some(entry) = cx.source.entry_path(listed) else {
        let name = closure_name(listed);
        let generics = turbofish(&cx.source.syntax.function.signature.generics);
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
    let mut first = match listed.callee.beside {
        Some(set) => names::set_beside_module(set),
        None => entry.ident.clone(),
    };
    // With our hygiene, `unused_qualifications` does not take the path for the user's.
    let ours = at(span);
    // An argument may have its provider's name; with our hygiene, only the item is in sight.
    if parent.is_empty() && cx.source.argument(&entry.name).is_some() {
        first.set_span(ours);
    }
    let mut path = quote!(#parent #first);
    for segment in route {
        syn::Token![::](span).to_tokens(&mut path);
        path.append(names::ident(segment, ours));
    }
    path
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
    if let Some(value) = expression(cx, listed, arguments) {
        return value;
    }
    let mut call = match node {
        Some(node) if cx.is_instance[node] => instance(cx, listed, node),
        _ => function(cx, listed),
    };
    let is_tuple =
        !listed.callee.is_alias && provider.params.first().is_some_and(Param::is_positional);
    let (delimiter, arguments) = match provider.kind {
        // A set's value is a function, whose result takes an elided lifetime from this argument.
        Kind::Value if provider.output.has_elided_lifetime() => {
            (Delimiter::Parenthesis, quote_spanned!(span=> &()))
        }
        Kind::Literal if !is_tuple => {
            let mut fields = Vec::new();
            for (at, value) in arguments.iter().enumerate() {
                let member = member(&provider.params[at].name, span);
                fields.push(quote_spanned!(span=> #member: #value));
            }
            (Delimiter::Brace, commas(&fields))
        }
        _ => (Delimiter::Parenthesis, commas(arguments)),
    };
    let mut arguments = Group::new(delimiter, arguments);
    arguments.set_span(span);
    call.append(arguments);
    call
}

/// The code of a `value` or a pin that is evaluated in the injector itself.
fn expression(cx: &Context, listed: &Listed, arguments: &[TokenStream]) -> Option<TokenStream> {
    let (provider, inline) = (&listed.provider, cx.source.inline(listed));
    let mut expression = match inline.and_then(Inline::expression) {
        Some(expression) => expression.clone(),
        // A set carries its literals.
        None if provider.is_literal() => respanned(
            &provider.name.parse::<TokenStream>().ok()?,
            listed.entry.last,
        ),
        None => return None,
    };
    let mut ty = None;
    if let Some(Inline::Value { typed, .. }) = inline
        && !typed.ty.has_impl()
    {
        ty = Some(quote!(: #typed));
    } else if provider.options.fills == Some(Filling::Text) && provider.output.form().is_owned() {
        // A borrower would tell rustc only what it borrows.
        if let name @ ("String" | "PathBuf") = provider.output.name() {
            let owner = cx.private(name);
            ty = Some(quote!(: #owner));
        }
        expression = cx.apply_at(&["From", "from"], &expression, listed.root.last);
    }
    let mut seen = TokenStream::new();
    for (at, argument) in arguments.iter().enumerate() {
        let name = &cx.source.argument(&provider.params[at].name)?.binding;
        seen.extend(quote!(let #name = #argument;));
    }
    let value = cx.locals.single("value");
    Some(quote!({ #seen let #value #ty = #expression; #value }))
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
    // The local's type has one lifetime for each borrow, which must outlive any closure, async block or
    // loop around the call. Code that is never reached makes the types agree, and says nothing of lifetimes.
    let (function, local) = (function(cx, listed), cx.locals.for_node("provider", node));
    quote!((if true { #function } else { loop { continue; break #local; } }))
}
