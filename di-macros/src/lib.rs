//! The macros of `di-core`.
