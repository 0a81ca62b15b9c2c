use di_core::{inject, provider};

#[provider]
mod storage {
    use di_core::provider;

    pub struct Pool;

    // Mistake: `open` lacks `#[provider]`, so it is not in the set.
    pub fn open() -> Pool {
        Pool
    }

    #[provider]
    pub struct Users {
        pool: Pool,
    }
}

inject! {
    fn init_users() -> storage::Users { storage }
}

fn main() {}
