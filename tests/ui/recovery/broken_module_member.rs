use di_core::{inject, provider};

#[provider]
mod storage {
    use di_core::provider;

    // Mistake: an unknown option. The module keeps its other providers.
    #[provider(eager)]
    pub struct Pool;

    #[provider]
    pub struct Users {
        pool: Pool,
    }
}

inject! {
    fn init_users() -> storage::Users { storage }
}

fn main() {}
