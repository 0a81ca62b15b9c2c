//! `#[concurrent]`: what each step waits for, and how values are stored between steps.

mod effects;
mod pass;
mod phases;
mod shelves;

pub use pass::schedule;
pub use phases::Schedule;
pub use shelves::Shelf;
