//! How a signature gets from `#[provider]` to `inject!`, when each macro sees only its own tokens.
//!
//! Beside its item, a provider or a set defines a *carrier*: a `macro_rules!` under the item's own
//! name, so that whatever path reaches the item reaches it too. A carrier appends its *payload* to
//! its input and calls the next macro. *Gathering* chains the carriers of a list of entries, and ends
//! in a procedural macro that has every payload.

mod carrier;
mod codec;
mod compiler;
mod gather;
mod holder;
mod layout;
mod mirror;
pub mod names;
mod payload;
mod rule;

pub use carrier::{Carrier, allow_shadowing};
pub use compiler::{Arguments, refuses_shadowed_macros};
pub use gather::{Gathering, define_chunk};
pub use holder::{broken_set, holder};
pub use mirror::from_holder;
pub use payload::{Gathered, Member, Payload};
pub use rule::{broken_carrier, by_own_module, chain};
