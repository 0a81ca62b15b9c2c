//! Prices, wired by functions.

use di_core::{provider, provider_set};

pub struct Config {
    pub price: u32,
}

pub struct Service {
    pub price: u32,
}

#[provider]
fn config() -> Config {
    Config { price: 100 }
}

#[provider]
fn service(config: &Config) -> Service {
    Service {
        price: config.price,
    }
}

provider_set! { pub providers { config, service } }
