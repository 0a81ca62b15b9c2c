use di_core::{inject, provider};

struct Pool;
struct DbError;

#[provider]
fn open() -> Result<Pool, DbError> {
    Ok(Pool)
}

// Mistake: a taker gets the value, and the injector the error.
#[provider]
struct App {
    pool: Result<Pool, DbError>,
}

inject! {
    fn init_app() -> Result<App, DbError> { open, App }
}

fn main() {}
