//! Runs every Rust example of the manual as a doctest.
//!
//! rustdoc builds the examples as one program, unless one of them fails to compile that way, when it
//! builds each alone and takes minutes. So they avoid `crate::` paths and crate attributes.

#![cfg(doctest)]

#[doc = include_str!("../../../../README.md")]
mod readme {}
