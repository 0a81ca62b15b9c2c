use std::sync::Arc;
use std::sync::Mutex;

use di_core::{inject, provider};

struct Pool;
struct Counter;
type Replica = Pool;

#[provider]
fn pool() -> Pool {
    Pool
}

#[provider]
fn counter() -> Counter {
    Counter
}

// Mistake: a type alias is a name of its own.
#[provider]
struct Reports {
    replica: Replica,
}

// Mistake: `Mutex<T>` is not `T`.
#[provider]
struct Stats {
    counter: Arc<Mutex<Counter>>,
}

inject! {
    fn init_reports() -> Reports { pool, Reports }

    fn init_stats() -> Stats { counter, Stats }
}

fn main() {}
