//! The one rule of every carrier, and the calls that it expects.

use super::compiler::refuses_shadowed_macros;
use super::names;
use super::payload::Payload;
use crate::parse::{stream_of, trees_in};
use proc_macro2::{Delimiter, Group, Span, TokenStream, TokenTree};
use quote::{ToTokens, TokenStreamExt, quote, quote_spanned};

/// A macro that turns `(next) rest` into `next! { rest payload }`.
/// `dollar` stands for `$`, which a macro that defines a macro can only be given.
pub fn definition(
    name: &dyn ToTokens,
    dollar: &dyn ToTokens,
    payload: &dyn ToTokens,
    span: Span,
) -> TokenStream {
    let own = refuses_shadowed_macros().then(|| quote_spanned!(span=> #dollar own:tt));
    quote_spanned! {span=>
        macro_rules! #name {
            (#own (#dollar(#dollar next:tt)*) #dollar(#dollar rest:tt)*) => {
                #dollar(#dollar next)*! { #dollar(#dollar rest)* #payload }
            }
        }
    }
}

pub fn dollar(span: Span) -> syn::Token![$] {
    syn::Token![$](span)
}

/// What a carrier is given first, where [`by_own_module`] may stand for it: the path by which it is called.
fn own_path(carrier: &TokenStream) -> Option<TokenStream> {
    refuses_shadowed_macros().then(|| quote!((#carrier)))
}

/// A macro that hands its input on to `carrier`.
pub fn forward(name: &dyn ToTokens, carrier: &TokenStream) -> TokenStream {
    let own = own_path(carrier);
    let skipped = own.as_ref().map(|_| quote!($own:tt));
    quote!(macro_rules! #name { (#skipped $($input:tt)*) => { #carrier! { #own $($input)* } } })
}

/// Calls each carrier, and ends in `last! { state payloads… }`.
pub fn chain(carriers: &[TokenStream], last: &TokenStream, state: &TokenStream) -> TokenStream {
    let [first, rest @ ..] = carriers else {
        return quote!(#last! { #state });
    };
    let mut input = own_path(first).unwrap_or_default();
    for carrier in rest {
        input.append(Group::new(Delimiter::Parenthesis, carrier.clone()));
        own_path(carrier).to_tokens(&mut input);
    }
    quote!(#first! { #input (#last) #state })
}

/// The carrier of a set that could not be gathered.
pub fn broken_carrier(input: TokenStream) -> TokenStream {
    let trees = trees_in(&input);
    let Some([TokenTree::Group(next), rest @ ..]) = trees.get(refuses_shadowed_macros().into()..)
    else {
        return TokenStream::new();
    };
    let (next, rest, payload) = (next.stream(), stream_of(rest), Payload::broken());
    quote!(#next! { #rest #payload })
}

/// Stands for every set's carrier where one could not shadow another, as it is then the same macro.
/// It finds the real one in the set's module, which has the same path.
pub fn by_own_module(input: TokenStream) -> TokenStream {
    let Some(TokenTree::Group(own)) = input.clone().into_iter().next() else {
        return TokenStream::new();
    };
    let (set, carrier) = (own.stream(), names::plain(names::INNER_CARRIER));
    quote!(#set::#carrier! { #input })
}
