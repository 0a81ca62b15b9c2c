//! Errors: where they point, and how their text is laid out.

mod report;
mod wording;

use crate::lean::LeanExtend;
use proc_macro2::Span;

pub use report::report;
pub use wording::{closest, join_and, join_or};

/// A run of the user's tokens. Stable Rust cannot join spans, so both ends are kept.
#[derive(Clone, Copy, Debug)]
pub struct Spot {
    pub first: Span,
    pub last: Span,
    /// Spans cannot be compared either.
    pub is_one_token: bool,
}

impl From<Span> for Spot {
    fn from(span: Span) -> Self {
        Self {
            first: span,
            last: span,
            is_one_token: true,
        }
    }
}

impl Spot {
    pub fn between(first: Span, last: Span) -> Self {
        Self {
            first,
            last,
            is_one_token: false,
        }
    }

    /// The same place, without the macro expansions that the tokens travelled through, which rustc
    /// would otherwise list under the error by their generated names.
    pub fn in_context_of(self, user: Span) -> Self {
        Self {
            first: self.first.resolved_at(user),
            last: self.last.resolved_at(user),
            ..self
        }
    }
}

/// One error: what is wrong, then who is involved, then what to write.
#[derive(Clone, Debug)]
pub struct Diagnostic {
    pub spot: Spot,
    pub headline: String,
    pub lines: Vec<String>,
}

pub type Fallible<T> = Result<T, Diagnostic>;

impl Diagnostic {
    pub fn new(spot: impl Into<Spot>, headline: impl Into<String>) -> Self {
        Self {
            spot: spot.into(),
            headline: headline.into(),
            lines: Vec::new(),
        }
    }

    pub fn line(mut self, line: impl Into<String>) -> Self {
        self.lines.push(line.into());
        self
    }

    pub fn lines(mut self, lines: impl IntoIterator<Item = String>) -> Self {
        self.lines.lean_extend(lines);
        self
    }

    pub fn help(self, help: impl AsRef<str>) -> Self {
        self.line(format!("help: {}", help.as_ref()))
    }

    pub fn text(&self) -> String {
        self.lines
            .iter()
            .fold(self.headline.clone(), |text, line| text + "\n" + line)
    }
}
