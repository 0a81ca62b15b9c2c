use di_core::{inject, provider};

struct Pool;

#[provider]
fn open() -> Pool {
    Pool
}

inject! {
    // Mistake: the entry is the provider `open`, not the type.
    fn init_pool() -> Pool { Pool }
}

fn main() {}
