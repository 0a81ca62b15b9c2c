//! Tokens to model.
//!
//! `#[provider]` runs once per constructor, unoptimised, on every build. So signatures are read by a
//! cursor that looks at each token once and never opens a body, and that also keeps going where a
//! half-typed item would stop a full parser. Expressions and patterns are left to rustc.

mod attributes;
mod cursor;
mod entry;
mod expression;
mod extent;
mod function;
mod generics;
mod implementation;
mod injector;
mod inline;
mod item;
mod options;
mod path_entry;
mod scope;
mod set;
mod structure;
mod ty;

pub use attributes::{Attributes, Cfg, Marker, Visibility};
pub use cursor::{Cursor, Tokens};
pub use entry::{EntryList, EntryPath, Written};
pub use expression::mentioned_names;
#[cfg(test)]
pub use expression::{check_pattern, take_expression};
pub use function::{Function, Parameter};
pub use generics::Generics;
pub use implementation::ImplBlock;
pub use injector::InjectorSyntax;
pub use inline::{Arm, Inline};
pub use item::{Item, ItemKind};
pub use options::{Placement, WrittenOptions};
pub use scope::{ModuleScope, Scope};
pub use set::SetSyntax;
pub use structure::Struct;
pub use ty::Typed;
