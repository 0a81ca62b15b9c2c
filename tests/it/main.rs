//! The integration tests, one module per feature.
