// Wire: FuncArgProvider
use di_core::inject;

struct Pool;

inject! {
    // Mistake: an argument is no provider, even if it can be called.
    fn init_pool(connect: fn() -> Pool) -> Pool { connect }
}

fn main() {}
