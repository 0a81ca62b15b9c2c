//! Adds the steps that change how a value is held, and points its takers at them.
//!
//! The user's providers keep the order that they were given. Each new step stands where its first
//! taker reaches for it.

mod capture;
mod lowering;
mod pass;
mod reform;

pub use pass::lower;
