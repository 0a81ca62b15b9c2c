use di_core::provider;

#[provider]
struct Pool {
    size: usize,
}

// Mistake: the struct and its block both provide `Pool`.
#[provider]
impl Pool {
    #[provider]
    fn new() -> Self {
        Pool { size: 4 }
    }
}

fn main() {}
