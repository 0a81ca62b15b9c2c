//! The code of entries that are written in place.

use crate::emit::pieces::{commas, number};
use crate::parse::{Arm, Closure};
use proc_macro2::{Ident, TokenStream};
use quote::{quote, quote_spanned};
use syn::Generics;

/// A closure as a function, which unlike a closure can return a borrow or take an `impl Trait`.
/// `seen` are further parameters.
pub fn closure_function(
    closure: &Closure,
    name: &Ident,
    generics: &Generics,
    seen: &[TokenStream],
) -> TokenStream {
    let asyncness = closure.is_async.then(|| quote!(async));
    let output = closure.output.as_ref().map(|output| quote!(-> #output));
    let mut parameters = TokenStream::new();
    for parameter in &closure.parameters {
        let (attributes, pattern) = (&parameter.attributes, &parameter.pattern);
        let typed = &parameter.typed;
        parameters.extend(quote!(#attributes #pattern: #typed,));
    }
    let (seen, body) = (commas(seen), &closure.body);
    let (generics, _, where_clause) = generics.split_for_impl();
    quote!(#asyncness fn #name #generics(#parameters #seen) #output #where_clause #body)
}

/// The body of a `bind … = match`: the number of the arm that matches `value`.
pub fn choose_arm(arms: &[Arm], value: &TokenStream) -> TokenStream {
    let mut body = TokenStream::new();
    for (at, arm) in arms.iter().enumerate() {
        // Each number stands where its type was written, so that rustc suggests a missing arm there.
        let (pattern, span, mut number) = (&arm.pattern, arm.target.spot.last, number(at));
        number.set_span(span);
        body.extend(quote_spanned!(span=> #pattern => #number,));
    }
    quote!(match #value { #body })
}
