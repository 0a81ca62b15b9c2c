//! Generic providers and injectors, and static dispatch.

mod dispatch;
mod instances;
