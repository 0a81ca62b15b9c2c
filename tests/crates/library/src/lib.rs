//! Providers and sets that the tests wire from another crate.
