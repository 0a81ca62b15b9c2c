//! Runs every Rust example of the manual as a doctest.
//!
//! rustdoc builds the examples as one program, unless one of them fails to compile that way, when it
//! builds each alone and takes minutes. So they avoid `crate::` paths and crate attributes.

#![cfg(doctest)]

#[doc = include_str!("../../../../README.md")]
mod readme {}

#[doc = include_str!("../../../../docs/adopting.md")]
mod adopting {}

#[doc = include_str!("../../../../docs/composition.md")]
mod composition {}

#[doc = include_str!("../../../../docs/features.md")]
mod features {}

#[doc = include_str!("../../../../docs/errors.md")]
mod errors {}

#[doc = include_str!("../../../../docs/graphs.md")]
mod graphs {}

#[doc = include_str!("../../../../docs/guarantees.md")]
mod guarantees {}

#[doc = include_str!("../../../../docs/libraries.md")]
mod libraries {}

#[doc = include_str!("../../../../docs/lifecycle.md")]
mod lifecycle {}

#[doc = include_str!("../../../../docs/limits.md")]
mod limits {}

#[doc = include_str!("../../../../docs/practice.md")]
mod practice {}

#[doc = include_str!("../../../../docs/reference.md")]
mod reference {}

#[doc = include_str!("../../../../docs/tutorial.md")]
mod tutorial {}

#[doc = include_str!("../../../../docs/wiring.md")]
mod wiring {}

#[doc = include_str!("../library-changes.md")]
mod library_changes {}
