//! Paths and glob imports by which a hidden module sees the user's names.

use super::compiler::refuses_shadowed_macros;
use super::names;
use crate::parse::{ModulePath, Start};
use proc_macro2::TokenStream;
use quote::quote;

/// A path that was written beside a set's holder, as it is spelled inside.
pub fn from_holder(written: &ModulePath) -> ModulePath {
    if written.start() == Start::Name {
        written.clone()
    } else {
        written.seen_from_child()
    }
}

/// A module with all that `module` has. That path starts two levels above it.
pub(super) fn mirror(module: &ModulePath) -> TokenStream {
    let name = names::mirrored();
    let module = module.seen_from_child().seen_from_child();
    // Where shadowing is an error, a name that comes twice makes it a lint.
    let again = refuses_shadowed_macros().then(|| quote!(pub use #module*;));
    quote!(#[doc(hidden)] pub mod #name { pub use #module*; #again })
}
