use di_core::{inject, provider};

#[provider]
mod storage {
    use di_core::provider;

    #[provider]
    pub struct Pool;
}

#[provider]
mod services {
    use di_core::provider;

    use super::storage::Pool;

    #[provider]
    pub struct Users {
        pool: Pool,
    }
}

inject! {
    // Mistake: `storage` is not listed.
    fn init_users() -> services::Users { services }
}

fn main() {}
