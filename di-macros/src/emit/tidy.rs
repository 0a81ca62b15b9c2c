//! Lays tokens out as Rust that a person can read.
//!
//! A real formatter would have to be compiled by every user, for a feature that few use.

use crate::parse::is_punct;
use proc_macro2::{Delimiter, Spacing, TokenStream, TokenTree};

const WIDTH: usize = 100;

pub fn tidy(tokens: TokenStream) -> String {
    layout(&flatten(tokens), 0, false) + "\n"
}

fn flatten(tokens: TokenStream) -> Vec<TokenTree> {
    let each = tokens.into_iter().flat_map(|tree| match &tree {
        TokenTree::Group(group) if group.delimiter() == Delimiter::None => flatten(group.stream()),
        _ => vec![tree],
    });
    let mut trees: Vec<TokenTree> = each.collect();
    // Our own items are shown as if they had been imported.
    for prefix in ["$crate", "macro_support"] {
        while let Some(at) = trees
            .iter()
            .position(|tree| matches!(tree, TokenTree::Ident(word) if word == prefix))
        {
            trees.drain(at..trees.len().min(at + 3));
        }
    }
    // `: __Checked<_>` is only a check.
    while let Some(at) = trees
        .iter()
        .position(|tree| matches!(tree, TokenTree::Ident(word) if word == "__Checked"))
    {
        trees.drain(at.saturating_sub(1)..trees.len().min(at + 4));
    }
    trees
}

/// The next token as text, with the punctuation that is joined to it, and how many tokens that is.
fn next_word(tokens: &[TokenTree]) -> (String, usize) {
    const PAIRS: [&str; 14] = [
        "::", "->", "=>", "==", "!=", "<=", "&&", "||", "..", "+=", "-=", "*=", "/=", ">=",
    ];
    match tokens {
        [TokenTree::Punct(tick), name, ..] if tick.as_char() == '\'' => (format!("'{name}"), 2),
        [TokenTree::Punct(first), TokenTree::Punct(second), ..]
            if first.spacing() == Spacing::Joint
                && PAIRS.contains(&&*format!("{first}{second}")) =>
        {
            (format!("{first}{second}"), 2)
        }
        [TokenTree::Group(group), ..] => (
            if group.delimiter() == Delimiter::Brace {
                "{"
            } else {
                "("
            }
            .into(),
            1,
        ),
        _ => (tokens[0].to_string(), 1),
    }
}

fn is_keyword(word: &str) -> bool {
    crate::carry::names::is_keyword(word) && !matches!(word, "await" | "true" | "false")
}

/// Whether the word ends an operand, so that an operator after it is binary.
fn ends_operand(word: &str) -> bool {
    !is_keyword(word)
        && (matches!(word, "(" | "?" | ">")
            || word
                .ends_with(|last: char| last.is_alphanumeric() || matches!(last, '_' | '"' | '\'')))
}

/// One line, or one line per statement or element if `is_broken`.
fn layout(tokens: &[TokenTree], indent: usize, is_broken: bool) -> String {
    let (mut text, mut previous, mut is_tight, mut at) = (String::new(), String::new(), true, 0);
    let (mut angles, mut is_in_closure_head) = (0_usize, false);
    while at < tokens.len() {
        let (word, length) = next_word(&tokens[at..]);
        let follows_operand = ends_operand(&previous);
        let opens_angle = word == "<"
            && (!follows_operand
                || previous.starts_with(char::is_uppercase)
                || previous == "use"
                || tokens
                    .get(at.wrapping_sub(2))
                    .is_some_and(|tree| tree.to_string() == "fn"));
        let closes_angle = word == ">" && angles > 0;
        let is_attached = match word.as_str() {
            "," | ";" | "." | "?" | ":" | ".." => true,
            "::" | "(" | "!" => follows_operand,
            "|" => is_in_closure_head,
            _ => closes_angle || (opens_angle && (follows_operand || previous == "use")),
        };
        if !is_tight && !is_attached {
            text.push(' ');
        }
        match &tokens[at] {
            TokenTree::Group(group) => {
                let column = text.rsplit('\n').next().map_or(0, str::len)
                    + if text.contains('\n') { 0 } else { indent * 4 };
                text += &enclose(group.delimiter(), &flatten(group.stream()), indent, column);
            }
            _ => text += &word,
        }
        at += length;
        angles = (angles + usize::from(opens_angle)) - usize::from(closes_angle);
        let opens_closure = word == "|" && !follows_operand && !is_in_closure_head;
        is_in_closure_head = opens_closure || (is_in_closure_head && word != "|");
        is_tight = opens_angle
            || opens_closure
            || matches!(&*word, "." | "::" | "!" | "#" | "..")
            || (matches!(&*word, "&" | "*" | "-") && !follows_operand);
        let starts_statement = match tokens.get(at) {
            Some(TokenTree::Ident(next)) => next != "else" && next != "as",
            _ => false,
        } || matches!(tokens.get(at), Some(TokenTree::Group(_)));
        if is_broken
            && at < tokens.len()
            && (word == ";"
                || (word == "," && angles == 0 && !is_in_closure_head)
                || (word == "{" && starts_statement))
        {
            text += &format!("\n{}", "    ".repeat(indent));
            is_tight = true;
        }
        previous = if word == "!" && follows_operand {
            "(".into()
        } else {
            word
        };
    }
    text
}

fn enclose(delimiter: Delimiter, tokens: &[TokenTree], indent: usize, column: usize) -> String {
    let (open, close) = match delimiter {
        Delimiter::Brace => ('{', '}'),
        Delimiter::Bracket => ('[', ']'),
        _ => ('(', ')'),
    };
    let has_statements = delimiter == Delimiter::Brace
        && (indent == 0 || tokens.iter().any(|tree| is_punct(tree, ';')));
    let is_list = tokens.iter().any(|tree| is_punct(tree, ','));
    // Measured flat, so that nested groups are laid out once each.
    let width = tokens
        .iter()
        .map(|tree| tree.to_string().len())
        .sum::<usize>()
        + tokens.len() / 3;
    if tokens.is_empty()
        || !(has_statements
            || ((is_list || delimiter == Delimiter::Brace) && column + width + 4 > WIDTH))
    {
        let (inner, space) = (
            layout(tokens, indent, false),
            if delimiter == Delimiter::Brace && !tokens.is_empty() {
                " "
            } else {
                ""
            },
        );
        let inner = if delimiter == Delimiter::Brace {
            inner.trim_end_matches(',')
        } else {
            &inner
        };
        return format!("{open}{space}{inner}{space}{close}");
    }
    let comma =
        if is_list && !has_statements && tokens.last().is_some_and(|last| !is_punct(last, ',')) {
            ","
        } else {
            ""
        };
    format!(
        "{open}\n{}{}{comma}\n{}{close}",
        "    ".repeat(indent + 1),
        layout(tokens, indent + 1, true),
        "    ".repeat(indent)
    )
}
