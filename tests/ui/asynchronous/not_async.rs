use di_core::{inject, provider};

struct Pool;

#[provider]
async fn open() -> Pool {
    Pool
}

#[provider]
fn blocking() -> Pool {
    Pool
}

#[provider]
struct App {
    pool: Pool,
}

inject! {
    // Mistake: `open` is async.
    fn init_app() -> App { open, App }

    // Mistake: the closure is async.
    fn closure() -> Pool { async || -> Pool { Pool } }

    // Mistake: `#[concurrent]` needs an async injector.
    #[concurrent]
    fn concurrent() -> Pool { blocking }
}

fn main() {}
