use di_core::{inject, provider};

struct Url;
struct Port;
struct Config {
    url: Url,
}

#[provider(fields)]
struct Settings {
    port: Port,
}

#[provider]
struct Server {
    port: Port,
}

mod vault {
    pub struct Secrets {
        key: Key,
    }
    pub struct Key;
}

inject! {
    // Mistake: `Config` has no field `address`.
    fn unknown(config: Config) -> Url { fields Config { address: Url } }

    // Mistake: `url` is no `Port`.
    fn mistyped(config: Config) -> Port { fields Config { url: Port } }

    // Mistake: `key` is private.
    fn private(secrets: vault::Secrets) -> vault::Key { fields vault::Secrets { key: vault::Key } }

    // Mistake: a `#[provider(fields)]` struct is listed with `fields`.
    fn keyword_forgotten(settings: Settings) -> Server { Settings, Server }

    // Mistake: `Server` is built from its fields, and does not provide them.
    fn not_marked(server: Server) -> Port { fields Server }
}

fn main() {}
