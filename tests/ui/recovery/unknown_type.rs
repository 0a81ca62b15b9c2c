use di_core::provider;

// Mistake: `Database` is not imported.
#[provider]
struct Users {
    pool: Database,
}

// Mistake: nor is `Clock`.
#[provider]
fn uptime(clock: &Clock) -> u64 {
    0
}

fn main() {}
