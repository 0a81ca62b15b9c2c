use di_core::{provider, provider_set};

#[provider]
pub struct Pool;

// Mistake: this set lists one that lists it.
provider_set! { storage { Pool, services } }
// rustc gives up on the two at once.
provider_set! { services { storage } }

fn main() {}
