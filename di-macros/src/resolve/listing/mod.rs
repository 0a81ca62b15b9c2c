//! Flattens an injector's entries into providers, each once, with the roles that it was listed in.

mod aliases;
mod flatten;
mod members;
mod nest;
mod pins;
mod roles;

pub use flatten::list;
pub use members::{Listing, Override};
