//! What matching by name assumed, as questions that rustc can answer about the real types.

mod duplicates;
mod omissions;
mod question;
mod stage;
mod subjects;

pub use question::{
    Among, Distinct, ListId, Probes, Subject, SubjectId, Value, Witness, WitnessTaker,
};
pub use stage::probes;
