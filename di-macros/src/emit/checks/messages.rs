//! Makes rustc print our errors.

use crate::emit::body::{Context, copy_function};
use crate::errors::{Diagnostic, REAL_TARGET, REAL_TYPE};
use crate::plan::Bound;
use proc_macro2::{Span, TokenStream};
use quote::quote;

/// For a trait that is not implemented just when `error` applies.
pub fn on_unimplemented(error: &Diagnostic) -> TokenStream {
    let message = error.mistake.message();
    let (message, label) = (escaped(message.problem()), escaped(message.advice()));
    quote!(#[diagnostic::on_unimplemented(message = #message, label = #label)])
}

/// rustc reads the text as a format string.
fn escaped(mut text: String) -> String {
    if text.as_bytes().contains(&b'{') || text.as_bytes().contains(&b'}') {
        text = text.replace('{', "{{").replace('}', "}}");
        for real in &[REAL_TYPE, REAL_TARGET] {
            text = text.replace(&*format!("{{{real}}}"), real);
        }
    }
    text
}

/// A trait for each demand, which carries our error.
pub fn demand_traits(cx: &Context) -> TokenStream {
    let [clone, copy, send, sync, from] =
        ["Clone", "Copy", "Send", "Sync", "From"].map(|name| cx.private(name));
    let (quiet, mut traits) = (quote!(#[diagnostic::do_not_recommend]), TokenStream::new());
    for id in cx.plan.demands.all.ids() {
        let (demand, name) = (&cx.plan.demands.all[id], cx.demand(id, Span::call_site()));
        let message = on_unimplemented(&demand.error);
        traits.extend(match demand.bound {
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
        });
    }
    traits
}
