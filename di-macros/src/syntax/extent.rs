//! Finds where an expression or a pattern ends.
//!
//! Outside brackets, operands and operators alternate, and that is enough to tell a comma that ends an
//! entry from one in `collect::<Map<_, _>>()` or `|a, b| a + b`, and to notice one that is missing.
//! rustc checks the rest where the tokens are used. A full parser would add a fifth to a cold build.

use super::{Cursor, ty::skip_angles};
use crate::diagnostics::{Diagnostic, Fallible};
use proc_macro2::{Delimiter, TokenTree};

#[derive(Clone, Copy, PartialEq)]
enum Next {
    Operand,
    /// As after `..` or `return`.
    OperandOrNothing,
    Operator,
}

pub struct Extent {
    /// Whether it could bind less tightly than an operator beside it.
    pub has_operator: bool,
    what: &'static str,
    /// What should stand where the tokens stop making sense.
    follower: &'static str,
    /// A pattern, until its guard starts.
    allows_guard: bool,
    /// After `let` or `for`, too.
    is_in_pattern: bool,
    /// The last token was a name.
    follows_name: bool,
    /// After `as` or `->`, where `<` opens generic arguments.
    is_in_type: bool,
    /// The `if`s, `match`es and loops whose block is still to come.
    open_heads: usize,
}

impl Extent {
    /// Moves `cursor` to the comma after an expression, or to its own end.
    pub fn of_expression(cursor: &mut Cursor) -> Fallible<Self> {
        Self::scan(cursor, false)
    }

    /// The same for a pattern, with any guard.
    pub fn of_pattern(cursor: &mut Cursor) -> Fallible<Self> {
        cursor.eat('|');
        Self::scan(cursor, true)
    }

    fn scan(cursor: &mut Cursor, is_pattern: bool) -> Fallible<Self> {
        let (what, follower) = if is_pattern {
            ("a pattern", "`=>`")
        } else {
            ("an expression", "`,`")
        };
        let mut extent = Self {
            has_operator: false,
            what,
            follower,
            allows_guard: is_pattern,
            is_in_pattern: is_pattern,
            follows_name: false,
            is_in_type: false,
            open_heads: 0,
        };
        let (start, mut next) = (cursor.clone(), Next::Operand);
        while !cursor.is_empty() && cursor.punct(0) != ',' {
            next = match next {
                Next::Operator => extent.operator(cursor)?,
                Next::OperandOrNothing if extent.lacks_operand(cursor) => Next::Operator,
                _ => extent.operand(cursor)?,
            };
        }
        if next == Next::Operand || extent.open_heads > 0 {
            let headline = format!("expected {what}, but this is incomplete");
            return Err(Diagnostic::new(cursor.since(&start).spot(), headline));
        }
        Ok(extent)
    }

    fn ends_head(&self, cursor: &Cursor) -> bool {
        self.open_heads > 0 && cursor.group(0, Delimiter::Brace).is_some()
    }

    fn lacks_operand(&self, cursor: &Cursor) -> bool {
        !starts_operand(cursor)
            || self.ends_head(cursor)
            || (self.allows_guard && cursor.word(0) == "if")
            || (self.is_in_pattern && cursor.punct(0) == '|')
    }

    /// Takes an operand, or one thing that comes before an operand.
    fn operand(&mut self, cursor: &mut Cursor) -> Fallible<Next> {
        if !starts_operand(cursor) {
            return Err(cursor.expected(self.what));
        }
        if cursor.punct(0) == '<' {
            return skip_arguments(cursor);
        }
        if eat_range(cursor) {
            self.has_operator = true;
            return Ok(Next::OperandOrNothing);
        }
        let (token, mut next) = (cursor.take(1), Next::Operand);
        match (token.punct(0), token.word(0)) {
            ('|', _) => {
                self.has_operator = true;
                cursor.take_until(&|cursor| cursor.punct(0) == '|');
                cursor.expect('|', "`|`")?;
                self.is_in_type = cursor.eat_pair('-', '>');
            }
            ('-' | '!' | '*' | '&', _) => self.has_operator = true,
            // An attribute, the rest of `::`, or a lifetime or label.
            ('#' | ':' | '\'', _) => {
                cursor.skip(1);
                if token.punct(0) == '\'' && !cursor.is_pair(0, ':', ':') {
                    cursor.eat(':');
                }
            }
            (_, "for") if cursor.punct(0) == '<' => skip_angles(cursor)?,
            (_, "if" | "while" | "match") => self.open_heads += 1,
            (_, keyword @ ("for" | "let")) => {
                self.open_heads += usize::from(keyword == "for");
                self.is_in_pattern = true;
                cursor.eat('|');
            }
            (_, keyword @ ("return" | "break" | "continue")) => {
                let names_label = cursor.punct(0) == '\''
                    && (cursor.punct(2) != ':' || cursor.is_pair(2, ':', ':'));
                cursor.skip(if names_label { 2 } else { 0 });
                next = if keyword == "continue" {
                    Next::Operator
                } else {
                    Next::OperandOrNothing
                };
            }
            (_, "extern") => cursor.skip(usize::from(cursor.word(0).is_empty())),
            (_, "raw") if matches!(cursor.word(0), "const" | "mut") => {}
            (
                _,
                "async" | "const" | "dyn" | "impl" | "loop" | "move" | "mut" | "ref" | "unsafe",
            ) => {}
            (_, word) => {
                self.follows_name = !matches!(word, "" | "_");
                next = Next::Operator;
            }
        }
        Ok(next)
    }

