use di_core::provider;

struct Pool;
struct Stats;

#[provider]
impl Pool {
    #[provider]
    fn open() -> Self {
        Pool
    }
}

// Mistake: a second block needs `set = name`.
#[provider]
impl Pool {
    #[provider]
    fn stats(&self) -> Stats {
        Stats
    }
}

fn main() {}
