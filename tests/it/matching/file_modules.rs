//! Shared names across file modules, whose `use` items no macro sees.

use di_core::{inject, provider};

use super::shop::{self, billing, catalog, checkout};

#[test]
fn a_set_from_each_file() {
    inject! { fn init() -> checkout::Service { checkout::providers, billing::providers, catalog::providers } }
    assert_eq!(init().quote(), (100, 123));
}

#[test]
fn a_set_of_those_sets() {
    inject! { fn init() -> shop::checkout::Service { crate::matching::shop::providers } }
    assert_eq!(init().quote(), (100, 123));
}

#[test]
fn a_need_may_be_spelled_shorter_or_longer_than_the_listing() {
    inject! {
        fn init() -> (crate::matching::shop::billing::Config, catalog::Config, super::shop::checkout::Config) { shop::providers }
    }
    let (billing, catalog, checkout) = init();
    assert_eq!(
        (billing.tax, catalog.price, checkout.shipping),
        (20, 100, 3)
    );
}

#[test]
fn overrides_of_each_kind_find_their_modules_config() {
    #[provider]
    fn express() -> checkout::Config {
        checkout::Config { shipping: 9 }
    }
    inject! {
        fn init(config: billing::Config) -> checkout::Service {
            shop::providers,
            override config,
            override express,
            override value catalog::Config = catalog::Config { price: 500 },
        }
    }
    assert_eq!(init(billing::Config { tax: 40 }).quote(), (500, 549));
}

#[test]
fn an_optional_need_is_narrowed_like_any_other() {
    inject! { fn init() -> Option<billing::Config> { shop::providers } }
    assert_eq!(init().map(|config| config.tax), Some(20));
}

#[test]
fn an_optional_need_is_kept_from_a_namesake_by_a_value() {
    inject! { fn init() -> (Option<billing::Config>, catalog::Service) { catalog::providers, value Option<billing::Config> = None } }
    assert!(init().0.is_none());
}

#[test]
fn a_decorator_wraps_only_the_type_it_names() {
    #[provider(decorate)]
    fn discount(service: catalog::Service) -> catalog::Service {
        catalog::Service {
            price: service.price / 2,
        }
    }
    inject! { fn init() -> checkout::Service { shop::providers, discount } }
    assert_eq!(init().quote(), (50, 73));
}

#[test]
fn an_alias_names_one_of_the_namesakes() {
    type Tax = billing::Config;
    inject! { fn init() -> Tax { shop::providers, alias Tax = billing::Config } }
    assert_eq!(init().tax, 20);
}

#[test]
fn a_fields_entry_names_one_of_the_namesakes() {
    inject! { fn init() -> u32 { shop::providers, fields billing::Config { tax: u32 } } }
    assert_eq!(init(), 20);
}
