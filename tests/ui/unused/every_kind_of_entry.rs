// Wire: UnusedProviders
use di_core::{inject, provider};

pub struct Pool;
pub struct Port;
pub struct Retries;
pub struct Config {
    port: Port,
}
pub trait Store {}

impl Store for Pool {}

#[provider]
mod storage {
    use di_core::provider;

    #[provider]
    pub fn pool() -> super::Pool {
        super::Pool
    }

    #[provider]
    pub struct Backups;
}

#[provider]
mod mail {
    use di_core::provider;

    #[provider]
    pub struct Mailer;
}

#[provider]
struct Clock;

#[provider]
struct App {
    pool: Pool,
}

inject! {
    fn init_app(config: Config) -> App {
        storage,
        App,
        // Mistake: a provider.
        Clock,
        // Mistake: a `value`.
        value Retries = Retries,
        // Mistake: a `bind`.
        bind Store = Pool,
        // Mistake: `fields`.
        fields Config { port: Port },
        // Mistake: a whole set.
        mail,
    }
}

fn main() {}
