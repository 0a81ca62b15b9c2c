use di_core::inject;

struct Pool;

impl Pool {
    fn new() -> Self {
        Pool
    }
}

inject! {
    // Mistake: neither the block nor `new` has `#[provider]`.
    fn init_pool() -> Pool { Pool::new }
}

fn main() {}
