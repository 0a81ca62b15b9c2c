use di_core::{inject, provider};

#[provider]
struct Pool;

#[provider]
struct App {
    pool: Pool,
}

inject! {
    fn init_pool() -> Pool { Pool }

    // Mistake: an injector is no provider.
    fn init_app() -> App { init_pool, App }
}

fn main() {}
