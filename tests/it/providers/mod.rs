//! `#[provider]` on each kind of item.

mod functions;
mod impl_blocks;
mod returns;
mod structs;
