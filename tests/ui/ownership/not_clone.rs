use std::sync::Arc;

use di_core::{inject, provider};

struct Pool;

#[provider]
fn shared() -> Arc<Pool> {
    Arc::new(Pool)
}

#[provider]
struct Users {
    pool: Pool,
}

#[provider]
struct Orders {
    pool: Pool,
}

#[provider]
struct Jobs {
    pool: Pool,
}

#[provider]
struct Reports {
    pool: Arc<Pool>,
}

inject! {
    // Mistake: an owner of what is only lent.
    fn from_borrow(pool: &Pool) -> Users { Users }

    // Mistake: an owner of what is shared.
    fn from_arc() -> Users { shared, Users }

    // Mistake: one taker owns it, another shares it.
    fn owned_and_shared(pool: Pool) -> (Users, Reports) { Users, Reports }

    // Mistake: three owners are one error.
    fn three(pool: Pool) -> (Users, Orders, Jobs) { Users, Orders, Jobs }
}

fn main() {}
