//! Narrowing by the modules that a need spells out.

use di_core::{inject, provider, provider_set};

#[provider]
mod user {
    use di_core::provider;

    #[derive(Clone)]
    pub struct Config(pub u8);
    pub struct Service(pub u8);

    #[provider]
    pub fn service(config: Config) -> Service {
        Service(config.0)
    }
}

#[provider]
mod order {
    use di_core::provider;

    #[derive(Clone)]
    pub struct Config(pub u8);
    pub struct Service {
        pub own: u8,
        pub user: u8,
    }

    #[provider]
    pub fn service(config: Config, user: &super::user::Service) -> Service {
        Service {
            own: config.0,
            user: user.0,
        }
    }
}

#[provider]
mod invoice {
    use di_core::provider;

    pub struct Config(pub u8);
    pub struct Service {
        pub own: u8,
        pub order: u8,
    }

    #[provider]
    pub fn service(
        config: &Config,
        order: &crate::matching::qualifiers::order::Service,
    ) -> Service {
        Service {
            own: config.0,
            order: order.own,
        }
    }
}

#[provider(fields)]
struct Config {
    user: user::Config,
    order: order::Config,
    invoice: invoice::Config,
}

#[provider]
struct App {
    first: user::Service,
    second: order::Service,
    third: invoice::Service,
}

fn config() -> Config {
    Config {
        user: user::Config(1),
        order: order::Config(2),
        invoice: invoice::Config(3),
    }
}

fn numbers(app: App) -> [u8; 5] {
    [
        app.first.0,
        app.second.own,
        app.second.user,
        app.third.own,
        app.third.order,
    ]
}

// Wire: MultipleSimilarPackages
#[test]
fn each_module_keeps_its_own_config_and_service() {
    inject! { fn init(config: Config) -> App { fields Config, user, order, invoice, App } }
    assert_eq!(numbers(init(config())), [1, 2, 1, 3, 2]);
}

#[test]
fn providers_listed_one_by_one_are_placed_by_their_paths() {
    inject! {
        fn init(config: &Config) -> App {
            App, invoice::service, order::service, user::service,
            fields Config { user: user::Config, order: order::Config, invoice: invoice::Config },
        }
    }
    assert_eq!(numbers(init(&config())), [1, 2, 1, 3, 2]);
}

provider_set! { services { user, order, invoice } }
provider_set! { everything { services, App, fields Config } }

#[test]
fn modules_are_remembered_through_nested_sets() {
    inject! { fn init(config: Config) -> App { everything } }
    assert_eq!(numbers(init(config())), [1, 2, 1, 3, 2]);
}

#[test]
fn arguments_and_values_are_placed_by_their_spelling() {
    inject! {
        fn init(a: order::Config, b: user::Config) -> App { services, App, value invoice::Config = invoice::Config(3) }
    }
    assert_eq!(
        numbers(init(order::Config(2), user::Config(1))),
        [1, 2, 1, 3, 2]
    );
}

#[test]
fn an_arguments_name_does_not_outweigh_its_type() {
    inject! { fn init(config: order::Config, other: user::Config) -> order::Service { user, order } }
    let service = init(order::Config(2), user::Config(1));
    assert_eq!((service.own, service.user), (2, 1));
}

#[test]
fn a_provider_outside_the_module_is_placed_by_its_return_type() {
    #[provider]
    fn one() -> user::Config {
        user::Config(1)
    }
    #[provider]
    fn two() -> order::Config {
        order::Config(2)
    }
    inject! { fn init() -> order::Service { one, two, services } }
    assert_eq!((init().own, init().user), (2, 1));
}

#[provider]
mod twisted {
    use di_core::provider;

    #[provider]
    pub mod user {
        use di_core::provider;

        #[provider]
        pub fn config() -> crate::matching::qualifiers::order::Config {
            super::super::order::Config(2)
        }
    }

    #[provider]
    pub mod order {
        use di_core::provider;

        #[provider]
        pub fn config() -> super::super::user::Config {
            super::super::user::Config(1)
        }
    }
}

#[test]
fn a_candidates_spelling_outweighs_the_module_it_stands_in() {
    inject! { fn init() -> (user::Config, order::Config) { twisted } }
    let (user, order) = init();
    assert_eq!((user.0, order.0), (1, 2));
}

#[test]
fn qualifiers_count_inside_generic_arguments() {
    #[provider]
    fn users() -> Vec<user::Config> {
        vec![user::Config(1)]
    }
    #[provider]
    fn orders() -> Vec<order::Config> {
        vec![order::Config(2)]
    }
    #[provider]
    fn digits(orders: &[order::Config], users: Vec<user::Config>) -> [u8; 2] {
        [users[0].0, orders[0].0]
    }
    inject! { fn init() -> [u8; 2] { users, orders, digits } }
    assert_eq!(init(), [1, 2]);
}

#[test]
fn the_parts_of_a_tuple_may_share_a_name() {
    #[provider]
    fn load() -> (order::Config, user::Config) {
        (order::Config(2), user::Config(1))
    }
    inject! { fn init() -> order::Service { load, services } }
    assert_eq!((init().own, init().user), (2, 1));
}

#[test]
fn standard_types_that_share_a_name_are_told_apart() {
    use std::{fmt, io};
    inject! {
        fn init() -> (io::Error, std::fmt::Error) {
            value fmt::Error = fmt::Error,
            || -> std::io::Error { io::ErrorKind::TimedOut.into() },
        }
    }
    assert_eq!(
        (init().0.kind(), init().1),
        (io::ErrorKind::TimedOut, fmt::Error)
    );
}
