//! The names of hidden items, on which the macros that define and that use them must agree.

use crate::model::Id;
use proc_macro2::{Ident, Span};

pub const CONSTRUCTOR: &str = "__new";
pub const INTO_FIELDS: &str = "__into_fields";
/// In a `#[provider] mod`: mentions its members, and is itself mentioned by whoever lists the module.
pub const MEMBERS: &str = "__members";
pub const WRAPPER_CALL: &str = "call";

/// An identifier for a name that may be a keyword.
pub fn ident(name: &str, span: Span) -> Ident {
    if is_keyword(name) {
        Ident::new_raw(name, span)
    } else {
        Ident::new(name, span)
    }
}

/// The keywords that have a raw form.
pub fn is_keyword(name: &str) -> bool {
    name.len() <= 8
        && matches!(
            name,
            "abstract"
                | "as"
                | "async"
                | "await"
                | "become"
                | "box"
                | "break"
                | "const"
                | "continue"
                | "do"
                | "dyn"
                | "else"
                | "enum"
                | "extern"
                | "false"
                | "final"
                | "fn"
                | "for"
                | "gen"
                | "if"
                | "impl"
                | "in"
                | "let"
                | "loop"
                | "macro"
                | "match"
                | "mod"
                | "move"
                | "mut"
                | "override"
                | "priv"
                | "pub"
                | "ref"
                | "return"
                | "static"
                | "struct"
                | "trait"
                | "true"
                | "try"
                | "type"
                | "typeof"
                | "unsafe"
                | "unsized"
                | "use"
                | "virtual"
                | "where"
                | "while"
                | "yield"
        )
}

pub fn hidden(purpose: &str, id: Id) -> Ident {
    Ident::new(&format!("__di_{purpose}_{id}"), Span::call_site())
}

/// The carrier's name for an item. A carrier must not shadow a macro that is in every scope.
pub fn carrier(item: &Ident, name: &str) -> Ident {
    let is_taken = matches!(
        name,
        "assert"
            | "assert_eq"
            | "assert_ne"
            | "bench"
            | "cfg"
            | "cfg_attr"
            | "cfg_select"
            | "column"
            | "compile_error"
            | "concat"
            | "dbg"
            | "debug_assert"
            | "debug_assert_eq"
            | "debug_assert_ne"
            | "derive"
            | "env"
            | "eprint"
            | "eprintln"
            | "file"
            | "format"
            | "format_args"
            | "global_allocator"
            | "include"
            | "include_bytes"
            | "include_str"
            | "inject"
            | "line"
            | "matches"
            | "module_path"
            | "option_env"
            | "panic"
            | "print"
            | "println"
            | "provider"
            | "provider_set"
            | "stringify"
            | "test"
            | "thread_local"
            | "todo"
            | "try"
            | "unimplemented"
            | "unreachable"
            | "vec"
            | "write"
            | "writeln"
    );
    if is_taken {
        Ident::new(&format!("__{name}_must_be_listed_by_its_path"), item.span())
    } else {
        item.clone()
    }
}

/// The module through which a set's members are called.
pub fn set_module(set: Id) -> Ident {
    hidden("set", set)
}

/// The module, beside a function that is not `pub`, that holds its public wrapper.
pub fn wrapper_module(provider: Id) -> Ident {
    hidden("wrapper", provider)
}

/// The public stand-in for a private function, in a set, or for a private method, on its type.
pub fn wrapper(name: &str) -> String {
    format!("__call_{name}")
}

pub fn field_accessor(field: &str) -> String {
    format!("__field_{field}")
}
