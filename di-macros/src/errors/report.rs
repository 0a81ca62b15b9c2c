//! Turns errors into `compile_error!`s. The only file that uses `proc-macro-error2`.

use super::mistake::Diagnostic;
use proc_macro2::{Ident, Literal, Span, TokenStream};
use quote::{ToTokens, quote, quote_spanned};

/// One braced `compile_error!` per error, valid among items and among statements.
pub fn report(errors: &[Diagnostic]) -> TokenStream {
    #[cfg(feature = "proc-macro-error")]
    if !errors.is_empty() && proc_macro::is_available() {
        return through_proc_macro_error(errors).into();
    }
    let mut tokens = TokenStream::new();
    for error in errors {
        tokens.extend(compile_error(error));
    }
    tokens
}

impl ToTokens for Diagnostic {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        tokens.extend(report(std::slice::from_ref(self)));
    }
}

/// The errors as an expression of any type, so that a function's signature causes no further one.
pub fn report_as_value(errors: &[Diagnostic]) -> TokenStream {
    let Some((last, earlier)) = errors.split_last() else {
        return quote!(::core::unreachable!());
    };
    // In parentheses, rust-analyzer too takes the last one for an expression.
    let earlier = report(earlier);
    quote!({ #earlier; #[allow(unused_parens)] (#last) })
}

/// A statement that makes rustc print a warning. Stable Rust has none for macros but this one.
pub fn warn(Diagnostic { spot, mistake }: &Diagnostic) -> TokenStream {
    let (note, name) = (
        mistake.message().to_string(),
        Ident::new("doubtful_wiring", spot.first),
    );
    let mut defined = name.clone();
    defined.set_span(Span::call_site());
    quote!({ #[deprecated(note = #note)] fn #defined() {} let _ = #name; })
}

/// The library discards a macro's output once it has an error, so it wraps only this part of ours.
#[cfg(feature = "proc-macro-error")]
#[proc_macro_error2::proc_macro_error(allow_not_macro, assert_unwind_safe)]
fn through_proc_macro_error(errors: &[Diagnostic]) -> proc_macro::TokenStream {
    use proc_macro_error2::{DiagnosticExt, Level, SpanRange};

    for Diagnostic { spot, mistake } in errors {
        let (first, last) = (spot.first, spot.last);
        let (range, text) = (SpanRange { first, last }, mistake.message().to_string());
        proc_macro_error2::Diagnostic::spanned_range(range, Level::Error, text).emit();
    }
    proc_macro::TokenStream::new()
}

fn compile_error(Diagnostic { spot, mistake }: &Diagnostic) -> TokenStream {
    // The name has the first token's span and the rest the last one's, so that the call spans the whole spot.
    let name = Ident::new("compile_error", spot.first);
    let mut message = Literal::string(&mistake.message().to_string());
    message.set_span(spot.last);
    quote_spanned!(spot.last=> #name! { #message })
}
