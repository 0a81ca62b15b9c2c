//! Providers that nothing lists keep their dead-code warnings, and the listed ones get none.
//!
//! `.ci/standalone` expects one warning for each name here that starts with "unlisted".

use di_core::{inject, provider};

#[provider]
fn listed() -> u8 {
    1
}

#[provider]
fn unlisted_function() -> u16 {
    2
}

#[provider]
struct UnlistedStruct;

enum UnlistedNeed {}

#[provider]
fn unlisted_taker(_: Option<UnlistedNeed>) {}

mod inner {
    #[di_core::provider]
    pub fn unlisted_public_function() -> u32 {
        3
    }
}

inject! {
    /// Uses the one listed provider.
    pub fn start() -> u8 { listed }
}

#[di_core::provider]
mod idle {
    #[provider]
    pub fn unlisted_member() -> u64 {
        0
    }
}
