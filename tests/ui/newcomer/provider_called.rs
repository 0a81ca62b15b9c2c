use di_core::{inject, provider};

struct Pool;

#[provider]
fn open() -> Pool {
    Pool
}

#[provider]
struct App {
    pool: Pool,
}

inject! {
    // Mistake: an entry names a provider, and does not call it.
    fn called() -> Pool { open() }

    // Mistake: the body is a list, not code.
    fn wired_by_hand() -> App { App { pool: open() } }
}

fn main() {}
