//! A lean `quote!`, for the tokens that are made once for each provider.
//!
//! Cargo builds a macro without optimisation. There, each interpolation in `quote!` is several calls
//! into the compiler, and each token passes through the layers of `proc_macro2`. [`Code`] is a plain
//! list of the compiler's own tokens, which crosses over once for each pair of brackets.

use crate::lean::LeanCollect;
use proc_macro2::{Span, TokenStream};
use quote::ToTokens;

// The compiler's types work only inside a macro call.
#[cfg(not(test))]
pub use proc_macro::{self as native};
#[cfg(test)]
pub use proc_macro2::{self as native};

use native::{Delimiter, Group, Ident, Literal, Punct, Spacing, TokenTree};

/// Like `quote!`, or `quote_spanned!` after `span=>`, without repetitions. `#piece` moves a [`Piece`].
macro_rules! code {
    ($span:ident=> $($tokens:tt)*) => {{
        let mut code = $crate::code::Code::new();
        $crate::code::append!(code, $span=> $($tokens)*);
        code
    }};
    ($($tokens:tt)*) => {{
        let mut code = $crate::code::Code::new();
        $crate::code::append!(code, $($tokens)*);
        code
    }};
}

/// Adds to a [`Code`] what [`code!`] would make.
macro_rules! append {
    ($code:ident, $span:ident=> $($tokens:tt)*) => {{
        let _span = $crate::code::native_span($span);
        $crate::code::append!(@ $code _span $($tokens)*);
    }};
    ($code:ident, $($tokens:tt)*) => {{
        let _span = $crate::code::native::Span::call_site();
        $crate::code::append!(@ $code _span $($tokens)*);
    }};
    (@ $code:ident $span:ident) => {};
    (@ $code:ident $span:ident # $piece:ident $($rest:tt)*) => {
        $code.add($piece);
        $crate::code::append!(@ $code $span $($rest)*);
    };
    (@ $code:ident $span:ident $word:ident $($rest:tt)*) => {
        $code.word(stringify!($word), $span);
        $crate::code::append!(@ $code $span $($rest)*);
    };
    (@ $code:ident $span:ident ($($inside:tt)*) $($rest:tt)*) => {
        $crate::code::append!(@[group] $code $span Parenthesis ($($inside)*) $($rest)*);
    };
    (@ $code:ident $span:ident [$($inside:tt)*] $($rest:tt)*) => {
        $crate::code::append!(@[group] $code $span Bracket ($($inside)*) $($rest)*);
    };
    (@ $code:ident $span:ident {$($inside:tt)*} $($rest:tt)*) => {
        $crate::code::append!(@[group] $code $span Brace ($($inside)*) $($rest)*);
    };
    (@[group] $code:ident $span:ident $delimiter:ident ($($inside:tt)*) $($rest:tt)*) => {
        #[allow(unused_mut)]
        let mut inside = $crate::code::Code::new();
        $crate::code::append!(@ inside $span $($inside)*);
        $code.group($crate::code::native::Delimiter::$delimiter, inside, $span);
        $crate::code::append!(@ $code $span $($rest)*);
    };
    (@ $code:ident $span:ident $operator:tt $($rest:tt)*) => {
        $code.operator(stringify!($operator), $span);
        $crate::code::append!(@ $code $span $($rest)*);
    };
}

pub(crate) use append;
pub(crate) use code;

pub fn native_span(span: Span) -> native::Span {
    #[cfg(not(test))]
    let span = span.unwrap();
    span
}

fn native_stream(stream: TokenStream) -> native::TokenStream {
    #[cfg(not(test))]
    let stream = stream.into();
    stream
}

pub fn library_span(span: native::Span) -> Span {
    #[cfg(not(test))]
    let span = span.into();
    span
}

pub fn library_stream(stream: native::TokenStream) -> TokenStream {
    #[cfg(not(test))]
    let stream = stream.into();
    stream
}

pub fn word(text: &str, span: Span) -> Ident {
    Ident::new(text, native_span(span))
}

#[derive(Clone, Default)]
pub struct Code(Vec<TokenTree>);

