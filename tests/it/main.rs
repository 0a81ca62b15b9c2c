//! The integration tests, one module per feature.

mod aliases;
mod async_cleanup;
mod bindings;
mod choices;
mod cleanup;
mod closures;
mod collections;
mod concurrency;
mod decorators;
mod effects;
mod events;
mod factories;
mod faults;
mod fields;
mod generics;
mod graphs;
mod injectors;
mod journal;
mod laws;
mod lazies;
mod matching;
mod named_error;
mod optional;
mod order;
mod other_crates;
mod overrides;
mod ownership;
mod pins;
mod providers;
mod sets;
mod snapshots;
mod spans;
mod syntax;
mod transients;
mod traps;
mod values;

// Only what the crate exports is checked for missing docs.
pub use injectors::signatures::documented;
mod errors;
