//! Each form of type, generics and signature that stable Rust has, in providers and in injectors.

mod generics;
mod signatures;
mod types;
