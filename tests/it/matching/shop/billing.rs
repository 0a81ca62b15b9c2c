//! Tax, wired by an `impl` block and a value.

use std::sync::Arc;

use di_core::{provider, provider_set};

use super::catalog;

pub struct Config {
    pub tax: u32,
}

pub struct Service {
    tax: u32,
    catalog: Arc<catalog::Service>,
}

#[provider]
impl Service {
    #[provider]
    fn new(config: Config, catalog: Arc<catalog::Service>) -> Self {
        Self {
            tax: config.tax,
            catalog,
        }
    }

    pub fn gross(&self) -> u32 {
        self.catalog.price + self.tax
    }
}

provider_set! { pub providers { Service, value Config = Config { tax: 20 } } }
