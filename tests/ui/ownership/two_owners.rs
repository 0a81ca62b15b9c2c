use di_core::{inject, provider};

struct Pool;

#[provider]
fn pool() -> Pool {
    Pool
}

#[provider]
struct Users {
    pool: Pool,
}

#[provider]
struct Orders {
    pool: Pool,
}

inject! {
    // Mistake: two owners of a `Pool`, which is not `Clone`.
    fn init() -> (Users, Orders) { pool, Users, Orders }
}

fn main() {}
