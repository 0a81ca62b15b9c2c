use di_core::{inject, provider};

#[provider]
struct Pool;

#[provider]
struct App {
    pool: Pool,
}

inject! {
    // Mistake: no `-> App`.
    fn init_app() { Pool, App }
}

fn main() {}
