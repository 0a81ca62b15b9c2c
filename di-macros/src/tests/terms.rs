//! How values and events are named. Both the model and the generated programs include this file.

use std::hash::{DefaultHasher, Hash, Hasher};

// What an event in a trace starts with, unless it is a call.
pub const CLEANUP: &str = "cleanup:";
pub const CLONE: &str = "clone:";
pub const DROP: &str = "drop:";

pub fn hash(value: impl Hash) -> u64 {
    let mut hasher = DefaultHasher::new();
    value.hash(&mut hasher);
    hasher.finish()
}

/// A call, as a trace shows it.
pub fn describe(name: &str, inputs: &[String]) -> String {
    format!("{name}({})", inputs.join(","))
}

/// The term of the value that a call returns.
pub fn digest(name: &str, inputs: &[String]) -> String {
    format!("{name}#{:x}", hash(inputs) >> 40)
}

/// Which arm a `match` on the type takes. Runs 0 and 1 are opposites, as are 2 and 3.
pub fn is_left(ty: &str, run: usize) -> bool {
    hash((ty, run / 2)) % 2 == run as u64 % 2
}
