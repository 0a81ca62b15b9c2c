//! The integration tests, one module per feature.

mod adoption;
mod aliases;
mod async_cleanup;
mod auto_traits;
mod bindings;
mod choices;
mod cleanup;
mod closures;
#[allow(
    unused_variables,
    reason = "some arguments are there to be passed over"
)]
mod collections;
mod concurrency;
mod decorators;
mod effects;
mod errors;
mod events;
#[allow(deprecated, reason = "some wiring is doubtful on purpose")]
mod factories;
mod faults;
mod fields;
mod generics;
mod graphs;
mod hints;
#[allow(
    unused_variables,
    reason = "some arguments are there to be passed over"
)]
mod injectors;
mod journal;
mod laws;
mod lazies;
#[allow(
    unused_variables,
    reason = "some arguments are there to be passed over"
)]
#[allow(deprecated, reason = "some wiring is doubtful on purpose")]
mod matching;
#[allow(deprecated, reason = "some wiring is doubtful on purpose")]
mod named_error;
#[allow(
    unused_variables,
    reason = "some arguments are there to be passed over"
)]
mod optional;
#[allow(deprecated, reason = "some wiring is doubtful on purpose")]
mod order;
#[allow(
    unused_variables,
    reason = "some arguments are there to be passed over"
)]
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
#[allow(
    unused_variables,
    reason = "some arguments are there to be passed over"
)]
mod traps;
mod values;

// Only what the crate exports is checked for missing docs.
pub use injectors::signatures::documented;
