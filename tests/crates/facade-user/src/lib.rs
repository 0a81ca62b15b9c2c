//! Has no dependency on di-core: it uses a re-export, and sets from other crates and editions.

#![cfg(test)]

use renamed::wiring::{Cleanup, Error, inject, provider, provider_set};

#[provider]
struct Banner(String);

provider_set! { providers { renamed::providers, Banner, value u8 = 2 } }

#[test]
fn a_re_exported_dependency_works() {
    inject! {
        fn banner() -> Result<(Banner, Cleanup), Error> { providers }
    }
    assert_eq!(banner().unwrap().0.0, "hello 2");
}

#[test]
fn a_set_from_edition_2018_serves_an_injector_on_2024() {
    use edition_2018::storage::{Config, Store};
    inject! {
        fn store(config: Config) -> Result<(Box<dyn Store>, Cleanup), Error> { edition_2018::storage }
    }
    assert_eq!(
        store(Config::sample()).unwrap().0.describe(),
        "logged db:5432"
    );
}
