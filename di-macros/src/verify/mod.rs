//! Checks the graph and the plan as a whole, with none of the planner's helpers.
//!
//! | part | finds |
//! |---|---|
//! | `unused` | the injector's entries that contribute nothing |
//! | `idle` | decorators, contributions and overrides that do nothing, or less than they seem to |
//! | `names` | values that reach a taker by accident |
//! | `effects` | effects and changes that others do not see |
//! | `collections` | what applies to one form of a collection, and misses another |
//! | `laws` | a plan that is wrong, which would be our own bug |

mod collections;
mod effects;
mod idle;
mod laws;
mod names;
mod needs;
mod stage;
mod unused;

pub use laws::broken_law;
pub use stage::{Doubts, doubts};
pub use unused::unused_entries;
