//! Where a message points.

use proc_macro2::Span;

/// A run of the user's tokens. Stable Rust cannot join spans, so both ends are kept.
#[derive(Clone, Copy)]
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
