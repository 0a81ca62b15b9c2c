//! Compile-time dependency injection.
