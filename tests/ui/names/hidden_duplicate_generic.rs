use di_core::inject;

pub trait Store {}
pub struct Memory;
impl Store for Memory {}

pub struct Cache;

pub mod users {
    use crate::{Cache, Store};

    #[di_core::provider]
    pub fn cache(_store: &impl Store) -> Cache {
        Cache
    }

    #[di_core::provider]
    pub fn count(_cache: &Cache) -> u8 {
        1
    }

    di_core::provider_set! { pub providers { cache, count } }
}

pub mod orders {
    use crate::{Cache, Store};

    #[di_core::provider]
    pub fn cache(_store: &impl Store) -> Cache {
        Cache
    }

    #[di_core::provider]
    pub fn total() -> u32 {
        2
    }

    di_core::provider_set! { pub providers { cache, total } }
}

inject! {
    // Mistake: both sets provide `Cache`, and the one that loses is generic and never built.
    fn init(store: Memory) -> (u8, u32) { users::providers, orders::providers, bind Store = Memory }
}

fn main() {}
