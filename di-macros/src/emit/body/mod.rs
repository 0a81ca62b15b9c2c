//! A plan, as the statements that run.
//!
//! From the inside out: `access` gives a taker its value, `call` calls a provider, `step` binds what
//! that returns, `concurrent` sweeps over steps, and `statements` puts a body together.

mod access;
mod call;
mod collection;
mod concurrent;
mod context;
mod locals;
mod neighbours;
mod source;
mod statements;
mod step;

pub(super) use access::{copy_function, project, rehoused};
pub(super) use call::{call, closure_name, function, path};
pub(super) use context::Context;
pub use neighbours::{Lookup, Neighbourhood, associated, neighbourhood};
pub use source::Source;
pub(super) use source::argument_ident;
pub(super) use statements::statements;
