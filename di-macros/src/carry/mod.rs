//! How a signature gets from `#[provider]` to `inject!`, when each macro sees only its own tokens.
//!
//! Beside its item, a provider or a set defines a *carrier*: a `macro_rules!` under the item's own
//! name, so that whatever path reaches the item reaches it too. A carrier appends its *payload* to
//! its input and calls the next macro. *Gathering* chains the carriers of a list of entries, and ends
//! in a procedural macro that has every payload.

mod carrier;
mod codec;
mod gather;
mod layout;
pub mod names;
mod payload;
mod rule;

pub use carrier::Carrier;
pub use gather::{Gathering, define_chunk};
pub use payload::{Gathered, Member, Payload};
