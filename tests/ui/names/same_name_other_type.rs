use di_core::{inject, provider};

mod http {
    pub struct Config;
}

mod db {
    pub struct Config;
}

#[provider]
fn http_config() -> http::Config {
    http::Config
}

// Mistake: the only `Config` in the injector is another type.
#[provider]
struct Pool {
    config: db::Config,
}

inject! {
    fn init_pool() -> Pool { http_config, Pool }
}

fn main() {}
