//! The code of entries that are written in place.

use crate::{
    emit::pieces::number,
    parse::{Arm, Closure, Parameter},
};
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
    let Closure {
        is_async,
        parameters,
        output,
        body,
    } = closure;
    let (asyncness, output) = (is_async.then(|| quote!(async)), output.iter());
    let parameters = parameters.iter().map(
        |Parameter {
             attributes,
             pattern,
             typed,
             ..
         }| quote!(#attributes #pattern: #typed),
    );
    let (generics, _, where_clause) = generics.split_for_impl();
    quote!(#asyncness fn #name #generics(#(#parameters,)* #(#seen),*) #(-> #output)* #where_clause #body)
}

/// The body of a `bind … = match`: the number of the arm that matches `value`.
pub fn choose_arm(arms: &[Arm], value: &TokenStream) -> TokenStream {
    // Each number stands where its type was written, so that rustc suggests a missing arm there.
    let arms = arms.iter().enumerate().map(
        |(
            at,
            Arm {
                pattern,
                implementation,
                ..
            },
        )| {
            let (span, mut number) = (implementation.spot.last, number(at));
            number.set_span(span);
            quote_spanned!(span=> #pattern => #number,)
        },
    );
    quote!(match #value { #(#arms)* })
}
