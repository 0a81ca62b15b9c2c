//! Fixed runs of tokens, lexed by the compiler.
//!
//! A macro is built unoptimised, so each token that it makes and sends over costs about ten times
//! what the compiler's own lexer spends on it. Tokens that need no span of the user's come from text.

use proc_macro2::{TokenStream, TokenTree};

/// Our own text as tokens, at the call site.
pub fn snippet(text: &str) -> TokenStream {
    // `proc_macro2` would first lex it itself, which is the cost to avoid.
    let tokens = if proc_macro::is_available() {
        text.parse::<proc_macro::TokenStream>().ok().map(Into::into)
    } else {
        text.parse().ok()
    };
    tokens.expect("a snippet is balanced")
}

/// The content of each of the `N` groups in `text`, for the price of one snippet.
pub fn snippets<const N: usize>(text: &str) -> [TokenStream; N] {
    let mut groups = snippet(text).into_iter();
    std::array::from_fn(|_| match groups.next() {
        Some(TokenTree::Group(group)) => group.stream(),
        _ => TokenStream::new(),
    })
}
