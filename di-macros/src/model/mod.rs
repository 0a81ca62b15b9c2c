//! What users wrote, without its tokens: the input of `graph`, and what carriers carry.

mod entry;
mod form;
mod injector;
mod provider;
mod shape;
mod ty;

pub use entry::{Entry, Handle, Modifiers, Pin, PinSource, Set, SetKind, Target};
pub use form::{Borrow, Form, Holder};
pub use injector::{Heap, Injector};
pub use provider::{Home, Kind, Options, Param, Provider, Reach, Sharing, TypeParam};
pub use shape::{CleanupKind, Layout, Shape};
pub use ty::{Bindings, Head, Name, Ty};

/// Tells apart providers, sets, `#[cfg]` predicates and crates. The same in every build.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Id(pub u64);

impl Id {
    /// FNV-1a: unlike std's hasher, it is specified, and it is quick in an unoptimised macro.
    pub fn of(text: &str) -> Self {
        Self(0xcbf2_9ce4_8422_2325).with(text)
    }

    pub fn with(self, text: &str) -> Self {
        let (bytes, mut hash, mut at) = (text.as_bytes(), self.0, 0);
        while at < bytes.len() {
            hash = (hash ^ bytes[at] as u64).wrapping_mul(0x0100_0000_01b3);
            at += 1;
        }
        Self(hash.rotate_left(5))
    }
}

impl std::fmt::Display for Id {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{:x}", self.0)
    }
}
