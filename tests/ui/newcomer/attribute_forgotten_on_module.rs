use di_core::inject;

mod storage {
    #[di_core::provider]
    pub struct Pool;
}

inject! {
    // Mistake: `storage` lacks `#[provider]`, so it is no set.
    fn init_pool() -> storage::Pool { storage }
}

fn main() {}
