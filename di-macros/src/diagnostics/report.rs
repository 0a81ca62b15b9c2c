//! Turns errors into `compile_error!`s. The only file that uses `proc-macro-error2`.

use super::Diagnostic;
use proc_macro2::{Ident, Span, TokenStream};
use quote::TokenStreamExt;

/// One braced `compile_error!` per error, valid among items and among statements.
pub fn report(errors: &[Diagnostic]) -> TokenStream {
    #[cfg(feature = "proc-macro-error")]
    if !errors.is_empty() && proc_macro::is_available() {
        return through_proc_macro_error(errors).into();
    }
    errors.iter().map(through_syn).collect()
}

/// The library discards a macro's output once it has an error, so it wraps only this part of ours.
#[cfg(feature = "proc-macro-error")]
#[proc_macro_error2::proc_macro_error(allow_not_macro, assert_unwind_safe)]
fn through_proc_macro_error(errors: &[Diagnostic]) -> proc_macro::TokenStream {
    use proc_macro_error2::{DiagnosticExt, Level, SpanRange};

    for error in errors {
        let range = SpanRange {
            first: error.spot.first,
            last: error.spot.last,
        };
        proc_macro_error2::Diagnostic::spanned_range(range, Level::Error, error.text()).emit();
    }
    proc_macro::TokenStream::new()
}

fn through_syn(error: &Diagnostic) -> TokenStream {
    let at = |span: Span| {
        syn::Error::new(span, error.text())
            .into_compile_error()
            .into_iter()
    };
    // The path comes from the first token's error and the message from the last one's, so that the
    // call spans the whole spot.
    let mut tokens = TokenStream::new();
    tokens.append(Ident::new("compile_error", error.spot.first));
    tokens.extend(at(error.spot.last).skip_while(|token| token.to_string() != "!"));
    tokens
}
