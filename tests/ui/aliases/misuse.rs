use di_core::{inject, provider};

struct Pool;
struct Clock;
type Replica = Pool;
type Primary = Pool;

#[provider]
fn pool() -> Pool {
    Pool
}

#[provider]
fn primary() -> Primary {
    Pool
}

#[provider]
fn replica() -> Replica {
    Pool
}

inject! {
    // Mistake: an alias of itself.
    fn itself() -> Pool { pool, alias Pool = Pool }

    // Mistake: one name, two aliases.
    fn twice() -> Replica { pool, primary, alias Replica = Pool, alias Replica = Primary }

    // Mistake: the name has a provider too.
    fn provided() -> Replica { pool, replica, alias Replica = Pool }

    // Mistake: the two names are different types.
    fn other_type() -> Clock { pool, alias Clock = Pool }
}

fn main() {}
