use di_core::{AsyncCleanup, inject, provider};

struct Pool;
struct DbError;

#[provider]
fn open() -> (Pool, AsyncCleanup) {
    (Pool, AsyncCleanup::default())
}

#[provider]
fn migrate(_pool: &Pool) -> Result<(), DbError> {
    Ok(())
}

inject! {
    // Mistake: if `migrate` failed, nothing could await the cleanup of `open`.
    fn init_pool() -> Result<(Pool, AsyncCleanup), DbError> { open, migrate }
}

fn main() {}
