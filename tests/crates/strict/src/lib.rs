//! Uses every feature under strict lints, on each edition: the expansion must add no warning.
//!
//! Providers, sets and injectors work in a doctest, where they stand inside a function:
//!
//! ```
//! use di_core::{inject, provider};
//!
//! #[provider]
//! pub fn port() -> u16 {
//!     80
//! }
//!
//! #[provider]
//! pub struct Server {
//!     port: u16,
//! }
//!
//! inject! { fn start() -> Server { port, Server } }
//!
//! assert_eq!(start().port, 80);
//! ```
//!
//! Edition 2024 merges doctests into one crate, where namesakes must not collide:
//!
//! ```
//! use di_core::{inject, provider};
//!
//! #[provider]
//! pub fn port() -> u16 {
//!     443
//! }
//!
//! di_core::provider_set! { pub providers { port } }
//!
//! inject! { fn start() -> u16 { providers } }
//!
//! fn main() {
//!     assert_eq!(start(), 443);
//! }
//! ```

#![forbid(unsafe_code)]
#![deny(warnings, missing_docs, unused, unreachable_pub, rust_2018_idioms)]
#![deny(
    missing_debug_implementations,
    trivial_casts,
    unused_qualifications,
    unused_results
)]
#![deny(clippy::all, clippy::pedantic, clippy::nursery)]

pub mod app;
pub mod requests;

/// A module's set, with private members.
#[di_core::provider(include(fields Config))]
pub mod storage {
    use std::io;

    use di_core::{Cleanup, provider};

    /// Provides its fields.
    #[provider(fields)]
    #[derive(Debug)]
    pub struct Config {
        host: String,
        port: u16,
    }

    impl Config {
        /// A valid configuration.
        #[must_use]
        pub fn sample() -> Self {
            Self {
                host: "db".into(),
                port: 5432,
            }
        }
    }

    /// Served by a binding.
    pub trait Store: Send + Sync {
        /// Says what it is made of.
        fn describe(&self) -> String;
    }

    /// Made by a fallible provider with a cleanup.
    #[derive(Debug)]
    pub struct Pool(String);

    #[provider]
    fn open(host: &str, port: u16) -> io::Result<(Pool, Cleanup)> {
        if port == 0 {
            return Err(io::ErrorKind::InvalidInput.into());
        }
        Ok((Pool(format!("{host}:{port}")), Cleanup::default()))
    }

    /// Made by a method.
    #[derive(Debug)]
    pub struct Sql(Pool);

    #[provider]
    impl Sql {
        #[provider(bind = Store)]
        const fn new(pool: Pool) -> Self {
            Self(pool)
        }
    }

    impl Store for Sql {
        fn describe(&self) -> String {
            (self.0).0.clone()
        }
    }

    /// Decorates a store.
    #[derive(Debug)]
    pub struct Logged(String);

    impl Store for Logged {
        fn describe(&self) -> String {
            format!("logged {}", self.0)
        }
    }

    #[provider(decorate = Store)]
    fn logged(inner: &dyn Store) -> Logged {
        Logged(inner.describe())
    }
}

/// Its carriers wait for `#[cfg]`, and meanwhile the glob import brings them from the crate's root.
#[di_core::provider]
pub mod configured {
    #[allow(clippy::wildcard_imports)]
    use super::*;

    /// Has a field only in tests.
    #[di_core::provider]
    #[derive(Debug)]
    pub struct Probe {
        /// What it reports on.
        pub config: storage::Config,
        #[cfg(test)]
        _verbose: bool,
    }
}
