//! Matching a need to a provider, above all where types share a name.

mod crowd;
mod file_modules;
mod groups;
mod imports;
mod nesting;
mod qualifiers;
mod renamed_traits;
mod shop;
mod spellings;
mod surroundings;
mod traits;
