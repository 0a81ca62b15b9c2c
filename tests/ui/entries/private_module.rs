use di_core::inject;

mod storage {
    pub struct Pool;

    mod sqlite {
        #[di_core::provider]
        pub fn open() -> super::Pool {
            super::Pool
        }
    }
}

inject! {
    // Mistake: `sqlite` is private to `storage`.
    fn init_pool() -> storage::Pool { storage::sqlite::open }
}

fn main() {}
