//! Compile-time dependency injection.

#![no_std]
#![forbid(unsafe_code)]
#![warn(missing_docs)]

#[cfg(feature = "alloc")]
extern crate alloc;
#[cfg(feature = "std")]
extern crate std;

#[cfg(feature = "alloc")]
mod cleanup;
#[cfg(feature = "alloc")]
mod error;
#[cfg(feature = "alloc")]
mod factory;
mod graph;
#[cfg(feature = "std")]
mod lazy;
mod macros;

#[doc(hidden)]
#[path = "private/mod.rs"]
pub mod __private;

/// Marks a function, struct, `impl` block or inline module as a provider.
pub use di_core_macros::provider;

#[cfg(feature = "alloc")]
pub use crate::{
    cleanup::{AsyncCleanup, Cleanup, CleanupError, LocalCleanup},
    error::Error,
    factory::{AsyncFactory, Factory},
};
pub use graph::Graph;
#[cfg(feature = "std")]
pub use lazy::Lazy;
