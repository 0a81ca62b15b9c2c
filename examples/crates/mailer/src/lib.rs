//! A library that offers a set to applications.
