use di_core::{inject, provider};

#[provider]
mod local {
    use di_core::provider;

    pub use faulty::storage::Pool;

    #[provider]
    pub fn in_memory() -> Pool {
        Pool
    }
}

#[provider]
struct Reports {
    pool: faulty::storage::Pool,
}

inject! {
    // Mistake: another crate's provider hides a local one of the same type.
    fn hidden_duplicate(url: faulty::Url) -> faulty::storage::Users { faulty::storage, local }

    // Mistake: two owners, one in each crate.
    fn two_owners(url: faulty::Url) -> (faulty::storage::Users, Reports) { faulty::storage, Reports }

    // Mistake: another crate's `Option` would be `None` through a spelling.
    fn none(address: Address) -> faulty::Proxy { faulty::Proxy }
}

type Address = faulty::Url;

fn main() {}
