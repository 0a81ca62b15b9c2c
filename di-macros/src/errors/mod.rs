//! Every mistake that a user can make, as facts, and the words for each.
//!
//! Other stages build a [`Mistake`] and never a message, so all wording can be reviewed here.

mod cast;
mod composition;
mod doubt;
mod hidden;
mod limit;
mod marking;
mod matching;
mod message;
mod mistake;
mod ownership;
mod report;
mod signature;
mod similar;
mod syntax;

pub use cast::{Chain, Giver, Imports, Overlooked, Slot, Taker};
pub use composition::{Composition, OverrideHint, UnusedBecause};
pub use doubt::{BuiltAgain, Doubt, LeftOut, Miss};
pub use hidden::{Hidden, REAL_TARGET, REAL_TYPE, Rivals};
pub use limit::{Law, Limit, Unavailable};
pub use marking::{ItemSort, Marking, OptionName, Placement};
pub use matching::{Hint, Link, Matching, Undecided, WayToChoose};
pub use mistake::{Diagnostic, Fallible, Mistake};
pub use ownership::{FormFix, Obstacle, Ownership};
pub use report::{report, report_as_value, warn};
pub use signature::{HeapUser, NotConst, Returner, Signature};
pub use similar::{closest, words};
pub use syntax::{Expected, Syntax, Usage};
