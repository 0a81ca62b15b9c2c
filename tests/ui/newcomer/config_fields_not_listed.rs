use di_core::{inject, provider};

#[provider(fields)]
struct Config {
    port: u16,
}

#[provider]
struct Server {
    port: u16,
}

inject! {
    // Mistake: `fields Config` is not listed.
    fn init_server(config: Config) -> Server { Server }
}

fn main() {}
