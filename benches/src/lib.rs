//! The benchmark harness: it builds generated programs as a user would, and reports each figure as
//! a ratio to a baseline from the same run.
//!
//! [`rows`] says what is measured, [`project`] and [`valgrind`] measure it under the caps of
//! [`process`], and [`report`] and [`chart`] show it. It needs Linux.

pub mod chart;
pub mod process;
pub mod project;
pub mod report;
pub mod rows;
pub mod session;
pub mod valgrind;
