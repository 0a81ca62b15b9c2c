#[di_core::provider]
mod storage {
    #[di_core::provider]
    pub struct Pool;
}

mod wiring {
    use crate::storage::{self, Pool};

    di_core::inject! {
        // Mistake: `self` in a `use` imports the module, but not its set.
        fn init_pool() -> Pool { storage }
    }
}

fn main() {}
