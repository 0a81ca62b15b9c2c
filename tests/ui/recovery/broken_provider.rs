#![deny(unused)]

use di_core::{inject, provider, provider_set};

struct Config;
struct Pool;

#[provider]
fn config() -> Config {
    Config
}

// Mistake: an unknown option. The function stays callable and listable.
#[provider(eager)]
fn open(_config: Config) -> Pool {
    Pool
}

#[provider]
struct App {
    _pool: Pool,
}

provider_set! { storage { config, open } }

inject! {
    fn direct() -> App { config, open, App }

    fn through_a_set() -> App { storage, App }
}

fn main() {
    let _: (Pool, App, App) = (open(Config), direct(), through_a_set());
}
