//! Tokens to model, with syn.
//!
//! `#[provider]` runs unoptimised, once per constructor, on every build. So bodies are cut off before
//! syn sees an item, which also lets a half-typed body through to the editor.

mod attributes;
mod entry;
mod expression;
mod function;
mod generics;
mod implementation;
mod injector;
mod inline;
mod item;
mod keyword;
mod list;
mod nesting;
mod options;
mod path_entry;
mod scope;
mod set;
mod stream;
mod structure;
mod ty;
mod type_alias;

pub use attributes::{Attributes, Cfg, last_name, reach};
pub use entry::{parse_entries, split_entries};
pub use expression::mentioned_names;
#[cfg(test)]
pub use expression::{parse_expression, parse_pattern};
pub use function::{Function, Parameter};
pub use generics::as_argument;
pub use implementation::ImplBlock;
pub use injector::InjectorSyntax;
pub use inline::{Arm, Closure, Inline};
pub use item::{Item, ItemKind};
pub use keyword::Keyword;
pub use list::{EntryList, EntryPath, ModulePath, Start, Written};
pub use options::WrittenOptions;
pub use scope::{ModuleScope, Scope};
pub use set::SetSyntax;
pub use stream::{enclosed, is_punct, name_of, parse_all, spelled, stream_of, trees_in, within};
pub use structure::Struct;
pub use ty::Typed;
pub use type_alias::type_alias;
