//! The names of hidden items, on which the macros that define and that use them must agree.

use crate::{
    code::{native, native_span},
    model::{Id, Param, Provider},
};
use proc_macro2::{Ident, Span, TokenStream, TokenTree};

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

/// The same, for [`crate::code::Code`].
pub fn word(name: &str, span: Span) -> native::Ident {
    if is_keyword(name) {
        native::Ident::new_raw(name, native_span(span))
    } else {
        native::Ident::new(name, native_span(span))
    }
}

/// Whether an item could be called this, if only in the raw form.
pub fn is_name(text: &str) -> bool {
    let first = text
        .parse::<TokenStream>()
        .ok()
        .and_then(|tokens| tokens.into_iter().next());
    matches!(first, Some(TokenTree::Ident(ident)) if ident == text)
        && !matches!(text, "_" | "self" | "Self" | "super" | "crate")
        && !text.starts_with("r#")
}

/// The keywords that have a raw form.
pub fn is_keyword(name: &str) -> bool {
    name.len() <= 8
        && matches!(
            name.as_bytes(),
            b"abstract"
                | b"as"
                | b"async"
                | b"await"
                | b"become"
                | b"box"
                | b"break"
                | b"const"
                | b"continue"
                | b"do"
                | b"dyn"
                | b"else"
                | b"enum"
                | b"extern"
                | b"false"
                | b"final"
                | b"fn"
                | b"for"
                | b"gen"
                | b"if"
                | b"impl"
                | b"in"
                | b"let"
                | b"loop"
                | b"macro"
                | b"match"
                | b"mod"
                | b"move"
                | b"mut"
                | b"override"
                | b"priv"
                | b"pub"
                | b"ref"
                | b"return"
                | b"static"
                | b"struct"
                | b"trait"
                | b"true"
                | b"try"
                | b"type"
                | b"typeof"
                | b"unsafe"
                | b"unsized"
                | b"use"
                | b"virtual"
                | b"where"
                | b"while"
                | b"yield"
        )
}

pub fn hidden(purpose: &str, id: Id) -> Ident {
    Ident::new(&format!("__di_{purpose}_{id}"), Span::call_site())
}

pub fn hidden_word(purpose: &str, id: Id) -> native::Ident {
    native::Ident::new(&format!("__di_{purpose}_{id}"), native::Span::call_site())
}

/// The module, beside a set, that holds the mirror of the set's own module.
pub fn home(set: Id) -> native::Ident {
    hidden_word("home", set)
}

/// A mirror's name. rustc prints it when an entry is not a provider.
pub fn mirrored() -> native::Ident {
    native::Ident::new("items_marked_provider", native::Span::call_site())
}

/// The carrier's name for an item. A carrier must not shadow a macro that is in every scope.
pub fn carrier(item: &Ident, name: &str) -> Ident {
    let is_taken = matches!(
        name.as_bytes(),
        b"assert"
            | b"assert_eq"
            | b"assert_ne"
            | b"bench"
            | b"cfg"
            | b"cfg_attr"
            | b"cfg_select"
            | b"column"
            | b"compile_error"
            | b"concat"
            | b"dbg"
            | b"debug_assert"
            | b"debug_assert_eq"
            | b"debug_assert_ne"
            | b"derive"
            | b"env"
            | b"eprint"
            | b"eprintln"
            | b"file"
            | b"format"
            | b"format_args"
            | b"global_allocator"
            | b"include"
            | b"include_bytes"
            | b"include_str"
            | b"inject"
            | b"line"
            | b"matches"
            | b"module_path"
            | b"option_env"
            | b"panic"
            | b"print"
            | b"println"
            | b"provider"
            | b"provider_set"
            | b"stringify"
            | b"test"
            | b"thread_local"
            | b"todo"
            | b"try"
            | b"unimplemented"
            | b"unreachable"
            | b"vec"
            | b"write"
            | b"writeln"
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

/// The alias, beside a provider, for what one of its `Option`s holds.
pub fn option_alias(provider: &Provider, param: &Param) -> Ident {
    hidden("option", provider.id.with(&param.name))
}

/// The public stand-in for a private function, in a set, or for a private method, on its type.
pub fn wrapper(name: &str) -> String {
    format!("__call_{name}")
}

pub fn field_accessor(field: &str) -> String {
    format!("__field_{field}")
}
