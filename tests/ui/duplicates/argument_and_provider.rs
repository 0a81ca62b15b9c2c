// Wire: InjectInputConflict
use di_core::{inject, provider, provider_set};

pub struct Config;

#[provider]
fn default_config() -> Config {
    Config
}

#[provider]
pub struct App {
    config: Config,
}

provider_set! { providers { default_config, App } }

inject! {
    // Mistake: an argument replaces no provider unless it is an `override`.
    fn init_app(config: Config) -> App { providers }
}

fn main() {}
