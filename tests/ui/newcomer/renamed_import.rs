use di_core::{inject, provider};

mod storage {
    #[di_core::provider]
    pub struct Pool;
}

use storage::Pool as Db;

// Mistake: the provider says `Pool`, the taker `Db`.
#[provider]
struct Users {
    db: Db,
}

inject! {
    fn init_users() -> Users { storage::Pool, Users }
}

fn main() {}
