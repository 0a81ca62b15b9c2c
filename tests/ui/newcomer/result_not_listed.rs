use di_core::{inject, provider};

#[provider]
struct Pool;

#[provider]
struct Clock;

#[provider]
struct App {
    pool: Pool,
    clock: Clock,
}

inject! {
    // Mistake: `App` is not listed. Its needs are not to blame.
    fn init_app() -> App { Pool, Clock }
}

fn main() {}
