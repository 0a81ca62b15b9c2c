#![deny(unused)]

use di_core::inject;

mod storage {
    #[di_core::provider]
    pub struct Pool;

    #[di_core::provider]
    pub struct App {
        _pool: Pool,
        _port: u16,
    }
}

use storage::{App, Pool};

inject! {
    // Mistake: no expression. `Pool` is still a used import.
    fn init_app() -> App { Pool, App, value u16 }
}

fn main() {
    init_app();
}
