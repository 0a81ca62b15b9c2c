//! The one rule of every carrier.

use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, quote_spanned};

/// A macro that turns `(next) rest` into `next! { rest payload }`.
/// `dollar` stands for `$`, which a macro that defines a macro can only be given.
pub fn definition(
    name: &dyn ToTokens,
    dollar: &dyn ToTokens,
    payload: &dyn ToTokens,
    span: Span,
) -> TokenStream {
    quote_spanned! {span=>
        macro_rules! #name {
            ((#dollar(#dollar next:tt)*) #dollar(#dollar rest:tt)*) => {
                #dollar(#dollar next)*! { #dollar(#dollar rest)* #payload }
            }
        }
    }
}

pub fn dollar(span: Span) -> syn::Token![$] {
    syn::Token![$](span)
}
