//! Thirty modules that each define a `Config`, a `Store` trait and a `Service`.

use di_core::{inject, provider, provider_set};

/// Defines a chain of modules. Each service appends its module's name, read through the module's
/// own store and config, to what the previous service holds.
macro_rules! chain {
    ($first:ident $($rest:ident)*) => { chain!(@after origin: $first $($rest)*); };
    (@after $previous:ident:) => {};
    (@after $previous:ident: $name:ident $($rest:ident)*) => {
        #[provider]
        pub mod $name {
            use di_core::provider;

            pub struct Config(&'static str);
            pub struct Service(pub Vec<&'static str>);

            pub trait Store {
                fn name(&self) -> &'static str;
            }

            #[provider(bind = Store)]
            pub struct Memory(Config);

            impl Store for Memory {
                fn name(&self) -> &'static str {
                    self.0.0
                }
            }

            #[provider]
            pub fn config() -> Config {
                Config(stringify!($name))
            }

            #[provider]
            pub fn service(store: &dyn Store, mut previous: super::$previous::Service) -> Service {
                previous.0.push(store.name());
                Service(previous.0)
            }
        }
        chain!(@after $name: $($rest)*);
    };
}

/// Defines the chain, and lists its modules in each of the ways that the tests compare.
macro_rules! crowd {
    ($($name:ident)*) => {
        chain!($($name)*);

        const NAMES: [&str; 30] = [$(stringify!($name)),*];

        provider_set! { modules { $($name),* } }
        provider_set! { members { $($name::service,)* $($name::Memory,)* $($name::config,)* } }

        inject! { fn listed_directly() -> m30::Service { origin::Service, $($name),* } }
    };
}

mod origin {
    #[di_core::provider]
    pub struct Service(#[provider(default)] pub Vec<&'static str>);
}

crowd! {
    m1 m2 m3 m4 m5 m6 m7 m8 m9 m10 m11 m12 m13 m14 m15
    m16 m17 m18 m19 m20 m21 m22 m23 m24 m25 m26 m27 m28 m29 m30
}

#[test]
fn thirty_modules_listed_in_the_injector() {
    assert_eq!(listed_directly().0, NAMES);
}

#[test]
fn thirty_modules_in_a_set() {
    inject! { fn init() -> m30::Service { modules, origin::Service } }
    assert_eq!(init().0, NAMES);
}

#[test]
fn their_ninety_members_in_one_flat_set() {
    inject! { fn init() -> m30::Service { members, origin::Service } }
    assert_eq!(init().0, NAMES);
}

#[test]
fn an_override_replaces_one_of_thirty() {
    inject! { fn init(start: m27::Service) -> m30::Service { modules, override start } }
    assert_eq!(
        init(m27::Service(vec!["given"])).0,
        ["given", "m28", "m29", "m30"]
    );
}
