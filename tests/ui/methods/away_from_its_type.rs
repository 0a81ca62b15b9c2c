use di_core::provider;

mod types {
    pub struct Pool;
}

mod wiring {
    use super::*;

    // Mistake: a block away from its type needs `set = name`.
    #[provider]
    impl types::Pool {
        #[provider]
        pub fn open() -> Self {
            types::Pool
        }
    }
}

fn main() {}
