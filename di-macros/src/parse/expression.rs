//! Users' expressions and patterns, which are passed on as they are.

use super::stream::{
    advance_to, enclosed, is_punct, name_of, parse_all, spot_between, trees_between, unexpected,
    within,
};
use crate::errors::{Diagnostic, Expected, Fallible, Syntax};
use proc_macro2::{Delimiter, Group, TokenStream, TokenTree};
use quote::quote;
use std::collections::HashSet;
use syn::{Expr, Pat, Token, buffer::Cursor, parse::ParseStream};

/// How many commas an expression may have outside brackets, as in `|a, b| …` or `f::<A, B>()`.
const MOST_COMMAS: usize = 64;

/// The tree with nothing in its brackets. What they hold is for rustc to judge: it may be half-typed.
fn hollowed(tree: &TokenTree) -> TokenTree {
    let TokenTree::Group(group) = tree else {
        return tree.clone();
    };
    let inside = match group.delimiter() {
        Delimiter::None => hollow(&group.stream().into_iter().collect::<Vec<_>>()),
        // An index cannot be empty.
        Delimiter::Bracket => quote!(_),
        _ => TokenStream::new(),
    };
    let mut hollow = Group::new(group.delimiter(), inside);
    hollow.set_span(group.span());
    hollow.into()
}

fn hollow(trees: &[TokenTree]) -> TokenStream {
    let is_attribute = |at: usize| at > 0 && is_punct(&trees[at - 1], '#');
    trees
        .iter()
        .enumerate()
        .map(|(at, tree)| {
            if is_attribute(at) {
                tree.clone()
            } else {
                hollowed(tree)
            }
        })
        .collect()
}

fn next_comma(mut cursor: Cursor) -> Cursor {
    while let Some((tree, next)) = cursor.token_tree()
        && !is_punct(&tree, ',')
    {
        cursor = next;
    }
    cursor
}

/// Takes the tokens of the one thing that `parse` reads, trying it on those up to each comma in turn.
fn take(input: ParseStream, parse: fn(ParseStream) -> syn::Result<()>) -> Fallible<Vec<TokenTree>> {
    let start = input.cursor();
    let (mut end, mut first_error) = (next_comma(start), None::<Diagnostic>);
    for _ in 0..MOST_COMMAS {
        let mut trees = trees_between(start, end);
        let has_angle = trees.iter().any(|tree| is_punct(tree, '<'));
        let length = within(&enclosed(hollow(&trees), input.span()), |window| {
            let begin = window.cursor();
            match parse(window) {
                Ok(()) => Ok(trees_between(begin, window.cursor()).len()),
                Err(_) if window.is_empty() => Err(Syntax::BadExpression {
                    complaint: None,
                    has_angle,
                }
                .at(spot_between(start, end))),
                Err(error) => Err(Syntax::BadExpression {
                    complaint: Some(error.to_string()),
                    has_angle,
                }
                .at(error.span())),
            }
        });
        match (length, end.token_tree()) {
            (Ok(length), _) => {
                trees.truncate(length);
                advance_to(
                    input,
                    trees.iter().fold(start, |cursor, _| {
                        cursor.token_tree().map_or(cursor, |(_, next)| next)
                    }),
                );
                return Ok(trees);
            }
            (Err(error), None) => return Err(first_error.unwrap_or(error)),
            (Err(error), Some((_, next))) => {
                (first_error, end) = (first_error.or(Some(error)), next_comma(next))
            }
        }
    }
    Err(first_error.expect("the first attempt has failed"))
}

pub fn parse_expression(input: ParseStream) -> Fallible<TokenStream> {
    if input.is_empty() || input.peek(Token![,]) {
        return Err(unexpected(input, Expected::Expression, None));
    }
    let trees = take(input, |input| input.parse::<Expr>().map(drop))?;
    let starts_path = |at: usize| trees.get(at + 1).is_some_and(|next| is_punct(next, ':'));
    Ok(trees
        .iter()
        .enumerate()
        .map(|(at, tree)| {
            if starts_path(at) {
                tree.clone()
            } else {
                keep_precedence(tree)
            }
        })
        .collect())
}

/// A `match` arm's pattern, with any guard.
pub fn parse_pattern(input: ParseStream) -> Fallible<TokenStream> {
    let trees = take(input, |input| {
        Pat::parse_multi_with_leading_vert(input)?;
        if input.parse::<Option<Token![if]>>()?.is_some() {
            input.parse::<Expr>()?;
        }
        Ok(())
    })?;
    Ok(trees.into_iter().collect())
}

/// rustc may ignore the invisible brackets around an `$e:expr` that a procedural macro passes on.
fn keep_precedence(tree: &TokenTree) -> TokenTree {
    let has_operator = |fragment: &Group| {
        let inside = hollow(&fragment.stream().into_iter().collect::<Vec<_>>());
        matches!(
            syn::parse2(inside),
            Ok(Expr::Assign(_)
                | Expr::Binary(_)
                | Expr::Cast(_)
                | Expr::Closure(_)
                | Expr::Range(_)
                | Expr::RawAddr(_)
                | Expr::Reference(_)
                | Expr::Unary(_))
        )
    };
    match tree {
        TokenTree::Group(fragment)
            if fragment.delimiter() == Delimiter::None && has_operator(fragment) =>
        {
            Group::new(Delimiter::Parenthesis, fragment.stream()).into()
        }
        _ => tree.clone(),
    }
}

/// Whether it is sure to be a constant: a literal, which may be negative, or `None`.
pub(super) fn is_constant(expression: &TokenStream) -> bool {
    let is_literal = parse_all(expression.clone(), |input| {
        Ok(input.parse::<syn::Lit>().is_ok() && input.is_empty())
    });
    is_literal.unwrap_or(false) || expression.to_string() == "None"
}

/// Every name that the tokens could refer to, in a format string too.
pub fn mentioned_names(tokens: TokenStream) -> HashSet<String> {
    let mut names = HashSet::new();
    let mut streams = vec![tokens];
    while let Some(stream) = streams.pop() {
        let mut dots = 0;
        for tree in stream {
            match &tree {
                TokenTree::Group(group) => streams.push(group.stream()),
                TokenTree::Ident(ident) if dots != 1 => drop(names.insert(name_of(ident))),
                TokenTree::Literal(literal) => {
                    let text = literal.to_string();
                    let placeholders = text
                        .split('{')
                        .skip(1)
                        .filter_map(|rest| rest.split('}').next());
                    names.extend(
                        placeholders
                            .flat_map(|inner| inner.split([':', '.', '$', '<', '>', '^']))
                            .map(str::to_owned),
                    );
                }
                _ => {}
            }
            dots = if is_punct(&tree, '.') { dots + 1 } else { 0 };
        }
    }
    names
}
