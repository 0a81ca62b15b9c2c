//! An `allow` in the expansion would be an error here.
#![forbid(
    dead_code,
    deprecated,
    unused_imports,
    unused_mut,
    unused_parens,
    unused_variables
)]
#![forbid(
    non_camel_case_types,
    non_snake_case,
    non_upper_case_globals,
    private_interfaces,
    unused_macros
)]

use std::sync::Arc;

use di_core::{Cleanup, Factory, Lazy, inject, provider, provider_set};

pub trait Store: Send + Sync {
    fn port(&self) -> u16;
}

#[provider(fields)]
struct Config {
    port: u16,
}

struct Disk(u16);

#[provider(bind = Store)]
impl Disk {
    fn new(port: u16) -> Self {
        Self(port)
    }
}

impl Store for Disk {
    fn port(&self) -> u16 {
        self.0
    }
}

pub struct Metrics;

#[provider]
mod web {
    use super::*;

    #[provider]
    pub struct Server {
        pub store: Arc<dyn Store>,
        pub metrics: Option<Arc<Metrics>>,
    }

    #[provider]
    fn watch() -> Result<Cleanup, String> {
        Ok(Cleanup::default())
    }
}

#[provider]
fn name() -> &'static str {
    "web"
}

provider_set! { all { fields Config, Disk, web, name } }

#[test]
fn a_program_of_one_provider_compiles() {
    inject! { fn init() -> &'static str { name } }
    assert_eq!(init(), "web");
}

#[test]
fn so_does_one_of_many_features() {
    type Built = (Factory<web::Server>, Lazy<&'static str>, Cleanup);
    inject! { fn init(config: Config) -> Result<(Factory<web::Server>, Lazy<&'static str>, Cleanup), String> { all } }
    let (servers, name, _cleanup): Built = init(Config { port: 80 }).unwrap();
    let server = servers.create(());
    assert_eq!(
        (server.store.port(), server.metrics.is_none(), *name.get()),
        (80, true, "web")
    );
}
