use di_core::{inject, provider};

struct Pool;
struct DbError;
struct AppError;

#[provider]
fn open() -> Result<Pool, DbError> {
    Ok(Pool)
}

inject! {
    // Mistake: `AppError` has no `From<DbError>`.
    fn init_pool() -> Result<Pool, AppError> { open }
}

fn main() {}
