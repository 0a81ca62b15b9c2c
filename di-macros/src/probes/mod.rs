//! What matching by name assumed, as questions that rustc can answer about the real types.

mod duplicates;
mod omissions;
mod question;
mod stage;
mod subjects;
mod suspects;
mod suspicions;

pub use question::{
    Among, Distinct, ListId, Probes, Subject, SubjectId, Suspicion, Value, Witness, WitnessTaker,
};
pub use stage::probes;
