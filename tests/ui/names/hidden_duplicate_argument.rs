use di_core::{inject, provider};

pub struct Config;

#[provider]
mod defaults {
    use di_core::provider;

    pub use super::Config;

    #[provider]
    pub fn config() -> Config {
        Config
    }
}

#[provider]
struct App {
    settings: defaults::Config,
}

inject! {
    // Mistake: the qualifier picks a provider over an argument of the same type.
    fn init_app(loaded: Config) -> App { defaults, App }
}

fn main() {}
