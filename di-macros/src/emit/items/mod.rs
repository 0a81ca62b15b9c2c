//! Hidden items beside a provider or a set. They cannot refer to `di-core`: an attribute knows no path to it.

pub mod bindings;
mod inline;
mod lints;
pub mod mentions;
mod option_aliases;
mod set_code;
mod set_module;
mod structs;
mod trait_markers;
mod type_aliases;
mod wrappers;

pub(super) use inline::{choose_arm, closure_function};
pub(super) use lints::allow_clippy;
pub use option_aliases::option_alias;
pub use set_code::SetCode;
pub use set_module::SetModule;
pub use structs::{constructor, field_accessors};
pub(super) use trait_markers::trait_marker;
pub use trait_markers::{options_beside, options_on};
pub use type_aliases::{alias_generics, alias_of_arity, type_alias};
pub(super) use wrappers::turbofish;
pub use wrappers::{function_wrapper, method_path, method_wrapper};
