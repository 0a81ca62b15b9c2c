//! Model to graph: which provider serves each need, and in which body it is built.
//!
//! In reading order:
//!
//! | part | job |
//! |---|---|
//! | `types` | gives each type's name an id |
//! | `listing` | flattens the entries into providers |
//! | `offers` | files what each provides, applies overrides, and narrows among namesakes |
//! | `recipe`, `scope` | things that could be built, and the factories that they could be built in |
//! | `serve` | the one function that serves a need, in terms of recipes |
//! | `frame`, `stack` | a recipe whose needs are being followed, and those that wait for it |
//! | `walk` | follows needs from the effects and the result, and turns recipes into nodes |
//! | `placement` | puts each node in a body |
//!
//! None stops at a mistake: a need that cannot be served is left `Broken`.

mod findings;
mod frame;
mod graph;
mod listing;
mod node;
mod offers;
mod placement;
mod recipe;
mod scope;
mod serve;
mod stack;
mod types;
mod walk;

pub use findings::{Contest, Findings};
pub use graph::{Graph, may_return_whole_result, resolve};
pub use offers::{CandidateId, Offer, Offers, ResultReading};
pub use types::TypeId;
