//! Shipping, wired by structs.

use std::sync::Arc;

use di_core::{provider, provider_set};

#[provider]
pub struct Config {
    #[provider(default = 3)]
    pub shipping: u32,
}

#[provider]
pub struct Service {
    config: Config,
    billing: super::billing::Service,
    catalog: Arc<crate::matching::shop::catalog::Service>,
}

impl Service {
    /// The net price, and the price with tax and shipping.
    pub fn quote(&self) -> (u32, u32) {
        (
            self.catalog.price,
            self.billing.gross() + self.config.shipping,
        )
    }
}

provider_set! { pub providers { self::Config, Service } }
