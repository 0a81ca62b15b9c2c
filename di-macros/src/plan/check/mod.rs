//! The mistakes that a flow shows by itself.

mod environment;
mod forms;
mod lending;
mod signatures;

pub use environment::environment;
pub use forms::forms;
pub use lending::lending;
pub use signatures::signatures;
