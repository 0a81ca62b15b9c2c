//! Flattens an injector's entries into providers, each once, with the roles that it was listed in.

mod flatten;
mod members;
mod nest;
mod pins;

pub use flatten::list;
pub use members::{Listing, Override};
