use di_core::inject;

mod storage {
    pub struct Pool;

    #[di_core::provider]
    pub fn open() -> Pool {
        Pool
    }
}

inject! {
    // Mistake: `open` is not in scope.
    fn init_pool() -> storage::Pool { open }
}

fn main() {}
