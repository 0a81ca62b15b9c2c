use di_core::inject;

mod storage {
    use di_core::{provider, provider_set};

    #[provider]
    pub struct Pool;

    #[provider]
    fn size() -> u8 {
        4
    }

    provider_set! { providers { Pool, size } }
}

inject! {
    // Mistake: the set is private to its module.
    fn by_set() -> storage::Pool { storage::providers }
}

fn main() {}
