//! Providers and sets for the integration tests to use from another crate.
//!
//! It declares no injector, and must build without a warning.

#![deny(missing_docs, warnings)]

pub mod checks;
pub mod mail;
pub mod storage;

di_core::provider_set! {
    /// Everything in this crate.
    pub providers { mail::providers, storage::providers, checks::standard }
}
