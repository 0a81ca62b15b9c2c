//! What `resolve` and `plan` make: nodes that take values from one another.

mod flow;
mod listed;
mod site;
mod supply;

pub use flow::{
    Body, BodyId, BodyKind, Flow, Input, Member, Node, NodeKind, UsesBySource, ValueId,
};
pub use listed::{Callee, Listed, Neighbours, Pin, Pinned, Roles};
pub use site::{Site, follow, named_part};
pub use supply::{
    Adapter, Dispatch, Guard, IntoPointer, NodeId, Part, Place, Projection, Supply, Use, UseId,
};
