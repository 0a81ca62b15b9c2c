//! Rules that hold by whatever route, and in whatever form, a value is taken.

mod flattened;
mod futures;
mod members;
mod names;
mod options;
mod pins;
mod pointers;
mod quiet;
mod transients;
