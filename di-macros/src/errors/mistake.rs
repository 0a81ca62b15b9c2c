//! The one enum.

use super::composition::Composition;
use super::doubt::Doubt;
use super::hidden::Hidden;
use super::limit::{Limit, Unavailable};
use super::marking::Marking;
use super::matching::Matching;
use super::message::Message;
use super::ownership::Ownership;
use super::signature::Signature;
use super::syntax::Syntax;
use crate::model::Spot;
use std::rc::Rc;

macro_rules! mistakes {
    ($($(#[$doc:meta])* $topic:ident,)*) => {
        /// What went wrong. Each topic has its variants and their wording in one file.
        pub enum Mistake {
            $($(#[$doc])* $topic($topic),)*
        }

        impl Mistake {
            pub fn message(&self) -> Message {
                match self {
                    $(Self::$topic(mistake) => mistake.message(),)*
                }
            }
        }

        $(impl $topic {
            /// This mistake, made at `spot`.
            pub fn at(self, spot: impl Into<Spot>) -> Diagnostic {
                Diagnostic { spot: spot.into(), mistake: Rc::new(Mistake::$topic(self)) }
            }
        })*
    };
}

mistakes! {
    /// Tokens that are no entry, set or injector.
    Syntax,
    /// `#[provider]` on the wrong item, or with the wrong options.
    Marking,
    /// A need that nothing serves, or that several could.
    Matching,
    /// Entries, pins, overrides and collections that do not fit together.
    Composition,
    /// A signature that does not allow for what is built.
    Signature,
    /// A value that cannot be lent, moved or shared as its takers ask.
    Ownership,
    /// What a spelling hides from us, and rustc finds.
    Hidden,
    /// A warning.
    Doubt,
    /// A number that is too large.
    Limit,
    /// What this build of the library cannot do.
    Unavailable,
}

/// A mistake, and the user's tokens that are at fault.
#[derive(Clone)]
pub struct Diagnostic {
    pub spot: Spot,
    pub mistake: Rc<Mistake>,
}

pub type Fallible<T> = Result<T, Diagnostic>;

impl From<syn::Error> for Diagnostic {
    fn from(error: syn::Error) -> Self {
        Syntax::NotRust(error.to_string()).at(error.span())
    }
}
