//! `inject!`: what its signatures may say, and what they mean.

mod arguments;
mod constant;
mod errors;
mod names;
pub mod signatures;
