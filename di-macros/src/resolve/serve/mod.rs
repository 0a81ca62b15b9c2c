//! Decides what serves one need.
//!
//! [`Server::find`] is the one function that does. An `Option`, a view, a binding, an alias, a field
//! or a `match` arm calls it for what is inside; a collection, a closure or a decorator is a recipe
//! whose needs come back to it. So a value has the same overrides, decorators and lifetime by every route.
//!
//! | file | job |
//! |---|---|
//! | `server` | the state, and what is being asked |
//! | `find` | the function: chooses a candidate by source, name and type |
//! | `decorators`, `follow` | what wraps the candidate, and what it leads to |
//! | `pinned` | its part for a pin |
//! | `built_in` | its part for what no provider has to return as such |
//! | `option` | its part for an `Option` |
//! | `instance` | the type parameters of a generic provider |
//! | `hints`, `ties` | the facts for a need that nothing serves, or several could |

mod built_in;
mod decorators;
mod find;
mod follow;
mod hints;
mod instance;
mod option;
mod pinned;
mod server;
mod ties;

pub use server::{Asker, Fault, OptionTakers, Server, State, Topic};
