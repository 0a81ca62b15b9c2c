use di_core::{inject, provider};

#[provider(fields)]
struct Config {
    database_url: String,
    port: u16,
}

// Mistake: `database_url` must not land in `api_key`.
#[provider]
struct Client {
    api_key: String,
}

// Mistake: nor `port` in `retries`.
#[provider]
struct Backoff {
    retries: u16,
}

inject! {
    fn init_client(config: Config) -> Client { fields Config, Client }

    fn init_backoff(config: Config) -> Backoff { fields Config, Backoff }
}

fn main() {}
