//! Graph to plan: when each value is built, how it is held, and who owns it.
//!
//! Each pass reads what the earlier ones returned, and returns a table of its own. `passes` runs them.
//!
//! | pass | gives |
//! |---|---|
//! | `conditions` | the arms of a `bind … = match` under which each node is built |
//! | `order` | the order of the user's providers, which nothing later changes |
//! | `lower` | the same flow with the steps that wrap, split and capture values |
//! | `ownership` | for each use, whether it borrows, moves or clones |
//! | `demands` | the bounds that rustc must confirm, each with its error |
//! | `concurrent` | what each step waits for under `#[concurrent]` |
//!
//! `check` has the mistakes that need no table of their own.

mod check;
mod concurrent;
mod conditions;
mod demands;
mod lower;
mod mutation;
mod order;
mod ownership;
mod passes;
mod sharing;

pub use concurrent::{Schedule, Shelf};
pub use demands::{Bound, DemandId};
pub use ownership::{Access, Storage};
pub use passes::{Plan, plan};