impl Code {
    pub fn new() -> Self {
        Self(Vec::new())
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Each of `items`, with commas between them.
    pub fn list(items: Vec<Self>, span: Span) -> Self {
        let (mut list, span) = (Self::new(), native_span(span));
        for item in items {
            if !list.is_empty() {
                list.operator(",", span);
            }
            item.add_to(&mut list);
        }
        list
    }

    pub fn of(tokens: &dyn ToTokens) -> Self {
        tokens.to_token_stream().into()
    }

    pub fn ident(ident: &proc_macro2::Ident) -> Ident {
        Self::spelled(&ident.to_string(), native_span(ident.span()))
    }

    /// The identifier that is written as `text`, which may be raw.
    pub fn spelled(text: &str, span: native::Span) -> Ident {
        match text.as_bytes() {
            [b'r', b'#', ..] => Ident::new_raw(&text[2..], span),
            _ => Ident::new(text, span),
        }
    }

    /// With `span` on each of its outermost tokens.
    pub fn respanned(mut self, span: Span) -> Self {
        for tree in &mut self.0 {
            tree.set_span(native_span(span));
        }
        self
    }

    pub fn add(&mut self, piece: impl Piece) {
        piece.add_to(self);
    }

    pub fn word(&mut self, word: &str, span: native::Span) {
        self.0.push(TokenTree::Ident(Ident::new(word, span)));
    }

    /// An operator of one or two characters, `_` or a label.
    pub fn operator(&mut self, operator: &str, span: native::Span) {
        let last = match *operator.as_bytes() {
            [b'_'] => return self.word("_", span),
            [b'\'', ..] => {
                self.punct(b'\'', Spacing::Joint, span);
                return self.word(&operator[1..], span);
            }
            [only] => only,
            [first, second] => {
                self.punct(first, Spacing::Joint, span);
                second
            }
            _ => unreachable!("`{operator}` is not a short operator"),
        };
        self.punct(last, Spacing::Alone, span);
    }

    pub fn punct(&mut self, punct: u8, spacing: Spacing, span: native::Span) {
        let mut punct = Punct::new(punct as char, spacing);
        punct.set_span(span);
        self.0.push(TokenTree::Punct(punct));
    }

    pub fn group(&mut self, delimiter: Delimiter, inside: Self, span: native::Span) {
        let mut group = Group::new(delimiter, inside.into_native());
        group.set_span(span);
        self.0.push(TokenTree::Group(group));
    }

    pub fn into_native(self) -> native::TokenStream {
        if self.is_empty() {
            native::TokenStream::new()
        } else {
            native::TokenStream::from_iter(self.0)
        }
    }

    /// `stream`, and then this.
    pub fn after(self, stream: TokenStream) -> TokenStream {
        let mut stream = native_stream(stream);
        stream.extend(self.0);
        library_stream(stream)
    }

    pub fn into_stream(self) -> TokenStream {
        library_stream(self.into_native())
    }
}

/// The outermost tokens of a stream.
pub fn trees(stream: TokenStream) -> native::token_stream::IntoIter {
    native_stream(stream).into_iter()
}

impl From<TokenStream> for Code {
    fn from(stream: TokenStream) -> Self {
        Self(trees(stream).lean_collect())
    }
}

impl std::fmt::Display for Code {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        self.clone().into_native().fmt(f)
    }
}

impl ToTokens for Code {
    fn to_tokens(&self, stream: &mut TokenStream) {
        stream.extend([self.clone().into_stream()]);
    }
}

/// What can be interpolated.
pub trait Piece {
    fn add_to(self, code: &mut Code);
}

impl Piece for Code {
    fn add_to(mut self, code: &mut Code) {
        if code.0.capacity() == 0 {
            *code = self;
        } else {
            code.0.append(&mut self.0);
        }
    }
}

impl Piece for &Code {
    fn add_to(self, code: &mut Code) {
        code.0.extend_from_slice(&self.0);
    }
}

impl Piece for TokenTree {
    fn add_to(self, code: &mut Code) {
        code.0.push(self);
    }
}

impl Piece for Ident {
    fn add_to(self, code: &mut Code) {
        code.0.push(TokenTree::Ident(self));
    }
}

impl Piece for &Ident {
    fn add_to(self, code: &mut Code) {
        self.clone().add_to(code);
    }
}

#[cfg(not(test))]
impl Piece for &proc_macro2::Ident {
    fn add_to(self, code: &mut Code) {
        Code::ident(self).add_to(code);
    }
}

impl Piece for usize {
    fn add_to(self, code: &mut Code) {
        TokenTree::Literal(Literal::usize_unsuffixed(self)).add_to(code);
    }
}

impl Piece for &str {
    fn add_to(self, code: &mut Code) {
        code.0.push(TokenTree::Literal(Literal::string(self)));
    }
}

impl Piece for TokenStream {
    fn add_to(self, code: &mut Code) {
        Code::from(self).add_to(code);
    }
}

impl<P: Piece> Piece for Option<P> {
    fn add_to(self, code: &mut Code) {
        if let Some(piece) = self {
            piece.add_to(code);
        }
    }
}
