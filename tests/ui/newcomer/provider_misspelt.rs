use di_core::{inject, provider};

struct Pool;

#[provider]
fn connect() -> Pool {
    Pool
}

inject! {
    // Mistake: `connect`.
    fn init_pool() -> Pool { conect }
}

fn main() {}
