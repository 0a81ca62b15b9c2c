use di_core::{inject, provider};

struct Pool;

#[provider]
mod storage {
    use di_core::provider;

    #[cfg(any())]
    #[provider]
    pub fn pool() -> super::Pool {
        super::Pool
    }

    // Mistake: the provider of `Pool` is compiled out.
    #[provider]
    pub struct Users {
        pool: super::Pool,
    }
}

inject! {
    fn init_users() -> storage::Users { storage }
}

fn main() {}
