//! Narrowing a bare name by the module or set that its taker stands in.

use di_core::{inject, provider, provider_set};

mod disk {
    use super::*;

    pub struct Config(u8);
    pub struct Disk(pub u8);

    #[provider]
    pub fn config() -> Config {
        Config(1)
    }

    #[provider]
    pub fn open(config: Config) -> Disk {
        Disk(config.0)
    }

    pub fn config_of(number: u8) -> Config {
        Config(number)
    }

    provider_set! { pub providers { config, open } }
    provider_set! { pub inline { value Config = Config(10), |config: Config| -> Disk { Disk(config.0) } } }
}

mod link {
    use super::*;

    pub struct Config(u8);
    pub struct Link(pub u8);

    #[provider]
    impl Config {
        #[provider]
        pub fn new() -> Self {
            Self(2)
        }

        #[provider]
        pub fn connect(&self) -> Link {
            Link(self.0)
        }
    }

    provider_set! { pub providers { Config } }
    provider_set! { pub inline { value Config = Config(20), |config: Config| -> Link { Link(config.0) } } }
}

fn numbers((disk, link): (disk::Disk, link::Link)) -> (u8, u8) {
    (disk.0, link.0)
}

#[test]
fn the_same_set_wins() {
    inject! { fn init() -> (disk::Disk, link::Link) { disk::providers, link::providers } }
    assert_eq!(numbers(init()), (1, 2));
}

#[test]
fn the_same_set_wins_when_its_path_shows_no_module() {
    use {disk::providers as first, link::providers as second};
    inject! { fn init() -> (disk::Disk, link::Link) { first, second } }
    assert_eq!(numbers(init()), (1, 2));
}

provider_set! { devices { disk::providers, link::providers } }

#[test]
fn the_innermost_set_wins() {
    inject! { fn init() -> (disk::Disk, link::Link) { devices } }
    assert_eq!(numbers(init()), (1, 2));
}

provider_set! { flat { disk::open, link::Config::connect, link::Config::new, disk::config } }

#[test]
fn the_same_module_wins_inside_one_flat_set() {
    inject! { fn init() -> (disk::Disk, link::Link) { flat } }
    assert_eq!(numbers(init()), (1, 2));
}

#[test]
fn a_provider_reached_by_two_routes_keeps_both_surroundings() {
    use disk::open;
    inject! { fn init() -> (disk::Disk, link::Link) { open, devices } }
    assert_eq!(numbers(init()), (1, 2));
}

#[test]
fn values_and_closures_belong_to_their_set() {
    inject! { fn init() -> (disk::Disk, link::Link) { disk::inline, link::inline } }
    assert_eq!(numbers(init()), (10, 20));
}

#[test]
fn a_bare_name_beside_the_injector_is_not_a_modules() {
    struct Config(u8);
    #[provider]
    fn config() -> Config {
        Config(3)
    }
    #[provider]
    fn total(config: Config, disk: disk::Disk) -> u8 {
        config.0 * 10 + disk.0
    }
    inject! {
        fn by_provider() -> u8 { config, total, disk::providers }
        fn by_argument(mine: Config) -> u8 { total, disk::providers }
    }
    assert_eq!((by_provider(), by_argument(Config(4))), (31, 41));
}

mod wrapper {
    pub struct Disk(pub u8);
}

#[test]
fn a_provider_does_not_serve_its_own_parameter() {
    use disk::Disk;
    #[provider]
    fn wrap(inner: Disk) -> wrapper::Disk {
        wrapper::Disk(inner.0 + 100)
    }
    inject! { fn init() -> wrapper::Disk { wrap, disk::providers } }
    assert_eq!(init().0, 101);
}

#[test]
fn an_override_replaces_only_the_type_it_names() {
    inject! {
        fn init(disk: disk::Config) -> (disk::Disk, link::Link) { devices, override disk }
    }
    assert_eq!(numbers(init(disk::config_of(9))), (9, 2));
}

#[test]
fn a_provider_of_str_borrows_its_own_parameter_from_a_string() {
    #[provider]
    fn shout(text: &str) -> Box<str> {
        text.to_uppercase().into()
    }
    inject! { fn init(text: String) -> Box<str> { shout } }
    assert_eq!(&*init("hi".into()), "HI");
}
