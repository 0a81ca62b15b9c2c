//! Users' expressions and patterns, which are passed on as they are.

use super::stream::{
    enclosed, is_punct, name_of, skip, spot_between, stream_of, trees_between, trees_in,
    unexpected, within,
};
use crate::errors::{Expected, Fallible, Syntax};
use proc_macro2::{Delimiter, Group, TokenStream, TokenTree};
use quote::{ToTokens, TokenStreamExt, quote};
use std::collections::HashSet;
use syn::buffer::Cursor;
use syn::parse::ParseStream;
use syn::{Expr, Pat, Token};

/// How many commas an expression may have outside brackets, as in `|a, b| …` or `f::<A, B>()`.
const MOST_COMMAS: usize = 64;

/// The tree with nothing in its brackets. What they hold is for rustc to judge: it may be half-typed.
fn hollowed(tree: &TokenTree) -> TokenTree {
    let TokenTree::Group(group) = tree else {
        return tree.clone();
    };
    let inside = match group.delimiter() {
        Delimiter::None => hollow(&trees_in(&group.stream())),
        // An index cannot be empty.
        Delimiter::Bracket => quote!(_),
        _ => TokenStream::new(),
    };
    let mut hollow = Group::new(group.delimiter(), inside);
    hollow.set_span(group.span());
    hollow.into()
}

fn hollow(trees: &[TokenTree]) -> TokenStream {
    let (mut tokens, mut is_attribute) = (TokenStream::new(), false);
    for tree in trees {
        if is_attribute {
            tokens.append(tree.clone());
        } else {
            tokens.append(hollowed(tree));
        }
        is_attribute = is_punct(tree, '#');
    }
    tokens
}

fn next_comma(mut cursor: Cursor) -> Cursor {
    while let Some((tree, next)) = cursor.token_tree()
        && !is_punct(&tree, ',')
    {
        cursor = next;
    }
    cursor
}

type Parser = fn(ParseStream) -> syn::Result<()>;

/// How many trees `parse` reads of those from where `input` is up to `end`.
fn length(input: ParseStream, end: Cursor, parse: Parser) -> Fallible<usize> {
    let trees = trees_between(input.cursor(), end);
    within(&enclosed(hollow(&trees), input.span()), |window| {
        let begin = window.cursor();
        let (complaint, spot) = match parse(window) {
            Ok(()) => return Ok(trees_between(begin, window.cursor()).len()),
            Err(_) if window.is_empty() => (None, spot_between(input.cursor(), end)),
            Err(error) => (Some(error.to_string()), error.span().into()),
        };
        let has_angle = trees.iter().any(|tree| is_punct(tree, '<'));
        Err(Syntax::BadExpression {
            complaint,
            has_angle,
        }
        .at(spot))
    })
}

/// Takes the tokens of the one thing that `parse` reads, trying it on those up to each comma in turn.
fn take(input: ParseStream, parse: Parser) -> Fallible<Vec<TokenTree>> {
    let mut end = next_comma(input.cursor());
    let mut outcome = length(input, end, parse);
    for _ in 1..MOST_COMMAS {
        let (Err(_), Some((_, next))) = (&outcome, end.token_tree()) else {
            break;
        };
        end = next_comma(next);
        outcome = length(input, end, parse).or(outcome);
    }
    let mut trees = Vec::new();
    for _ in 0..outcome? {
        trees.push(input.parse()?);
    }
    Ok(trees)
}

pub fn parse_expression(input: ParseStream) -> Fallible<TokenStream> {
    if input.is_empty() || input.peek(Token![,]) {
        return Err(unexpected(input, Expected::Expression, None));
    }
    let mut trees = take(input, |input| input.parse::<Expr>().map(drop))?;
    for at in 0..trees.len() {
        let starts_path = trees.get(at + 1).is_some_and(|next| is_punct(next, ':'));
        if !starts_path {
            keep_precedence(&mut trees[at]);
        }
    }
    Ok(stream_of(&trees))
}

/// A `match` arm's pattern, with any guard.
pub fn parse_pattern(input: ParseStream) -> Fallible<TokenStream> {
    let trees = take(input, |input| {
        Pat::parse_multi_with_leading_vert(input)?;
        if skip::<Token![if]>(input) {
            input.parse::<Expr>()?;
        }
        Ok(())
    })?;
    Ok(stream_of(&trees))
}

/// rustc may ignore the invisible brackets around an `$e:expr` that a procedural macro passes on.
fn keep_precedence(tree: &mut TokenTree) {
    use Expr::{Assign, Binary, Cast, Closure, Range, RawAddr, Reference, Unary};
    if let TokenTree::Group(fragment) = tree
        && fragment.delimiter() == Delimiter::None
        && let Ok(
            Assign(_) | Binary(_) | Cast(_) | Closure(_) | Range(_) | RawAddr(_) | Reference(_)
            | Unary(_),
        ) = syn::parse2(hollow(&trees_in(&fragment.stream())))
    {
        *fragment = Group::new(Delimiter::Parenthesis, fragment.stream());
    }
}

/// Whether it is sure to be a constant: a literal, which may be negative, or `None`.
pub(super) fn is_constant(expression: &TokenStream) -> bool {
    syn::parse2::<syn::Lit>(expression.clone()).is_ok() || expression.to_string() == "None"
}

/// Every name that the tokens could refer to, in a format string too.
pub fn mentioned_names(tokens: &dyn ToTokens) -> HashSet<String> {
    let mut names = HashSet::new();
    let mut streams = vec![tokens.to_token_stream()];
    while let Some(stream) = streams.pop() {
        let mut dots = 0;
        for tree in stream {
            match &tree {
                TokenTree::Group(group) => streams.push(group.stream()),
                TokenTree::Ident(ident) if dots != 1 => _ = names.insert(name_of(ident)),
                TokenTree::Literal(literal) => note_placeholders(&literal.to_string(), &mut names),
                _ => {}
            }
            dots = if is_punct(&tree, '.') { dots + 1 } else { 0 };
        }
    }
    names
}

fn note_placeholders(text: &str, names: &mut HashSet<String>) {
    for rest in text.split('{').skip(1) {
        let placeholder = rest.split('}').next().unwrap_or(rest);
        for name in placeholder.split([':', '.', '$', '<', '>', '^']) {
            names.insert(name.into());
        }
    }
}
