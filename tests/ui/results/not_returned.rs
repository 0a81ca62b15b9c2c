// Wire: InjectorMissingError
use di_core::{inject, provider};

struct Pool;
struct DbError;

#[provider]
fn open() -> Result<Pool, DbError> {
    Ok(Pool)
}

#[provider]
fn listen() -> std::io::Result<u16> {
    Ok(8080)
}

#[provider]
fn migrate() -> Result<(), DbError> {
    Ok(())
}

#[provider]
struct App {
    pool: Pool,
    port: u16,
}

inject! {
    // Mistake: `open` can fail.
    fn init_pool() -> Pool { open }

    // Mistake: two providers that can fail still call for one change.
    fn init_app() -> App { open, listen, App }

    // Mistake: an effect can fail.
    fn prepare() { migrate }
}

fn main() {}
