use di_core::{inject, provider};

pub struct Pool;

#[provider]
mod primary {
    use di_core::provider;

    pub use super::Pool;

    #[provider]
    pub fn connect() -> Pool {
        Pool
    }
}

#[provider]
mod replica {
    use di_core::provider;

    pub use super::Pool;

    #[provider]
    pub fn connect() -> Pool {
        Pool
    }
}

#[provider]
struct Reports {
    pool: replica::Pool,
}

inject! {
    // Mistake: the qualifier picks one of two providers of the same type.
    fn init_reports() -> Reports { primary, replica, Reports }
}

fn main() {}
