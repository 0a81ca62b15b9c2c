//! Stand-ins for the parts of `std` that cost most to compile.
//!
//! Every user builds this crate, and most of that time goes to copies of generic functions. Each call
//! of `collect` makes about ten of them, each use of `sort` thirty, each kind of `HashMap` forty and
//! each kind of `BTreeMap` eighty.

mod collect;
mod hashed;
mod sorted;

pub use collect::{LeanCollect, LeanExtend};
pub use hashed::{HashMap, HashSet};
pub use sorted::{SortedMap, insert_sorted, sort_and_dedup, sort_by_rank};
