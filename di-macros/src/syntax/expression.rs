//! Users' expressions and patterns, which are passed on as they are.

use super::{Cursor, Tokens};
use crate::{
    diagnostics::{Diagnostic, Fallible},
    lean::{HashSet, LeanCollect, LeanExtend},
};
use proc_macro2::{Delimiter, Group, Span, TokenStream, TokenTree};
use quote::ToTokens;
use syn::parse::{ParseStream, Parser};

/// An expression's own commas are those of a turbofish or a closure's parameters, so they are few.
const MOST_COMMAS: usize = 64;

/// Takes tokens up to the first comma at which they form an expression.
pub fn take_expression(cursor: &mut Cursor) -> Fallible<TokenStream> {
    if cursor.is_empty() || cursor.punct(0) == ',' {
        return Err(cursor.expected("an expression"));
    }
    let mut first_error = None;
    let mut end = cursor.clone();
    for _ in 0..MOST_COMMAS {
        while !end.is_empty() && end.punct(0) != ',' {
            end.skip(1);
        }
        let tokens = end.since(cursor);
        match check(&tokens, "an expression", |input| {
            input.parse::<syn::Expr>().map(drop)
        }) {
            Ok(()) => {
                *cursor = end;
                return Ok(tokens
                    .into_token_stream()
                    .into_iter()
                    .map(keep_precedence)
                    .lean_collect());
            }
            Err(error) => drop(first_error.get_or_insert(error)),
        }
        if !end.eat(',') {
            break;
        }
    }
    Err(first_error.unwrap_or_else(|| cursor.expected("an expression")))
}

/// Checks a `match` arm's pattern and guard.
pub fn check_pattern(tokens: &Tokens) -> Fallible<()> {
    check(tokens, "a pattern", |input| {
        syn::Pat::parse_multi_with_leading_vert(input)?;
        if input.parse::<Option<syn::Token![if]>>()?.is_some() {
            input.parse::<syn::Expr>()?;
        }
        Ok(())
    })
}

fn check(tokens: &Tokens, what: &str, parse: fn(ParseStream) -> syn::Result<()>) -> Fallible<()> {
    let whole = |input: ParseStream| {
        parse(input)?;
        if input.is_empty() {
            Ok(())
        } else {
            Err(input.error("expected `,`"))
        }
    };
    whole
        .parse2(tokens.to_token_stream())
        .map_err(|error| match error.to_string() {
            // At the end of its input, `syn` points at the whole macro call.
            text if text.starts_with("unexpected end of input") => Diagnostic::new(
                tokens.spot(),
                format!("expected {what}, but this is incomplete"),
            ),
            text if format!("{:?}", error.span()) == format!("{:?}", Span::call_site()) => {
                Diagnostic::new(tokens.spot(), text)
            }
            text => Diagnostic::new(error.span(), text),
        })
}

/// rustc may ignore the invisible brackets around an `$e:expr` that a procedural macro passes on.
fn keep_precedence(tree: TokenTree) -> TokenTree {
    use syn::Expr::{Binary, Cast, Closure, Range, Reference, Unary};
    match &tree {
        TokenTree::Group(fragment)
            if fragment.delimiter() == Delimiter::None
                && matches!(
                    syn::parse2(fragment.stream()),
                    Ok(Binary(_) | Cast(_) | Closure(_) | Range(_) | Reference(_) | Unary(_))
                ) =>
        {
            Group::new(Delimiter::Parenthesis, fragment.stream()).into()
        }
        _ => tree,
    }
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
