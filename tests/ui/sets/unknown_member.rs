use di_core::{provider, provider_set};

#[provider]
pub struct Pool;

// Mistake: the set lists what does not exist.
provider_set! { storage { Pool, migrations } }

fn main() {}
