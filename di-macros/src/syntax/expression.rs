//! Users' expressions and patterns, which are passed on as they are.

use super::{Cursor, Tokens, extent::Extent};
use crate::{
    diagnostics::Fallible,
    lean::{HashSet, LeanExtend},
};
use proc_macro2::{Delimiter, Group, Span, TokenStream, TokenTree};
use quote::ToTokens;

/// Takes the tokens of one expression, which a comma or nothing must follow.
pub fn take_expression(cursor: &mut Cursor) -> Fallible<TokenStream> {
    if cursor.is_empty() || cursor.punct(0) == ',' {
        return Err(cursor.expected("an expression"));
    }
    let start = cursor.clone();
    Extent::of_expression(cursor)?;
    let mut expression = TokenStream::new();
    let mut trees = cursor
        .since(&start)
        .into_token_stream()
        .into_iter()
        .peekable();
    while let Some(tree) = trees.next() {
        let starts_path =
            matches!(trees.peek(), Some(TokenTree::Punct(next)) if next.as_char() == ':');
        expression.extend([if starts_path {
            tree
        } else {
            keep_precedence(tree)
        }]);
    }
    Ok(expression)
}

/// Checks a `match` arm's pattern and guard.
pub fn check_pattern(tokens: &Tokens) -> Fallible<()> {
    let mut cursor = tokens.clone();
    Extent::of_pattern(&mut cursor)?;
    if cursor.is_empty() {
        Ok(())
    } else {
        Err(cursor.expected("`=>`"))
    }
}

/// rustc may ignore the invisible brackets around an `$e:expr` that a procedural macro passes on.
fn keep_precedence(tree: TokenTree) -> TokenTree {
    if let TokenTree::Group(fragment) = &tree
        && fragment.delimiter() == Delimiter::None
        && let mut inside = Cursor::inside(fragment)
        && Extent::of_expression(&mut inside).is_ok_and(|extent| extent.has_operator)
        && inside.is_empty()
    {
        return Group::new(Delimiter::Parenthesis, fragment.stream()).into();
    }
    tree
}

/// Whether it is a literal, which may be negative.
pub fn is_literal(expression: &TokenStream) -> bool {
    let mut cursor = Cursor::new(expression.clone(), Span::call_site());
    cursor.eat('-');
    cursor.len() == 1
        && (matches!(cursor.tree(0), Some(TokenTree::Literal(_)))
            || matches!(cursor.word(0), "true" | "false"))
}

/// Every name that the tokens could refer to, in a format string too.
pub fn mentioned_names(tokens: TokenStream) -> HashSet<String> {
    let mut names = HashSet::default();
    let mut streams = vec![tokens];
    while let Some(stream) = streams.pop() {
        let mut dots = 0;
        for tree in stream {
            match &tree {
                TokenTree::Group(group) => streams.push(group.stream()),
                TokenTree::Ident(ident) if dots != 1 => {
                    names.lean_extend([ident.to_string().trim_start_matches("r#").to_owned()])
                }
                TokenTree::Literal(literal) if literal.to_string().contains('{') => {
                    let text = literal.to_string();
                    let placeholders = text
                        .split('{')
                        .skip(1)
                        .filter_map(|rest| rest.split('}').next());
                    names.lean_extend(
                        placeholders
                            .flat_map(|inner| inner.split([':', '.', '$', '<', '>', '^']))
                            .map(str::to_owned),
                    );
                }
                _ => {}
            }
            dots = if matches!(&tree, TokenTree::Punct(punct) if punct.as_char() == '.') {
                dots + 1
            } else {
                0
            };
        }
    }
    names
}
