use di_core::{inject, provider};

struct Pool;
struct DbError;

#[provider]
fn open() -> Result<Pool, DbError> {
    Ok(Pool)
}

inject! {
    // Mistake: `DbError` does not implement `std::error::Error`.
    fn init_pool() -> Result<Pool, di_core::Error> { open }
}

fn main() {}
