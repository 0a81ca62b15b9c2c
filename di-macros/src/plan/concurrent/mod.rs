//! `#[concurrent]`: what each step waits for, and how values are stored between steps.

mod effects;
mod pass;
mod phases;

pub use pass::schedule;
pub use phases::Schedule;
