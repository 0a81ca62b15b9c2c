use di_core::inject;

struct Pool;

fn open() -> Pool {
    Pool
}

inject! {
    // Mistake: `open` lacks `#[provider]`.
    fn init_pool() -> Pool { open }
}

fn main() {}
