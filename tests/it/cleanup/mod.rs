//! Synchronous cleanups: their order, their failures, and rollback.

mod rollback;
mod running;
