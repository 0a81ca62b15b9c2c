//! Turns errors into `compile_error!`s. The only file that uses `proc-macro-error2`.

use super::mistake::Diagnostic;
use proc_macro2::{Ident, Span, TokenStream};
use quote::{TokenStreamExt, quote};

/// One braced `compile_error!` per error, valid among items and among statements.
pub fn report(errors: &[Diagnostic]) -> TokenStream {
    #[cfg(feature = "proc-macro-error")]
    if !errors.is_empty() && proc_macro::is_available() {
        return through_proc_macro_error(errors).into();
    }
    errors.iter().map(through_syn).collect()
}

/// The errors as an expression of any type, so that a function's signature causes no further one.
pub fn report_as_value(errors: &[Diagnostic]) -> TokenStream {
    let Some((last, earlier)) = errors.split_last() else {
        return quote!(::core::unreachable!());
    };
    // In parentheses, rust-analyzer too takes the last one for an expression.
    let (earlier, last) = (report(earlier), report(std::slice::from_ref(last)));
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
        let range = SpanRange {
            first: spot.first,
            last: spot.last,
        };
        proc_macro_error2::Diagnostic::spanned_range(
            range,
            Level::Error,
            mistake.message().to_string(),
        )
        .emit();
    }
    proc_macro::TokenStream::new()
}

fn through_syn(Diagnostic { spot, mistake }: &Diagnostic) -> TokenStream {
    let at = |span: Span| {
        syn::Error::new(span, mistake.message())
            .into_compile_error()
            .into_iter()
    };
    // The path comes from the first token's error and the message from the last one's, so that the
    // call spans the whole spot.
    let mut tokens = TokenStream::new();
    tokens.append(Ident::new("compile_error", spot.first));
    tokens.extend(at(spot.last).skip_while(|token| token.to_string() != "!"));
    tokens
}
