use di_core::{Cleanup, inject, provider};

struct DbError;
#[provider]
struct Pool;

type Outcome = Result<(), DbError>;
type Guard = Cleanup;

#[provider]
fn migrate() -> Outcome {
    Ok(())
}

#[provider]
fn watch() -> Guard {
    Cleanup::default()
}

#[provider]
fn checked_port() -> (u16, Outcome) {
    (8080, Ok(()))
}

#[provider]
fn guarded_port() -> (u16, Guard) {
    (8080, Cleanup::default())
}

inject! {
    // Mistake: the failure of an invoked provider would be swallowed.
    fn invoked_result() -> Pool { Pool, invoke migrate }

    // Mistake: the cleanup of an invoked provider would run at once.
    fn invoked_cleanup() -> Pool { Pool, invoke watch }

    // Mistake: the half that nothing takes is a `Result`.
    fn result_in_tuple() -> u16 { checked_port }

    // Mistake: the half that nothing takes is a cleanup.
    fn cleanup_in_tuple() -> u16 { guarded_port }
}

fn main() {}
