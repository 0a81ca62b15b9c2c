//! `#[provider]` above and below other crates' attributes.
#![cfg(test)]
#![deny(warnings)]

/// Two modules, `above` and `below`, with our attribute on that side of the other.
macro_rules! in_both_orders {
    (# $ours:tt # $theirs:tt $($rest:tt)*) => {
        mod above {
            use super::*;
            # $ours # $theirs $($rest)*
        }
        mod below {
            use super::*;
            # $theirs # $ours $($rest)*
        }
    };
}

mod async_trait;
mod automock;
mod builder;
mod instrument;

/// `TRYBUILD=overwrite` records the messages anew.
#[test]
fn what_cannot_work_gives_one_error() {
    trybuild::TestCases::new().compile_fail("ui/*.rs");
}
