//! An inline `#[provider] mod` as the set of what is marked inside it.

use di_core::{inject, provider};

use crate::events::{events_of, noted};

pub struct Host(&'static str);

#[provider]
fn host() -> Host {
    noted("host", Host("example"))
}

#[provider]
mod web {
    use super::*;

    pub struct Port(pub u16);

    #[provider]
    fn port() -> Port {
        Port(default_port())
    }

    // Unmarked, so not a provider.
    pub fn default_port() -> u16 {
        80
    }

    #[provider]
    pub struct Site {
        pub address: routing::Address,
    }

    #[provider]
    pub mod routing {
        use super::*;

        pub struct Address(pub String);

        #[provider]
        pub fn address(host: &Host, port: Port) -> Address {
            Address(format!("{}:{}", host.0, port.0))
        }
    }

    pub mod tls {
        #[di_core::provider]
        pub fn port() -> super::Port {
            super::Port(443)
        }
    }
}

#[test]
fn a_module_holds_functions_structs_and_nested_marked_modules() {
    inject! { fn init() -> web::Site { web, host } }
    assert_eq!(init().address.0, "example:80");
}

#[test]
fn a_nested_module_is_a_set_of_its_own() {
    inject! { fn init() -> web::routing::Address { web::routing, web::tls::port, host } }
    assert_eq!(init().0, "example:443");
}

#[test]
fn a_member_may_be_listed_alone() {
    inject! {
        fn init(port: web::Port) -> web::Site { web::Site, web::routing::address, host }
    }
    assert_eq!(init(web::Port(1)).address.0, "example:1");
}

#[test]
fn a_member_listed_beside_its_module_counts_once() {
    inject! { fn init() -> web::Site { web::routing::address, web::routing, web, web::Site, host } }
    assert_eq!(init().address.0, "example:80");
}

#[test]
fn members_that_nothing_needs_may_lack_their_own_needs() {
    inject! { fn init() -> web::Port { web } }
    assert_eq!(init().0, web::default_port());
}

#[provider(include(super::web, super::host, value Retries = Retries(LIMIT)))]
mod deployment {
    use di_core::provider;

    const LIMIT: u8 = 3;

    pub struct Retries(pub u8);

    #[provider]
    pub fn summary(site: crate::sets::modules::web::Site, retries: Retries) -> String {
        format!("{} x{}", site.address.0, retries.0)
    }
}

#[test]
fn include_adds_entries() {
    inject! { fn init() -> String { deployment } }
    assert_eq!(init(), "example:80 x3");
}

#[test]
fn an_included_provider_may_also_be_listed_directly() {
    inject! { fn init() -> String { host, deployment, web } }
    assert_eq!(events_of(init).1, ["host"]);
}

#[provider]
mod gated {
    use di_core::provider;

    pub struct Mode(pub &'static str);

    #[cfg(test)]
    #[provider]
    pub fn mode() -> Mode {
        Mode("test")
    }

    #[provider]
    #[cfg(not(test))]
    pub fn mode() -> Mode {
        Mode("live")
    }

    #[cfg(not(test))]
    #[provider]
    pub mod absent {
        use di_core::provider;

        #[provider]
        pub fn mode() -> super::Mode {
            super::Mode("absent")
        }
    }
}

#[test]
fn members_removed_by_cfg_are_not_in_the_set() {
    inject! { fn init() -> gated::Mode { gated } }
    assert_eq!(init().0, "test");
}

#[provider]
mod outer {
    use di_core::provider;

    #[provider]
    mod hidden {
        use di_core::provider;

        #[provider]
        fn answer() -> u8 {
            42
        }
    }
}

#[test]
fn a_private_provider_of_a_private_nested_module_is_a_member() {
    inject! { fn init() -> u8 { outer } }
    assert_eq!(init(), 42);
}

#[test]
fn a_module_may_stand_inside_a_function() {
    #[provider]
    mod local {
        #[provider]
        pub fn seed() -> u8 {
            2
        }
        #[provider]
        fn grown(seed: u8) -> u32 {
            u32::from(seed) * 100
        }
    }
    inject! { fn init() -> u32 { local } }
    assert_eq!(init(), 200);
}

#[provider]
mod clock {
    use di_core::provider;

    #[provider]
    pub fn clock() -> u64 {
        1200
    }
}

#[test]
fn a_provider_may_share_its_modules_name() {
    inject! {
        fn by_set() -> u64 { clock }
        fn by_member() -> u64 { clock::clock }
    }
    assert_eq!((by_set(), by_member()), (1200, 1200));
}
