//! What our parsers add to syn's `ParseStream`: they fail with a mistake, which points at a token.

use crate::errors::{Diagnostic, Expected, Fallible, Syntax, Usage};
use crate::model::Spot;
use proc_macro2::{Delimiter, Group, Ident, Spacing, Span, TokenStream, TokenTree};
use quote::{ToTokens, TokenStreamExt};
use syn::LitInt;
use syn::buffer::Cursor;
use syn::ext::IdentExt;
use syn::parse::{Parse, ParseBuffer, ParseStream, Parser};
use syn::token::{Paren, Token};

/// Runs `parse` on `tokens`, of which it may leave some unread.
pub fn parse_all<T>(
    tokens: TokenStream,
    parse: impl FnOnce(ParseStream) -> Fallible<T>,
) -> Fallible<T> {
    let (mut parse, mut parsed) = (Some(parse), None);
    let outcome = run(tokens, &mut |input| {
        parsed = parse.take().map(|parse| parse(input))
    });
    let parsed = parsed.expect("syn calls its parser")?;
    outcome?;
    Ok(parsed)
}

fn run(tokens: TokenStream, parse: &mut dyn FnMut(ParseStream)) -> syn::Result<()> {
    let parser = |input: ParseStream| {
        parse(input);
        skip_rest(input)
    };
    parser.parse2(tokens)
}

/// The same for what `group` holds. An early end is then reported at its closing bracket.
pub fn within<T>(group: &Group, parse: impl FnOnce(ParseStream) -> Fallible<T>) -> Fallible<T> {
    let mut outer = Group::new(Delimiter::Parenthesis, group.stream());
    outer.set_span(group.span_close());
    parse_all(outer.into_token_stream(), |input| {
        let (_, content) = parenthesized(input)?;
        let parsed = parse(&content);
        skip_rest(&content)?;
        parsed
    })
}

/// syn's macro of this name can stand only in a function that fails with syn's error.
pub fn parenthesized<'a>(input: ParseStream<'a>) -> syn::Result<(Paren, ParseBuffer<'a>)> {
    let content;
    Ok((syn::parenthesized!(content in input), content))
}

/// Brackets for `tokens`, so that an early end is reported at the last of them, or else at `span`.
pub fn enclosed(tokens: TokenStream, span: Span) -> Group {
    let end = trees_in(&tokens).last().map_or(span, TokenTree::span);
    let mut group = Group::new(Delimiter::Parenthesis, tokens);
    group.set_span(end);
    group
}

/// The outermost trees.
pub fn trees_in(tokens: &dyn ToTokens) -> Vec<TokenTree> {
    tokens.to_token_stream().into_iter().collect()
}

pub fn stream_of(trees: &[TokenTree]) -> TokenStream {
    let mut tokens = TokenStream::new();
    tokens.append_all(trees);
    tokens
}

fn skip_rest(input: ParseStream) -> syn::Result<()> {
    if !input.is_empty() {
        input.parse::<TokenStream>()?;
    }
    Ok(())
}

/// Moves `input` on to `end`.
pub fn advance_to(input: ParseStream, end: Cursor) {
    while input.cursor() < end && input.parse::<TokenTree>().is_ok() {}
}

/// Takes the next token if it is a `T`.
pub fn skip<T: Token + Parse>(input: ParseStream) -> bool {
    matches!(input.parse::<Option<T>>(), Ok(Some(_)))
}

/// Takes the next token if it is such a group, without reading what it holds.
pub fn take_group(input: ParseStream, delimiter: Delimiter) -> Option<Group> {
    let (inside, span, _) = input.cursor().group(delimiter)?;
    match input.parse().ok()? {
        TokenTree::Group(group) if group.delimiter() == delimiter => Some(group),
        // It is inside a `macro_rules!` fragment.
        _ => {
            let mut group = Group::new(delimiter, inside.token_stream());
            group.set_span(span.join());
            Some(group)
        }
    }
}

/// An identifier's text, without any `r#`.
pub fn name_of(ident: &Ident) -> String {
    let text = ident.to_string();
    match text.as_bytes() {
        [b'r', b'#', ..] => text[2..].to_owned(),
        _ => text,
    }
}

/// The next identifier as written, keywords too; empty for any other token.
pub fn next_word(cursor: Cursor) -> String {
    match cursor.ident() {
        Some((ident, _)) => ident.to_string(),
        None => String::new(),
    }
}

pub fn next_punct(cursor: Cursor) -> Option<char> {
    cursor.punct().map(|(punct, _)| punct.as_char())
}

/// A field's or a parameter's name, or a position.
pub fn take_member(input: ParseStream) -> Option<String> {
    if input.peek(LitInt) {
        return Some(input.parse::<LitInt>().ok()?.base10_digits().into());
    }
    Ident::parse_any(input).ok().map(|ident| name_of(&ident))
}

/// The span of the next token, also if a `macro_rules!` fragment holds it.
pub fn next_span(cursor: Cursor) -> Span {
    match cursor.group(Delimiter::None) {
        Some((inside, ..)) if !inside.eof() => next_span(inside),
        _ if cursor.eof() => cursor.prev_span(),
        _ => cursor.span(),
    }
}

