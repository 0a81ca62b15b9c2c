use di_core::{Cleanup, inject, provider};

struct Pool;

#[provider]
fn open() -> (Pool, Cleanup) {
    (Pool, Cleanup::default())
}

// Mistake: a provider's cleanup comes last.
#[provider]
fn reversed() -> (Cleanup, Pool) {
    (Cleanup::default(), Pool)
}

// Mistake: a provider has one cleanup.
#[provider]
fn twice() -> (Pool, Cleanup, Cleanup) {
    (Pool, Cleanup::default(), Cleanup::default())
}

#[provider]
struct App {
    pool: Pool,
    cleanup: Cleanup,
}

inject! {
    // Mistake: an injector's cleanup comes last.
    fn first() -> (Cleanup, Pool) { open }

    // Mistake: a cleanup is either taken or returned.
    fn both(cleanup: &mut Cleanup) -> (Pool, Cleanup) { open }

    // Mistake: two cleanup arguments.
    fn two(early: &mut Cleanup, late: &mut Cleanup) -> Pool { open }

    // Mistake: a cleanup argument is taken by `&mut`.
    fn by_value(cleanup: Cleanup) -> Pool { open }

    // Mistake: a cleanup is no value for a field.
    fn as_field() -> (App, Cleanup) { open, App }
}

fn main() {}
