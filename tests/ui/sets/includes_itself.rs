use di_core::{provider, provider_set};

#[provider]
pub struct Pool;

// Mistake: a set lists itself.
provider_set! { storage { Pool, storage } }

fn main() {}
