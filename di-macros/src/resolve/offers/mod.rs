//! Files what each listed provider offers under the name by which needs find it.

mod candidate;
mod collections;
mod filing;
mod hints;
mod index;
mod narrow;
mod overrides;
mod spelling;

pub use candidate::{Candidate, CandidateId, Group, Offer};
pub use filing::{ResultReading, file_offers};
pub use index::{Decorator, Offers};
pub use narrow::narrow;
pub use overrides::apply_overrides;
