//! What `.ci/editor` opens in rust-analyzer. It has one mistake, on purpose.

use di_core::{inject, provider, provider_set};

pub struct Pool;
pub struct Users;

#[provider]
fn open_pool() -> Pool {
    Pool
}

pub mod repo {
    use super::{Pool, Users, provider};

    #[provider]
    pub fn load_users(_pool: &Pool) -> Users {
        Users
    }
}

#[provider]
pub struct Service(pub Users);

provider_set! { storage { open_pool } }

inject! {
    pub fn direct() -> Service { open_pool, repo::load_users, Service }

    pub fn through_set() -> Pool { storage }
}

// Inside a test, to prove that the editor looks there, where most of the workspace's injectors are.
#[test]
fn has_a_wrong_graph() {
    inject! {
        fn wrong() -> Users { repo::load_users }
    }
    wrong();
}
