// Wire: InvalidInjector
use di_core::{inject, provider};

#[provider]
struct Pool;

#[provider]
struct Clock;

inject! {
    // Mistake: a statement beside the entries.
    fn statement() -> Pool { let retries = 3; Pool }

    // Mistake: two lists.
    fn two_lists() -> Pool { Pool } { Clock }

    // Mistake: a statement after the entries.
    fn trailing() -> Pool { Pool, println!("ready"); }

    // Mistake: no list.
    fn no_list() -> Pool;

    // Mistake: `return`.
    fn returns() -> Pool { return Pool }
}

fn main() {
    // The injectors outlive their errors.
    let _: [Pool; 5] = [statement(), two_lists(), trailing(), no_list(), returns()];
}
