//! The one enum.

use super::{
    composition::Composition,
    doubt::Doubt,
    hidden::Hidden,
    limit::{Limit, Unavailable},
    marking::Marking,
    matching::Matching,
    message::Message,
    ownership::Ownership,
    signature::Signature,
    syntax::Syntax,
};
use crate::model::Spot;

macro_rules! mistakes {
    ($($(#[$doc:meta])* $topic:ident,)*) => {
        /// What went wrong. Each topic has its variants and their wording in one file.
        #[derive(Clone, Debug)]
        pub enum Mistake {
            $($(#[$doc])* $topic(Box<$topic>),)*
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
                Diagnostic { spot: spot.into(), mistake: Mistake::$topic(Box::new(self)) }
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
#[derive(Clone, Debug)]
pub struct Diagnostic {
    pub spot: Spot,
    pub mistake: Mistake,
}

pub type Fallible<T> = Result<T, Diagnostic>;

impl From<syn::Error> for Diagnostic {
    fn from(error: syn::Error) -> Self {
        Syntax::NotRust {
            complaint: error.to_string(),
        }
        .at(error.span())
    }
}
