//! Turns a dependency graph into two programs that print the same checksum: one injected with
//! di-core, one wired by hand.
//!
//! A [`Recipe`] says which [`Graph`] to use and in what [`Style`] to write it;
//! [`Recipe::program`] gives the source of either twin.

mod graph;
mod program;
mod recipe;
mod source;

pub use graph::{Graph, Node};
pub use program::Program;
pub use recipe::{Layout, Ownership, Recipe, Style, Wiring};
