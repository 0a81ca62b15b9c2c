//! A cheap view of a run of tokens.

use crate::{
    code::{Code, Piece, native, native_span},
    diagnostics::{Diagnostic, Fallible, Spot},
};
use proc_macro2::{Delimiter, Group, Ident, Spacing, Span, TokenStream, TokenTree};
use quote::ToTokens;
use std::rc::Rc;

struct Token {
    tree: TokenTree,
    /// An identifier's text, fetched once: each comparison would otherwise ask the compiler again.
    word: String,
    punct: char,
    /// The `macro_rules!` fragment that starts here, and how many tokens it has.
    fragment: Option<(Group, usize)>,
    ends_fragment: bool,
}

/// Tokens that are consumed from the front. Fragments such as `$t:ty` are seen through.
#[derive(Clone)]
pub struct Cursor {
    tokens: Rc<[Token]>,
    at: usize,
    end: usize,
    /// Where to point when a token is missing and none came before.
    outer: Span,
}

/// A run of tokens that is kept to be written out again.
pub type Tokens = Cursor;

fn lex(stream: TokenStream, tokens: &mut Vec<Token>) {
    for tree in stream {
        let (word, punct) = match &tree {
            TokenTree::Group(group) if group.delimiter() == Delimiter::None => {
                let start = tokens.len();
                lex(group.stream(), tokens);
                let length = tokens.len() - start;
                if let Some(first) = tokens.get_mut(start) {
                    first.fragment = Some((group.clone(), length));
                    tokens[start + length - 1].ends_fragment = true;
                }
                continue;
            }
            TokenTree::Ident(ident) => (ident.to_string(), ' '),
            TokenTree::Punct(punct) => (String::new(), punct.as_char()),
            _ => (String::new(), ' '),
        };
        tokens.push(Token {
            tree,
            word,
            punct,
            fragment: None,
            ends_fragment: false,
        });
    }
}

impl Cursor {
    pub fn new(stream: TokenStream, outer: Span) -> Self {
        let mut tokens = Vec::new();
        if !stream.is_empty() {
            lex(stream, &mut tokens);
        }
        Self {
            at: 0,
            end: tokens.len(),
            tokens: tokens.into(),
            outer,
        }
    }

    pub fn inside(group: &Group) -> Self {
        Self::new(group.stream(), group.span())
    }

    pub fn is_empty(&self) -> bool {
        self.at >= self.end
    }

    pub fn len(&self) -> usize {
        self.end - self.at
    }

    fn token(&self, ahead: usize) -> Option<&Token> {
        if self.at + ahead < self.end {
            Some(&self.tokens[self.at + ahead])
        } else {
            None
        }
    }

    pub fn tree(&self, ahead: usize) -> Option<&TokenTree> {
        self.token(ahead).map(|token| &token.tree)
    }

    /// The identifier `ahead`, as written; empty for any other token.
    pub fn word(&self, ahead: usize) -> &str {
        match self.token(ahead) {
            Some(token) => &token.word,
            None => "",
        }
    }

    /// The punctuation `ahead`; a space for any other token.
    pub fn punct(&self, ahead: usize) -> char {
        match self.token(ahead) {
            Some(token) => token.punct,
            None => ' ',
        }
    }

    /// Whether a two-character operator such as `::` starts `ahead`.
    pub fn is_pair(&self, ahead: usize, first: char, second: char) -> bool {
        self.punct(ahead) == first
            && self.punct(ahead + 1) == second
            && matches!(self.tree(ahead), Some(TokenTree::Punct(punct)) if punct.spacing() == Spacing::Joint)
    }

    /// Whether the token just taken was the last of a fragment.
    pub fn follows_fragment(&self) -> bool {
        self.at > 0 && self.tokens[self.at - 1].ends_fragment
    }

    pub fn group(&self, ahead: usize, delimiter: Delimiter) -> Option<&Group> {
        match self.tree(ahead) {
            Some(TokenTree::Group(group)) if group.delimiter() == delimiter => Some(group),
            _ => None,
        }
    }

    pub fn skip(&mut self, count: usize) {
        self.at = self.end.min(self.at + count);
    }

    fn skip_if(&mut self, found: bool, count: usize) -> bool {
        if found {
            self.at += count;
        }
        found
    }

    pub fn eat_word(&mut self, word: &str) -> bool {
        self.skip_if(self.word(0) == word, 1)
    }

    pub fn eat(&mut self, punct: char) -> bool {
        self.skip_if(self.punct(0) == punct, 1)
    }

    pub fn eat_pair(&mut self, first: char, second: char) -> bool {
        self.skip_if(self.is_pair(0, first, second), 2)
    }

    pub fn eat_group(&mut self, delimiter: Delimiter) -> Option<Group> {
        let group = self.group(0, delimiter).cloned();
        self.skip_if(group.is_some(), 1);
        group
    }

    /// An identifier, and its text without any `r#`.
    pub fn eat_ident(&mut self) -> Option<(Ident, String)> {
        let Some(Token {
            tree: TokenTree::Ident(ident),
            word,
            ..
        }) = self.token(0)
        else {
            return None;
        };
        let is_raw = word.len() > 2 && word.as_bytes()[1] == b'#';
        let found = (
            ident.clone(),
            if is_raw {
                word[2..].to_owned()
            } else {
                word.clone()
            },
        );
        self.at += 1;
        Some(found)
    }

