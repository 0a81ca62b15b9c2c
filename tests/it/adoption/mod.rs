//! Constructors, aliases and signatures as existing services have them. None of it gets a warning.
#![deny(deprecated, unused)]

mod collections;
mod constructors;
mod pins;
mod signatures;
mod type_aliases;
