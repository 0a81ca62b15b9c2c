//! `bind Trait = match …`: an implementation chosen at run time.

use std::rc::Rc;
use std::sync::Arc;

use di_core::{Cleanup, inject, provider, provider_set};
use futures::executor::block_on;

use crate::events::{Cloned, closing, events_of, noted};

pub trait Store {
    fn name(&self) -> String;
}

pub enum Backend {
    Memory,
    Disk { path: &'static str },
    Cloud(u8),
}

struct Metrics;
struct Mount(&'static str);
struct Memory;
struct Disk(&'static str);

impl Store for Memory {
    fn name(&self) -> String {
        "memory".into()
    }
}
impl Store for Disk {
    fn name(&self) -> String {
        format!("disk {}", self.0)
    }
}

#[provider]
fn metrics() -> Metrics {
    noted("metrics", Metrics)
}

#[provider]
fn memory(_: &Metrics) -> Memory {
    noted("memory", Memory)
}

#[provider]
fn mount(backend: &Backend) -> (Mount, Cleanup) {
    let path = if let Backend::Disk { path } = backend {
        path
    } else {
        "cloud"
    };
    noted("mount", (Mount(path), closing("mount")))
}

#[provider]
fn disk(_: &Metrics, mount: Mount) -> Result<Disk, &'static str> {
    noted(
        "disk",
        if mount.0.is_empty() {
            Err("no path")
        } else {
            Ok(Disk(mount.0))
        },
    )
}

provider_set! { implementations { metrics, memory, mount, disk } }

provider_set! {
    stores {
        implementations,
        bind Store = match Backend { Backend::Memory | Backend::Cloud(0) => Memory, _ => Disk },
    }
}

inject! { fn init_store(backend: Backend) -> Result<(Box<dyn Store>, Cleanup), &'static str> { stores } }

fn chosen(backend: Backend) -> (Result<String, &'static str>, Vec<String>) {
    events_of(|| init_store(backend).map(|(store, _cleanup)| store.name()))
}

#[test]
fn only_the_chosen_arm_is_built() {
    let (name, events) = chosen(Backend::Memory);
    assert_eq!(name.unwrap(), "memory");
    assert_eq!(events, ["metrics", "memory"]);
    assert_eq!(chosen(Backend::Cloud(0)).0.unwrap(), "memory");
    assert_eq!(chosen(Backend::Cloud(1)).0.unwrap(), "disk cloud");
}

#[test]
fn the_chosen_arms_cleanup_reaches_the_caller() {
    let (started, events) = events_of(|| init_store(Backend::Disk { path: "/a" }));
    assert_eq!(events, ["metrics", "mount", "disk"]);
    let (store, cleanup) = started.unwrap();
    assert_eq!(store.name(), "disk /a");
    assert_eq!(events_of(|| cleanup.run().unwrap()).1, ["close mount"]);
}

#[test]
fn a_failing_arm_rolls_back() {
    let (name, events) = chosen(Backend::Disk { path: "" });
    assert_eq!(name, Err("no path"));
    assert_eq!(events, ["metrics", "mount", "disk", "close mount"]);
}

#[provider]
fn scratch() -> Disk {
    noted("scratch", Disk("scratch"))
}

provider_set! {
    simple { metrics, memory, scratch, bind Store = match bool { true => Disk, false => Memory } }
}

#[test]
fn all_takers_share_the_chosen_value() {
    #[provider]
    fn name(store: &dyn Store) -> String {
        store.name()
    }
    inject! { fn init(durable: bool) -> (Rc<dyn Store>, String, Rc<dyn Store>) { simple, name } }
    let ((left, name, right), events) = events_of(|| init(true));
    assert!(Rc::ptr_eq(&left, &right));
    assert_eq!(name, "disk scratch");
    assert_eq!(events, ["scratch"]);
}

#[test]
fn the_choice_may_be_only_lent_or_optional() {
    #[provider]
    fn name(store: Option<&dyn Store>) -> String {
        store.map(Store::name).unwrap_or_default()
    }
    inject! { fn init(durable: bool) -> String { simple, name } }
    assert_eq!([init(true), init(false)], ["disk scratch", "memory"]);
}

#[test]
fn what_an_arm_shares_with_the_rest_is_built_once() {
    inject! { fn init(durable: bool) -> (Arc<dyn Store>, Arc<Disk>, Metrics) { simple } }
    let ((store, disk, _), mut events) = events_of(|| init(true));
    assert!(std::ptr::addr_eq(&*store, &*disk));
    events.sort();
    assert_eq!(events, ["metrics", "scratch"]);
    assert_eq!(init(false).0.name(), "memory");
}

#[test]
fn what_only_some_arms_need_is_not_built_for_the_others() {
    #[provider]
    fn metered(_: &Metrics) -> Disk {
        Disk("metered")
    }
    #[provider]
    struct Null;
    impl Store for Null {
        fn name(&self) -> String {
            "null".into()
        }
    }
    inject! {
        fn init(level: u8) -> Box<dyn Store> {
            metrics, memory, metered, Null,
            bind Store = match u8 { 0 => Null, 1..=9 => Memory, level if level % 2 == 0 => Disk, _ => Memory },
        }
    }
    assert_eq!(events_of(|| init(0).name()), ("null".into(), vec![]));
    assert_eq!(
        events_of(|| init(10).name()),
        ("disk metered".into(), vec!["metrics".into()])
    );
    assert_eq!([init(5).name(), init(11).name()], ["memory"; 2]);
}

#[test]
fn each_arm_may_own_the_same_value_without_a_clone() {
    #[provider]
    fn left(_: Cloned, _: Metrics) -> Memory {
        Memory
    }
    #[provider]
    fn right(token: Cloned, _: Metrics) -> Disk {
        Disk(token.0)
    }
    inject! {
        fn init(durable: bool, token: Cloned, metrics: Metrics) -> Box<dyn Store> {
            left, right, bind Store = match bool { true => Disk, false => Memory },
        }
    }
    for (durable, name) in [(true, "disk token"), (false, "memory")] {
        assert_eq!(
            events_of(|| init(durable, Cloned("token"), Metrics).name()),
            (name.into(), vec![])
        );
    }
}

#[test]
fn the_matched_value_may_be_a_field_and_be_moved_afterwards() {
    #[provider(fields)]
    struct Config {
        backend: Backend,
    }
    inject! {
        fn init(config: Config, memory: Memory) -> (Box<dyn Store>, Backend) {
            fields Config, scratch,
            bind Store = match Backend { Backend::Memory => Memory, _ => Disk },
        }
    }
    assert_eq!(
        init(
            Config {
                backend: Backend::Cloud(1)
            },
            Memory
        )
        .0
        .name(),
        "disk scratch"
    );
    assert_eq!(
        init(
            Config {
                backend: Backend::Memory
            },
            Memory
        )
        .0
        .name(),
        "memory"
    );
}

#[test]
fn an_arm_may_be_async() {
    inject! {
        async fn init(durable: bool) -> Box<dyn Store> {
            simple, override async || -> Disk { Disk(std::future::ready("remote").await) },
        }
    }
    assert_eq!(
        [block_on(init(true)).name(), block_on(init(false)).name()],
        ["disk remote", "memory"]
    );
}

#[test]
fn a_choice_may_be_decorated() {
    #[provider(decorate = Store)]
    struct Logged(Box<dyn Store>);
    impl Store for Logged {
        fn name(&self) -> String {
            format!("logged {}", self.0.name())
        }
    }
    inject! { fn init(durable: bool) -> Box<dyn Store> { simple, Logged } }
    assert_eq!(
        [init(true).name(), init(false).name()],
        ["logged disk scratch", "logged memory"]
    );
}

#[test]
fn an_overridden_choice_needs_nothing_to_match_on() {
    inject! { fn init() -> Box<dyn Store> { stores, override bind Store = Memory } }
    assert_eq!(init().name(), "memory");
}

#[test]
fn choices_nest() {
    trait Service {
        fn store(&self) -> String;
    }
    #[provider]
    struct Stateful(Box<dyn Store>);
    #[provider]
    struct Stateless;
    impl Service for Stateful {
        fn store(&self) -> String {
            self.0.name()
        }
    }
    impl Service for Stateless {
        fn store(&self) -> String {
            "none".into()
        }
    }
    inject! {
        fn init(durable: bool, users: Option<u8>) -> Box<dyn Service> {
            simple, Stateful, Stateless,
            bind Service = match Option<u8> { Some(_) => Stateful, None => Stateless },
        }
    }
    assert_eq!(
        events_of(|| init(true, None).store()),
        ("none".into(), vec![])
    );
    assert_eq!(
        [init(true, Some(1)).store(), init(false, Some(1)).store()],
        ["disk scratch", "memory"]
    );
}

mod transient_arm {
    use super::*;

    trait Service {}
    #[provider]
    struct Stateless;
    struct Stateful;
    impl Service for Stateful {}
    impl Service for Stateless {}

    #[provider(transient)]
    fn counters() -> Metrics {
        noted("metrics", Metrics)
    }

    #[provider(transient)]
    fn fresh(_: Metrics) -> Memory {
        noted("memory", Memory)
    }

    #[provider]
    fn stateful(_: &dyn Store) -> Stateful {
        Stateful
    }

    provider_set! {
        services {
            counters, fresh, stateful, Stateless,
            || -> Disk { Disk("scratch") },
            bind Store = match bool { true => Disk, false => Memory },
            bind Service = match u8 { 0 => Stateless, _ => Stateful },
        }
    }

    inject! {
        fn plain(durable: bool, users: u8) -> (Box<dyn Store>, Box<dyn Service>) { services }

        #[concurrent]
        async fn concurrent(durable: bool, users: u8) -> (Box<dyn Store>, Box<dyn Service>) {
            services,
            override async || -> Stateless { Stateless },
            override async || -> Disk { Disk("scratch") },
        }
    }

    #[test]
    fn is_not_built_for_a_taker_that_is_not_chosen() {
        for (users, takers) in [(0, 1), (1, 2)] {
            let expected = ["metrics", "memory"].repeat(takers);
            assert_eq!(events_of(|| plain(false, users)).1, expected);
            let (_, events) = events_of(|| block_on(concurrent(false, users)));
            assert_eq!(events, expected);
        }
    }
}
