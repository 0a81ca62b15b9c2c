//! Support for the examples' tests: a way to run an example, and a small HTTP client.

pub mod http;
mod program;

pub use program::{example, packages_behind};
