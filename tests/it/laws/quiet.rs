//! Wiring that looks doubtful, but is meant. None of it gets a warning.
#![deny(deprecated, unused_variables, unfulfilled_lint_expectations)]

use di_core::{inject, provider, provider_set};
use std::{sync::Arc, time::Duration};

#[provider(fields)]
struct Settings {
    read_timeout: Duration,
}

#[provider]
struct Reader {
    timeout: Duration,
}

#[provider]
struct Poller {
    interval: Duration,
}

const SETTINGS: Settings = Settings {
    read_timeout: Duration::from_secs(3),
};

#[test]
fn a_name_that_ends_in_the_other_is_the_same_name() {
    inject! { fn init(settings: Settings) -> Reader { fields Settings, Reader } }
    assert_eq!(init(SETTINGS).timeout.as_secs(), 3);
}

#[test]
fn a_pin_or_an_attribute_says_that_it_is_meant() {
    inject! {
        fn pinned(settings: Settings) -> Poller { Poller(interval = settings.read_timeout) }

        #[allow(unused)]
        fn allowed(settings: Settings, spare: u8) -> Poller { fields Settings, Poller }

        #[expect(unused)]
        fn expected(settings: Settings) -> Poller { fields Settings, Poller }
    }
    let all = [pinned(SETTINGS), allowed(SETTINGS, 0), expected(SETTINGS)];
    assert!(all.iter().all(|poller| poller.interval.as_secs() == 3));
}

trait Sink {}
trait Source {}
type AnySource = Arc<dyn Source>;

#[provider(bind = Sink)]
struct File;
impl Sink for File {}
impl Source for File {}

#[provider]
fn unneeded() -> Result<Reader, String> {
    Err("never built".into())
}

provider_set! { parts { File, unneeded } }

#[test]
#[allow(clippy::type_complexity)]
fn another_trait_and_an_unneeded_value_are_no_misspellings() {
    inject! {
        fn init() -> (Arc<dyn Sink>, Option<AnySource>, Option<Box<dyn Source>>, Option<Poller>) { parts }
    }
    assert!(matches!(init(), (_, None, None, None)));
}

#[provider(include(Gram))]
mod units {
    macro_rules! unit {
        ($name:ident) => {
            #[di_core::provider]
            #[derive(Debug, PartialEq)]
            pub struct $name;
        };
    }

    unit!(Gram);
}

#[test]
fn a_stamped_provider_can_be_included() {
    inject! { fn init() -> units::Gram { units } }
    assert_eq!(init(), units::Gram);
}
