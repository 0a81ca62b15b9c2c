//! Code that exists for rustc to check, and never runs.

mod bindings;
mod dead_code;
mod entries;
mod messages;

mod questions;
mod sieve;
mod suspicions;
mod ties;
mod warnings;

pub use bindings::checked_alias;
pub use entries::{check_entries, mention_arguments, mention_unbuilt};
pub use messages::demand_traits;
pub use questions::questions;
pub use ties::ties;
pub use warnings::warnings;
