use di_core::{inject, provider};

struct Pool;

#[provider]
impl Pool {
    #[provider]
    fn open() -> Self {
        Pool
    }

    fn in_memory() -> Self {
        Pool
    }
}

struct Clock;

// Mistake: the block marks no method, and has no constructor.
#[provider]
impl Clock {
    fn now() -> u64 {
        0
    }
}

inject! {
    // Mistake: the method is not marked.
    fn unmarked() -> Pool { Pool::in_memory }

    // Mistake: the method does not exist.
    fn misspelt() -> Pool { Pool::opne }
}

fn main() {}
