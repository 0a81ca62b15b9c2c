#![allow(unused_variables)]

use di_core::{inject, provider};

pub struct Pool;
pub struct Users;

#[provider]
mod repo {
    use di_core::provider;

    use super::{Pool, Users};

    // Mistake: no provider of `Pool`.
    #[provider]
    pub fn users(pool: &Pool) -> Users {
        Users
    }
}

#[provider]
struct App {
    users: Users,
}

inject! {
    fn init_app() -> App { repo, App }
}

fn main() {}
