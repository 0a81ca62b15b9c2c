// Wire: InjectorMissingCleanup
use di_core::{Cleanup, inject, provider};

struct Pool;
struct DbError;

#[provider]
fn open() -> (Pool, Cleanup) {
    (Pool, Cleanup::default())
}

#[provider]
fn try_open() -> Result<(Pool, Cleanup), DbError> {
    Ok((Pool, Cleanup::default()))
}

#[provider]
fn watch() -> Cleanup {
    Cleanup::default()
}

inject! {
    // Mistake: `open` has a cleanup.
    fn plain() -> Pool { open }

    // Mistake: the cleanup belongs inside the `Result`.
    fn fallible() -> Result<Pool, DbError> { try_open }

    // Mistake: an effect has a cleanup.
    fn effect() { watch }
}

fn main() {}
