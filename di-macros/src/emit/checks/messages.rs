//! Makes rustc print our errors.

use crate::{
    emit::body::{Context, copy_function},
    errors::{Diagnostic, REAL_TARGET, REAL_TYPE},
    plan::Bound,
};
use proc_macro2::{Span, TokenStream};
use quote::quote;

/// For a trait that is not implemented just when `error` applies.
pub fn on_unimplemented(error: &Diagnostic) -> TokenStream {
    let message = error.mistake.message();
    let [message, label] = [message.problem(), message.advice()].map(|text| {
        if !text.as_bytes().contains(&b'{') && !text.as_bytes().contains(&b'}') {
            return text;
        }
        let escaped = text.replace('{', "{{").replace('}', "}}");
        [REAL_TYPE, REAL_TARGET].iter().fold(escaped, |text, real| {
            text.replace(&format!("{{{real}}}"), real)
        })
    });
    quote!(#[diagnostic::on_unimplemented(message = #message, label = #label)])
}

/// A trait for each demand, which carries our error.
pub fn demand_traits(cx: &Context) -> TokenStream {
    let [clone, copy, send, sync, from] =
        ["Clone", "Copy", "Send", "Sync", "From"].map(|name| cx.private(name));
    let each = cx.plan.demands.all.iter().map(|(id, demand)| {
        let (message, name) = (
            on_unimplemented(&demand.error),
            cx.demand(id, Span::call_site()),
        );
        let quiet = quote!(#[diagnostic::do_not_recommend]);
        match demand.bound {
            Bound::Clone => quote! {
                #message trait #name { fn clone(__value: &Self) -> Self; }
                #quiet impl<__T: #clone> #name for __T {
                    #[inline(always)]
                    fn clone(__value: &Self) -> Self { #clone::clone(__value) }
                }
            },
            Bound::Copy => {
                let function = copy_function(cx, id, Span::call_site());
                quote! {
                    #message trait #name: #copy {}
                    #quiet impl<__T: #copy> #name for __T {}
                    const fn #function<T: #name>(__value: &T) -> T { *__value }
                }
            }
            Bound::Send | Bound::SendAndSync => {
                let sync = (demand.bound == Bound::SendAndSync).then_some(&sync);
                quote! {
                    #message trait #name { #[inline(always)] fn check(&self) {} }
                    #quiet impl<__T: #send + #sync> #name for __T {}
                }
            }
            Bound::Into => quote! {
                #message trait #name<Target> { fn convert(self) -> Target; }
                #quiet impl<__T, __U: #from<__T>> #name<__U> for __T {
                    #[inline(always)]
                    fn convert(self) -> __U { #from::from(self) }
                }
            },
        }
    });
    each.collect()
}
