//! Providers, sets and injectors that a user's `macro_rules!` writes.

use std::sync::Arc;

use di_core::{Cleanup, inject, provider, provider_set};

/// Every token, and so every span, is the same in each use.
macro_rules! stamp {
    () => {
        #[di_core::provider]
        pub fn home() -> &'static str {
            module_path!()
        }

        #[di_core::provider]
        pub struct Place(pub &'static str);

        di_core::provider_set! { pub providers { home, Place } }
    };
}

mod north {
    stamp!();
}

mod south {
    stamp!();
}

#[test]
fn identical_providers_from_one_span_do_not_collide() {
    inject! {
        fn from_north() -> north::Place { north::providers }
        fn from_south() -> south::Place { south::home, south::Place }
    }
    assert!(from_north().0.ends_with("north") && from_south().0.ends_with("south"));
}

#[test]
fn identical_providers_from_one_span_are_not_taken_for_one() {
    inject! {
        fn homes() -> Vec<&'static str> { collect north::home, collect south::home }
    }
    assert_eq!(homes(), [north::home(), south::home()]);
}

pub trait Named {
    fn name(&self) -> &'static str;
}

struct Disk;

impl Named for Disk {
    fn name(&self) -> &'static str {
        "disk"
    }
}

macro_rules! provide {
    ($(#[$option:meta])* $visibility:vis $name:ident($($parameter:ident: $need:ty),*) -> $result:ty = $body:expr) => {
        $(#[$option])*
        $visibility fn $name($($parameter: $need),*) -> $result {
            $body
        }
    };
}

macro_rules! wrap {
    ($name:ident: $inner:ty, $bound:path) => {
        provide!(#[provider(bind = $bound)] $name() -> Result<(Arc<$inner>, Cleanup), String> = Ok((Arc::new(Disk), Cleanup::default())));
    };
}

wrap!(disk: Disk, Named);
provide!(#[provider] pub(crate) label(named: &dyn Named, missing: Option<u8>) -> String = format!("{} {missing:?}", named.name()));

macro_rules! injector {
    ($set:ident, $name:ident -> $result:ty { $($entry:path),* } $value:ty = $expression:expr) => {
        provider_set! { $set { $($entry),* } }
        inject! {
            fn $name() -> $result { $set, $($entry,)* value $value = $expression * 2 }
        }
    };
}

injector!(storage, describe -> Result<(String, Cleanup), String> { disk, self::label } u8 = 1 + 2);

#[test]
fn types_paths_and_expressions_pass_through_fragments() {
    assert_eq!(describe().unwrap().0, "disk Some(6)");
}

#[test]
fn an_argument_named_by_the_caller_reaches_a_value() {
    macro_rules! scaled {
        ($argument:ident => $expression:expr) => {
            inject! {
                fn scale($argument: u8, factor: u16) -> u32 { value u32 = $expression * u32::from(*factor) }
            }
        };
    }
    scaled!(base => u32::from(*base));
    assert_eq!(scale(2, 3), 6);
}

macro_rules! item {
    ($item:item) => {
        #[provider]
        $item
    };
}

item!(
    fn width() -> u8 {
        3
    }
);

#[test]
fn a_whole_item_passes_through_a_fragment() {
    inject! { fn get() -> u8 { width } }
    assert_eq!(get(), 3);
}

pub struct Port(u16);

macro_rules! with_crate_paths {
    () => {
        #[provider]
        fn port() -> $crate::traps::macro_rules::Port {
            Port(80)
        }

        provider_set! { ports { $crate::traps::macro_rules::port } }
    };
}

with_crate_paths!();

#[test]
fn a_dollar_crate_path_is_carried() {
    inject! { fn get() -> Port { ports } }
    assert_eq!(get().0, 80);
}

macro_rules! priced {
    ($currency:tt $amount:literal) => {
        $amount
    };
}

#[provider]
mod prices {
    use di_core::provider;

    #[provider]
    pub struct Basket {
        #[provider(default = priced!($ 5))]
        pub fee: u8,
        pub slots: [u8; priced!($ 2)],
    }

    #[provider]
    fn slots() -> [u8; priced!($ 2)] {
        macro_rules! twice {
            ($value:expr) => {
                [$value, $value]
            };
        }
        twice!(1)
    }
}

provider_set! { shop { prices, value u16 = priced!($ 7) } }

#[test]
fn a_dollar_sign_in_a_type_a_default_or_a_value_does_no_harm() {
    inject! {
        fn basket() -> (prices::Basket, u16, u32, u64) {
            shop, value u32 = priced!($ 8), || -> u64 { priced!($ 9) },
        }
    }
    let (basket, seven, eight, nine) = basket();
    assert_eq!(
        (basket.fee, basket.slots, seven, eight, nine),
        (5, [1, 1], 7, 8, 9)
    );
}

#[test]
fn a_fragment_that_ends_in_a_cast_can_be_compared_and_shifted() {
    macro_rules! declare {
        ($cast:expr) => {
            #[provider]
            struct Buffer {
                #[provider(default = $cast << 10)]
                size: usize,
            }

            inject! { fn sizes() -> (bool, Buffer) { value bool = $cast < 5, Buffer } }
        };
    }
    declare!(4_u8 as usize);

    let (is_small, buffer) = sizes();
    assert_eq!((is_small, buffer.size), (true, 4096));
}
