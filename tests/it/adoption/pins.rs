//! Pins to literals, blocks and deep fields, and one constructor called twice.

use di_core::{inject, provider, provider_set};
use std::{path::Path, time::Duration};

#[provider]
fn describe(
    name: String,
    motto: &str,
    root: &Path,
    retries: Option<u8>,
    offset: i8,
    pause: Duration,
) -> Box<str> {
    format!(
        "{name} {motto} {} {retries:?} {offset} {pause:?}",
        root.display()
    )
    .into()
}

const SECONDS: u64 = 2;

provider_set! {
    described {
        describe(name = "a", motto = "b", root = "/c", retries = 3, offset = -1, pause = { Duration::from_secs(SECONDS) })
    }
}

#[test]
fn literals_and_blocks_fill_parameters_in_an_injector_and_in_a_set() {
    inject! {
        fn direct(seconds: u64) -> Box<str> {
            describe(name = "a", motto = { "b".to_owned() }, root = "/c", retries = 3, offset = -1, pause = { Duration::from_secs(*seconds) })
        }
        fn by_set() -> Box<str> { described }
    }
    assert_eq!([&*direct(2), &*by_set()], ["a b /c Some(3) -1 2s"; 2]);
}

struct Site {
    hosts: Hosts,
}

struct Hosts {
    pair: (String, String),
}

#[derive(Clone)]
struct Link(String, u8);

#[provider]
fn link(host: &str, retries: u8) -> Link {
    Link(host.into(), retries)
}

#[provider]
struct Cluster {
    leader: Link,
    follower: Link,
}

#[test]
fn conflicting_pins_make_a_second_call_that_keeps_the_others() {
    inject! {
        fn init(site: Site) -> Cluster {
            Cluster(follower = link(host = site.hosts.pair.1)),
            link(host = Site.hosts.pair.0, retries = 5),
        }
    }
    let Cluster { leader, follower } = init(Site {
        hosts: Hosts {
            pair: ("a".into(), "b".into()),
        },
    });
    assert_eq!(
        (&*leader.0, leader.1, &*follower.0, follower.1),
        ("a", 5, "b", 5)
    );
}