    pub fn ident(&mut self, what: &str) -> Fallible<(Ident, String)> {
        self.eat_ident().ok_or_else(|| self.expected(what))
    }

    pub fn expect(&mut self, punct: char, what: &str) -> Fallible<()> {
        if self.eat(punct) {
            Ok(())
        } else {
            Err(self.expected(what))
        }
    }

    /// Takes the next `count` tokens.
    pub fn take(&mut self, count: usize) -> Tokens {
        let start = self.clone();
        self.skip(count);
        self.since(&start)
    }

    /// The tokens consumed since `start` was cloned from this cursor.
    pub fn since(&self, start: &Self) -> Tokens {
        Self {
            tokens: Rc::clone(&self.tokens),
            at: start.at,
            end: self.at,
            outer: self.outer,
        }
    }

    /// Takes tokens up to the first place outside angle brackets where `is_end` holds.
    pub fn take_until(&mut self, is_end: &dyn Fn(&Self) -> bool) -> Tokens {
        let start = self.clone();
        let mut depth = 0_usize;
        while !(self.is_empty() || (depth == 0 && is_end(self))) {
            match self.punct(0) {
                '<' => depth += 1,
                '>' => depth = depth.saturating_sub(1),
                '-' | '=' if self.is_pair(0, self.punct(0), '>') => self.at += 1,
                _ => {}
            }
            self.at += 1;
        }
        self.since(&start)
    }

    pub fn take_until_comma(&mut self) -> Tokens {
        self.take_until(&|cursor| cursor.punct(0) == ',')
    }

    /// Ends one element of a list.
    pub fn expect_comma_or_end(&mut self) -> Fallible<()> {
        if self.is_empty() {
            Ok(())
        } else {
            self.expect(',', "`,`")
        }
    }

    /// The next token's span; at the end, that of the token before.
    pub fn span(&self) -> Span {
        let before = self.at.checked_sub(1).map(|last| &self.tokens[last].tree);
        self.tree(0).or(before).map_or(self.outer, TokenTree::span)
    }

    pub fn spot(&self) -> Spot {
        if self.len() > 1 {
            Spot::between(self.span(), self.tokens[self.end - 1].tree.span())
        } else {
            self.span().into()
        }
    }

    pub fn expected(&self, what: &str) -> Diagnostic {
        let found = match self.tree(0) {
            None => return Diagnostic::new(self.span(), format!("expected {what} after this")),
            Some(TokenTree::Group(group)) => match group.delimiter() {
                Delimiter::Brace => "{ … }".into(),
                Delimiter::Bracket => "[…]".into(),
                _ => "(…)".into(),
            },
            Some(tree) => tree.to_string(),
        };
        Diagnostic::new(self.span(), format!("expected {what}, found `{found}`"))
    }

    /// The tokens as text that is the same however they were spaced.
    pub fn text(&self) -> String {
        let mut text = String::new();
        for (index, token) in self.tokens[self.at..self.end].iter().enumerate() {
            if index > 0
                && token.punct == ' '
                && text.ends_with(|c: char| c.is_alphanumeric() || c == ',')
            {
                text.push_str(if matches!(token.tree, TokenTree::Group(_)) {
                    ""
                } else {
                    " "
                });
            }
            match &token.tree {
                TokenTree::Group(group) => {
                    let (open, close) = match group.delimiter() {
                        Delimiter::Brace => ('{', '}'),
                        Delimiter::Bracket => ('[', ']'),
                        _ => ('(', ')'),
                    };
                    text.push_str(&format!("{open}{}{close}", Self::inside(group).text()));
                }
                tree => text.push_str(&tree.to_string()),
            }
        }
        text
    }
}

impl ToTokens for Cursor {
    fn to_tokens(&self, stream: &mut TokenStream) {
        let mut at = self.at;
        while at < self.end {
            let (tree, length) = match &self.tokens[at].fragment {
                Some((group, length)) if at + length <= self.end => (group.clone().into(), *length),
                _ => (self.tokens[at].tree.clone(), 1),
            };
            stream.extend([tree]);
            at += length;
        }
    }
}

impl Piece for &Cursor {
    /// Words and punctuation are made anew, which unlike a copy of the stream takes no call of the compiler.
    fn add_to(self, code: &mut Code) {
        let mut rest = self.clone();
        while let Some(token) = rest.token(0).filter(|token| token.fragment.is_none()) {
            let span = native_span(token.tree.span());
            match &token.tree {
                TokenTree::Ident(_) if token.word.as_bytes()[0] != b'$' => {
                    code.add(Code::spelled(&token.word, span));
                }
                TokenTree::Punct(punct) => {
                    let spacing = match punct.spacing() {
                        Spacing::Joint => native::Spacing::Joint,
                        Spacing::Alone => native::Spacing::Alone,
                    };
                    code.punct(token.punct as u8, spacing, span);
                }
                _ => break,
            }
            rest.at += 1;
        }
        if !rest.is_empty() {
            code.add(Code::of(&rest));
        }
    }
}