    /// Takes what follows an operand.
    fn operator(&mut self, cursor: &mut Cursor) -> Fallible<Next> {
        self.open_heads -= usize::from(self.ends_head(cursor));
        let opens_arguments = std::mem::take(&mut self.follows_name)
            && self.is_in_type
            && cursor.punct(0) == '<'
            && !ends_in_equals(cursor)
            && !cursor.follows_fragment();
        if opens_arguments {
            return skip_arguments(cursor).map_err(|error| {
                error.help("after a type, `<` opens generic arguments; to compare or shift, put the cast in parentheses")
            });
        }
        if cursor.eat_pair(':', ':') {
            return match cursor.punct(0) {
                '<' => skip_arguments(cursor),
                _ => Ok(Next::Operand),
            };
        }
        if cursor.punct(0) == '!' && matches!(cursor.tree(1), Some(TokenTree::Group(_))) {
            cursor.skip(2);
            return Ok(Next::Operator);
        }
        if cursor.group(0, Delimiter::Parenthesis).is_none() {
            self.is_in_type = false;
        }
        if eat_range(cursor) {
            self.has_operator = true;
            return Ok(Next::OperandOrNothing);
        }
        let mut next = Next::Operand;
        match (cursor.punct(0), cursor.word(0)) {
            _ if matches!(cursor.tree(0), Some(TokenTree::Group(_))) => next = Next::Operator,
            ('?', _) => next = Next::Operator,
            ('.', _) | (_, "else") => {}
            (_, "in") => self.is_in_pattern = false,
            (_, "if") if self.allows_guard => {
                (self.allows_guard, self.is_in_pattern) = (false, false)
            }
            (_, "as") => (self.has_operator, self.is_in_type) = (true, true),
            ('-', _) if cursor.is_pair(0, '-', '>') => {
                self.is_in_type = true;
                cursor.skip(1);
            }
            (
                first @ ('+' | '-' | '*' | '/' | '%' | '^' | '&' | '|' | '<' | '>' | '=' | '!'
                | '@'),
                _,
            ) if !cursor.is_pair(0, '=', '>') && (first != '!' || cursor.is_pair(0, '!', '=')) => {
                self.has_operator = true;
                self.is_in_pattern &= first != '=';
                cursor.skip(usize::from(
                    matches!(first, '&' | '|' | '<' | '>') && cursor.is_pair(0, first, first),
                ));
                cursor.skip(usize::from(cursor.is_pair(0, first, '=')));
            }
            _ => return Err(cursor.expected(self.follower)),
        }
        cursor.skip(1);
        Ok(next)
    }
}

/// The search for `>` runs through later entries, so its failure is reported where it began.
fn skip_arguments(cursor: &mut Cursor) -> Fallible<Next> {
    let opening = cursor.span();
    match skip_angles(cursor) {
        Ok(()) => Ok(Next::Operator),
        Err(_) => Err(Diagnostic::new(opening, "no `>` closes this `<`")),
    }
}

fn starts_operand(cursor: &Cursor) -> bool {
    match cursor.punct(0) {
        ' ' => !matches!(cursor.word(0), "as" | "else" | "in"),
        '.' => cursor.is_pair(0, '.', '.'),
        ':' => cursor.is_pair(0, ':', ':'),
        other => {
            matches!(other, '-' | '!' | '*' | '&' | '|' | '<' | '#' | '\'')
                && !ends_in_equals(cursor)
        }
    }
}

/// As `<=`, `-=` and `<<=` do.
fn ends_in_equals(cursor: &Cursor) -> bool {
    let last = usize::from(cursor.is_pair(0, '<', '<'));
    cursor.is_pair(last, cursor.punct(0), '=')
}

fn eat_range(cursor: &mut Cursor) -> bool {
    let is_range = cursor.is_pair(0, '.', '.');
    if is_range {
        cursor.skip(if cursor.is_pair(1, '.', '=') { 3 } else { 2 });
    }
    is_range
}
