//! Who gets the value, who a borrow and who a clone.

mod borrows;
mod boxed_bindings;
mod clones;
mod fields;
mod pointers;
