//! `bind`: concrete types that serve needs for a trait.

mod mocks;
mod sources;
mod traits;
