//! The integration tests, one module per feature.

mod aliases;
mod bindings;
mod choices;
mod cleanup;
mod closures;
mod collections;
mod decorators;
mod effects;
mod events;
mod fields;
mod generics;
mod graphs;
mod injectors;
mod matching;
mod optional;
mod order;
mod other_crates;
mod overrides;
mod ownership;
mod pins;
mod providers;
mod sets;
mod snapshots;
mod transients;
mod values;

// Only what the crate exports is checked for missing docs.
pub use injectors::signatures::documented;
