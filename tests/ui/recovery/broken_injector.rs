#![deny(unused)]

use di_core::inject;

mod storage {
    pub struct Config;
    pub struct Pool;
    pub trait Store {}

    impl Store for Pool {}

    // Mistake: `Config` is missing. No import or argument becomes unused, and callers still compile.
    #[di_core::provider]
    pub fn open(_config: Config, _port: u16) -> Pool {
        Pool
    }
}

use storage::{Pool, Store, open};

inject! {
    fn init_store(port: u16) -> impl Store { open, bind Store = Pool }
}

fn serve(_store: impl Store) {}

fn main() {
    serve(init_store(8080));
}