/// The tokens from `start` up to `end`.
pub fn spot_between(start: Cursor, end: Cursor) -> Spot {
    match &trees_between(start, end)[..] {
        [_, .., last] => Spot::between(next_span(start), last.span()),
        _ => next_span(start).into(),
    }
}

pub fn spot_of(tokens: &dyn ToTokens) -> Spot {
    match &trees_in(tokens)[..] {
        [] => Span::call_site().into(),
        [only] => only.span().into(),
        [first, .., last] => Spot::between(first.span(), last.span()),
    }
}

pub fn trees_between(mut start: Cursor, end: Cursor) -> Vec<TokenTree> {
    let mut trees = Vec::new();
    while start < end
        && let Some((tree, next)) = start.token_tree()
    {
        trees.push(tree);
        start = next;
    }
    trees
}

/// Looks ahead for the first of `ends` outside angle brackets, where the tokens may not parse.
pub fn find_outside_angles<'a>(mut cursor: Cursor<'a>, ends: &[char]) -> Cursor<'a> {
    let (mut depth, mut may_start_arrow) = (0_usize, false);
    while let Some((tree, next)) = cursor.token_tree() {
        let is_arrow_head = std::mem::take(&mut may_start_arrow);
        if let TokenTree::Punct(punct) = tree {
            match punct.as_char() {
                end if depth == 0 && ends.contains(&end) => break,
                '<' => depth += 1,
                '>' if !is_arrow_head => depth = depth.saturating_sub(1),
                '-' | '=' => may_start_arrow = punct.spacing() == Spacing::Joint,
                _ => {}
            }
        }
        cursor = next;
    }
    cursor
}

/// The mistake for what comes next, where something else should.
pub fn unexpected(
    input: ParseStream,
    expected: Expected,
    usage: impl Into<Option<Usage>>,
) -> Diagnostic {
    Syntax::Unexpected(expected, described(input.cursor()), usage.into())
        .at(next_span(input.cursor()))
}

fn described(next: Cursor) -> Option<String> {
    Some(match next.token_tree()?.0 {
        TokenTree::Group(group) => match group.delimiter() {
            Delimiter::Brace => "{ … }".into(),
            Delimiter::Bracket => "[…]".into(),
            Delimiter::Parenthesis => "(…)".into(),
            Delimiter::None => spelled(&group),
        },
        other => other.to_string(),
    })
}

/// Ends one element of a list.
pub fn comma_or_end(input: ParseStream, usage: Option<Usage>) -> Fallible<()> {
    if input.is_empty() || skip::<syn::Token![,]>(input) {
        return Ok(());
    }
    Err(unexpected(input, Expected::Comma, usage))
}

/// Runs `parse` on each element of a list in brackets.
pub fn for_each_in(
    list: &Group,
    usage: Option<Usage>,
    parse: &mut dyn FnMut(ParseStream) -> Fallible<()>,
) -> Fallible<()> {
    within(list, |input| {
        while !input.is_empty() {
            parse(input)?;
            comma_or_end(input, usage.clone())?;
        }
        Ok(())
    })
}

/// The tokens as text that is the same however they were spaced.
pub fn spelled(tokens: &dyn ToTokens) -> String {
    let mut text = String::new();
    for tree in tokens.to_token_stream() {
        let piece = match &tree {
            TokenTree::Group(group) => match (group.delimiter(), spelled(&group.stream())) {
                (Delimiter::Brace, inside) => format!("{{{inside}}}"),
                (Delimiter::Bracket, inside) => format!("[{inside}]"),
                (Delimiter::Parenthesis, inside) => format!("({inside})"),
                (Delimiter::None, inside) => inside,
            },
            other => other.to_string(),
        };
        let is_word = |letter: char| letter.is_alphanumeric() || matches!(letter, '_' | '"');
        if text.ends_with(',') || (text.ends_with(is_word) && piece.starts_with(is_word)) {
            text.push(' ');
        }
        text.push_str(&piece);
    }
    text
}

/// Takes `"name"`, where the name should have stood without quotes.
pub fn take_quoted_name(input: ParseStream) -> Option<Ident> {
    let text = input.parse::<syn::LitStr>().ok()?;
    // Lexing anything else, the compiler would report an error of its own.
    let is_odd = |letter: char| !letter.is_alphanumeric() && letter != '_';
    (!text.value().contains(is_odd)).then(|| text.parse().ok())?
}

/// Whether the word can only start a path, or stand for nothing.
pub fn is_reserved(word: &str) -> bool {
    matches!(word, "self" | "Self" | "super" | "crate" | "$crate" | "_")
}

pub fn is_punct(tree: &TokenTree, wanted: char) -> bool {
    matches!(tree, TokenTree::Punct(punct) if punct.as_char() == wanted)
}

pub fn is_braced(tree: &TokenTree) -> bool {
    matches!(tree, TokenTree::Group(list) if list.delimiter() == Delimiter::Brace)
}
