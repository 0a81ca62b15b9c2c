//! Accounts for every entry.

mod unused;

pub use unused::unused_entries;
