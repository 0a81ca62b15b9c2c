//! Makes rustc print our errors.

use crate::{
    emit::body::{Context, clone_function, clone_trait},
    errors::Diagnostic,
};
use proc_macro2::{Span, TokenStream};
use quote::quote;

/// For a trait that is not implemented just when `error` applies.
pub fn on_unimplemented(error: &Diagnostic) -> TokenStream {
    let message = error.mistake.message();
    let [message, label] = [message.problem(), message.advice()]
        .map(|text| text.replace('{', "{{").replace('}', "}}"));
    quote!(#[diagnostic::on_unimplemented(message = #message, label = #label)])
}

/// A trait for each value that is cloned, which carries our error.
pub fn clone_functions(cx: &Context) -> TokenStream {
    let each = cx.plan.ownership.clones.iter().map(|(check, error)| {
        let (message, name) = (
            on_unimplemented(error),
            clone_trait(check, Span::call_site()),
        );
        if cx.is_const {
            let (copy, function) = (
                cx.private("Copy"),
                clone_function(cx, Some(check), Span::call_site()),
            );
            return quote! {
                #message trait #name: #copy {}
                #[diagnostic::do_not_recommend] impl<T: #copy> #name for T {}
                const fn #function<T: #name>(__value: &T) -> T { *__value }
            };
        }
        let clone = cx.private("Clone");
        quote! {
            #message trait #name { fn clone(__value: &Self) -> Self; }
            #[diagnostic::do_not_recommend] impl<T: #clone> #name for T {
                #[inline(always)] fn clone(__value: &T) -> T { #clone::clone(__value) }
            }
        }
    });
    each.collect()
}
