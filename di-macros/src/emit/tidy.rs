//! Lays tokens out as Rust that a person can read.
//!
//! A real formatter would have to be compiled by every user, for a feature that few use.

use crate::parse::is_punct;
use proc_macro2::{Delimiter, Spacing, TokenStream, TokenTree};

const WIDTH: usize = 100;

pub fn tidy(tokens: &TokenStream) -> String {
    layout(&flatten(tokens), 0, false) + "\n"
}

fn flatten(tokens: &TokenStream) -> Vec<TokenTree> {
    let (mut trees, mut skipped) = (Vec::new(), 0);
    for tree in tokens.clone() {
        match &tree {
            _ if skipped > 0 => skipped -= 1,
            TokenTree::Group(group) if group.delimiter() == Delimiter::None => {
                trees.append(&mut flatten(&group.stream()))
            }
            // Our own items are shown as if they had been imported.
            TokenTree::Ident(word) if word == "$crate" || word == "macro_support" => skipped = 2,
            // `: __Checked<_>` is only a check.
            TokenTree::Ident(word) if word == "__Checked" => {
                trees.pop();
                skipped = 3;
            }
            _ => trees.push(tree),
        }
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
        [TokenTree::Group(group), ..] if group.delimiter() == Delimiter::Brace => ("{".into(), 1),
        [TokenTree::Group(_), ..] => ("(".into(), 1),
        _ => (tokens[0].to_string(), 1),
    }
}

fn is_keyword(word: &str) -> bool {
    crate::carry::names::is_keyword(word) && !matches!(word, "await" | "true" | "false")
}

/// Whether the word ends an operand, so that an operator after it is binary.
fn ends_operand(word: &str) -> bool {
    let ends_word = |last: char| last.is_alphanumeric() || matches!(last, '_' | '"' | '\'');
    !is_keyword(word) && (matches!(word, "(" | "?" | ">") || word.ends_with(ends_word))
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
                text += &enclose(group.delimiter(), &flatten(&group.stream()), indent, column);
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
            next => matches!(next, Some(TokenTree::Group(_))),
        };
        let ends_line = match &*word {
            ";" => true,
            "," => angles == 0 && !is_in_closure_head,
            "{" => starts_statement,
            _ => false,
        };
        if is_broken && at < tokens.len() && ends_line {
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
    let Some(last) = tokens.last() else {
        return format!("{open}{close}");
    };
    let is_block = delimiter == Delimiter::Brace;
    let has = |mark| tokens.iter().any(|tree| is_punct(tree, mark));
    let (has_statements, is_list) = (is_block && (indent == 0 || has(';')), has(','));
    // Measured flat, so that nested groups are laid out once each.
    let mut width = tokens.len() / 3;
    for tree in tokens {
        width += tree.to_string().len();
    }
    if has_statements || ((is_list || is_block) && column + width + 4 > WIDTH) {
        let (margin, mut inner) = ("    ".repeat(indent), layout(tokens, indent + 1, true));
        if is_list && !has_statements && !is_punct(last, ',') {
            inner.push(',');
        }
        format!("{open}\n{margin}    {inner}\n{margin}{close}")
    } else if is_block {
        format!(
            "{{ {} }}",
            layout(tokens, indent, false).trim_end_matches(',')
        )
    } else {
        format!("{open}{}{close}", layout(tokens, indent, false))
    }
}
