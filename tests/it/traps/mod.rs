//! Code that trips macros: clashing names, glob imports, `#[cfg]` and other macros.

mod attributes;
mod conditional;
mod forbidden_lints;
mod imports;
mod macro_rules;
mod names;
mod shadowed_prelude;
