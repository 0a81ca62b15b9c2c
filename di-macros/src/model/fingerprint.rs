//! Identities that outlive one macro call.

use std::fmt;

/// Tells apart providers, sets and crates. The same in every build.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Fingerprint(pub u64);

/// Names a `#[cfg]` predicate, by its text.
#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct CfgId(pub Fingerprint);

impl Fingerprint {
    /// FNV-1a, which unlike std's hasher is the same in every release of Rust.
    pub fn of(text: &str) -> Self {
        Self(0xcbf2_9ce4_8422_2325).with(text)
    }

    pub fn with(self, text: &str) -> Self {
        let mut hash = self.0;
        for &byte in text.as_bytes() {
            hash = (hash ^ u64::from(byte)).wrapping_mul(0x0100_0000_01b3);
        }
        Self(hash.rotate_left(5))
    }

    pub fn with_number(self, number: usize) -> Self {
        self.with(&number.to_string())
    }
}

impl fmt::Display for Fingerprint {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:x}", self.0)
    }
}
