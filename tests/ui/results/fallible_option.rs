use di_core::{inject, provider};

struct Pool;
struct DbError;

type Attempt<T> = Result<T, DbError>;
type Opened = Result<Pool, DbError>;

#[provider]
fn unmarked() -> Attempt<Pool> {
    Ok(Pool)
}

// Mistake: `Opened` has no argument that says what is provided.
#[provider(fallible)]
fn no_argument() -> Opened {
    Ok(Pool)
}

// Mistake: `fallible` on a provider that returns nothing.
#[provider(fallible)]
fn no_return() {}

#[provider(fallible = Pool)]
fn infallible() -> Pool {
    Pool
}

inject! {
    // Mistake: without `fallible`, `unmarked` provides an `Attempt<Pool>`.
    fn init_unmarked() -> Result<Pool, DbError> { unmarked }

    // Mistake: `infallible` returns no `Result`.
    fn init_infallible() -> Result<Pool, DbError> { infallible }
}

fn main() {}
