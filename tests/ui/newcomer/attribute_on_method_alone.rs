use di_core::provider;

struct Pool;
struct Stats;

impl Pool {
    // Mistake: the block lacks `#[provider]`.
    #[provider]
    fn new() -> Self {
        Pool
    }

    // Mistake: the same, with a receiver.
    #[provider]
    fn stats(&self) -> Stats {
        Stats
    }
}

fn main() {}
