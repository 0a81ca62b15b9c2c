//! The names of hidden items, on which the macros that define and that use them must agree.
//!
//! Those that an injector's calls go through have one underscore, and are written to be read.

use crate::model::{Fingerprint, Id, Param, Provider, WrittenId};
use proc_macro2::{Ident, Span};
use quote::format_ident;

pub const CONSTRUCTOR: &str = "_from_fields";
pub const INTO_FIELDS: &str = "_into_fields";
/// In a `#[provider] mod`: mentions its members, and is itself mentioned by whoever lists the module.
pub const MEMBERS: &str = "__members";

/// In a holder: the module through which the set's members are called.
pub const SET: &str = "__set";
/// In that module, for a compiler that needs it: the set's carrier.
pub const INNER_CARRIER: &str = "__carrier";
/// In that module: the type whose functions are the entries that are written in place.
pub const CODE: &str = "_written";
/// In a holder: the module with the next two. rustc suggests it in the path of a set that is private.
pub const CARRIED: &str = "if_the_set_were_pub";
pub const SET_CARRIER: &str = "set";
/// Carries what the entries that are written in place must know of the others.
pub const CODE_CARRIER: &str = "code";

/// An identifier for a name that may be a keyword.
pub fn ident(name: &str, span: Span) -> Ident {
    if is_keyword(name) {
        Ident::new_raw(name, span)
    } else {
        Ident::new(name, span)
    }
}

/// The same, for a name of our own.
pub fn plain(name: &str) -> Ident {
    ident(name, Span::call_site())
}

/// Whether an item could be called this, if only in the raw form.
pub fn is_name(text: &str) -> bool {
    let is_whole = |ident: Ident| ident == text && !text.starts_with("r#");
    is_keyword(text) || syn::parse_str(text).is_ok_and(is_whole)
}

/// The keywords that have a raw form.
pub fn is_keyword(name: &str) -> bool {
    match name.as_bytes() {
        // In every edition.
        b"as" | b"break" | b"const" | b"continue" | b"else" | b"enum" | b"extern" | b"false"
        | b"fn" | b"for" | b"if" | b"impl" | b"in" | b"let" | b"loop" | b"match" | b"mod"
        | b"move" | b"mut" | b"pub" | b"ref" | b"return" | b"static" | b"struct" | b"trait"
        | b"true" | b"type" | b"unsafe" | b"use" | b"where" | b"while" => true,
        // Reserved.
        b"abstract" | b"become" | b"box" | b"do" | b"final" | b"macro" | b"override" | b"priv"
        | b"typeof" | b"unsized" | b"virtual" | b"yield" => true,
        // Since 2018 and 2024.
        b"async" | b"await" | b"dyn" | b"try" | b"gen" => true,
        _ => false,
    }
}

pub fn hidden(purpose: &str, id: Fingerprint) -> Ident {
    Ident::new(&format!("__di_{purpose}_{id}"), Span::call_site())
}

/// The module in which a set is gathered.
pub fn holder(set: Fingerprint) -> Ident {
    hidden("set", set)
}

/// A mirror's name. rustc prints it when an entry is not a provider.
pub fn mirrored() -> Ident {
    Ident::new("items_marked_provider", Span::call_site())
}

/// The macros that are in every scope, and ours. Sorted.
const TAKEN: [&str; 45] = [
    "assert",
    "assert_eq",
    "assert_ne",
    "bench",
    "cfg",
    "cfg_attr",
    "cfg_select",
    "column",
    "compile_error",
    "concat",
    "dbg",
    "debug_assert",
    "debug_assert_eq",
    "debug_assert_ne",
    "derive",
    "env",
    "eprint",
    "eprintln",
    "file",
    "format",
    "format_args",
    "global_allocator",
    "include",
    "include_bytes",
    "include_str",
    "inject",
    "line",
    "matches",
    "module_path",
    "option_env",
    "panic",
    "print",
    "println",
    "provider",
    "provider_set",
    "stringify",
    "test",
    "thread_local",
    "todo",
    "try",
    "unimplemented",
    "unreachable",
    "vec",
    "write",
    "writeln",
];

/// The carrier's name for an item. A carrier must not shadow a macro that is in every scope.
pub fn carrier(item: &Ident) -> Ident {
    let name = crate::parse::name_of(item);
    if TAKEN.binary_search(&name.as_str()).is_ok() {
        Ident::new(&format!("__{name}_must_be_listed_by_its_path"), item.span())
    } else {
        item.clone()
    }
}

/// The definition of a carrier that stays in its crate. rustc prints it where the item is private.
/// The underscore keeps Rust 1.94 and older from calling it unused.
pub fn unexported(carrier: &Ident) -> Ident {
    plain(&format!("_the_private_{}", crate::parse::name_of(carrier)))
}

/// The name under which a `#[provider] mod` that gathers defines its carrier inside itself.
pub fn module_carrier(module: Fingerprint) -> Ident {
    hidden("members", module)
}

/// The module through which a set's members are called, where the set's own name is taken.
pub fn set_module(set: Fingerprint) -> Ident {
    plain(&format!("_set_{set}"))
}

/// The same for a set beside a module of its name. rustc prints it if the set is imported.
pub fn set_beside_module(set: Fingerprint) -> Ident {
    plain(&format!(
        "_set_named_like_a_module_must_be_listed_by_its_path_{set}"
    ))
}

/// The set of an `impl` block that has no name of its own, in a `#[provider] mod`.
pub fn block(id: Fingerprint) -> Ident {
    plain(&format!("_impl_{id}"))
}

pub fn is_set_module(name: &str) -> bool {
    name.starts_with("_set_")
}

/// The module, beside a function that is not `pub`, that holds its public wrapper.
pub fn wrapper_module(provider: Fingerprint) -> Ident {
    hidden("wrapper", provider)
}

/// The alias, beside a provider, for what one of its `Option`s holds.
pub fn option_alias(provider: &Provider, param: &Param) -> Ident {
    hidden("option", provider.id.with(&param.name))
}

/// The public stand-in for a private method, or for a private function by its path in a set, joined by `__`.
pub fn wrapper(path: &str) -> String {
    format!("_call_{path}")
}

pub fn is_wrapper(name: &str) -> bool {
    name.starts_with("_call_")
}

pub fn field_accessor(field: &str) -> Ident {
    format_ident!("_field_{field}")
}

/// The marker for one of the traits that a provider is bound to.
pub fn trait_marker(provider: Fingerprint, number: usize) -> Ident {
    plain(&format!("__DiTrait{provider}x{number}"))
}

/// The constant, or the module, that gives a contribution's key. rustc prints it where it is out of reach.
pub fn key(provider: Fingerprint) -> Ident {
    plain(&format!(
        "_key_needs_its_provider_listed_by_its_own_module_{provider}"
    ))
}

/// The constant, zero, that has an error if a provider's value lacks a trait that it is bound to.
pub fn binding_check(provider: Fingerprint) -> Ident {
    plain(&format!("__DiBound{provider}"))
}

/// The function for an entry that is written in place in a set.
pub fn written_entry(written: WrittenId) -> String {
    format!("entry_{}", written.index() + 1)
}
