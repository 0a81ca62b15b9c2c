//! `#[concurrent]` together with the other kinds of entry and need.

use std::collections::BTreeMap;
use std::io;
use std::sync::Arc;

use di_core::{AsyncCleanup, AsyncFactory, Factory, Lazy, inject, provider};

use super::{on_the_clock, require_send, sleep};
use crate::journal::Journal;

trait Store: Send + Sync {
    fn name(&self) -> String;
}

struct Disk;
struct Memory;
struct Cached(Box<dyn Store>);

impl Store for Disk {
    fn name(&self) -> String {
        "disk".into()
    }
}

impl Store for Memory {
    fn name(&self) -> String {
        "memory".into()
    }
}

impl Store for Cached {
    fn name(&self) -> String {
        format!("cached {}", self.0.name())
    }
}

struct Report(String);
struct Other;

#[provider]
async fn disk() -> Disk {
    sleep(5).await;
    Disk
}

#[provider]
async fn memory() -> Memory {
    sleep(1).await;
    Memory
}

#[provider(decorate = Store)]
async fn cached(store: Box<dyn Store>) -> Cached {
    sleep(2).await;
    Cached(store)
}

#[provider]
async fn report(store: &dyn Store) -> Report {
    sleep(1).await;
    Report(store.name())
}

#[provider]
async fn other() -> Other {
    sleep(4).await;
    Other
}

#[tokio::test(start_paused = true)]
async fn bindings_serve_dyn_and_impl_needs_from_one_value() {
    inject! {
        #[concurrent]
        async fn start() -> (Report, String, Arc<dyn Store>) { disk, bind Store = Disk, report, label }
    }
    #[provider]
    async fn label(store: &impl Store) -> String {
        sleep(1).await;
        store.name()
    }
    let ((report, label, store), seconds) = on_the_clock(require_send(start())).await;
    assert_eq!([report.0, label, store.name()], ["disk"; 3]);
    assert_eq!(seconds, 6);
}

#[tokio::test(start_paused = true)]
async fn decorators_form_a_chain_beside_other_work() {
    inject! {
        #[concurrent]
        async fn start() -> (Report, Other) { disk, bind Store = Disk, cached, report, other }
    }
    let ((report, Other), seconds) = on_the_clock(require_send(start())).await;
    assert_eq!((&*report.0, seconds), ("cached disk", 8));
}

#[tokio::test(start_paused = true)]
async fn a_match_builds_only_its_arm_beside_other_work() {
    inject! {
        #[concurrent]
        async fn start(durable: bool) -> (Report, Arc<dyn Store>, Other) {
            disk, memory, report, other, bind Store = match bool { true => Disk, false => Memory },
        }
    }
    for (durable, name, expected) in [(true, "disk", 6), (false, "memory", 4)] {
        let ((report, store, Other), seconds) = on_the_clock(require_send(start(durable))).await;
        assert_eq!(
            (&*report.0, &*store.name(), seconds),
            (name, name, expected)
        );
    }
}

#[tokio::test(start_paused = true)]
async fn the_providers_of_one_arm_run_together_and_are_cleaned_up() {
    struct Volume;
    inject! {
        #[concurrent]
        async fn start(journal: &Journal, durable: bool, fails: u8) -> io::Result<(Box<dyn Store>, AsyncCleanup)> {
            memory,
            other,
            async |journal: &Journal| -> (Volume, AsyncCleanup) {
                sleep(3).await;
                (Volume, journal.async_cleanup("unmount"))
            },
            |_volume: Volume, _other: &Other, fails: u8| -> io::Result<Disk> {
                if fails > 0 { Err(io::Error::other("no disk")) } else { Ok(Disk) }
            },
            bind Store = match bool { true => Disk, false => Memory },
        }
    }
    let journal = Journal::default();
    assert!(start(&journal, true, 1).await.is_err());
    assert_eq!(journal.take(), ["unmount"]);
    start(&journal, false, 0)
        .await
        .unwrap()
        .1
        .run()
        .await
        .unwrap();
    assert!(journal.take().is_empty());
    let (started, seconds) = on_the_clock(require_send(start(&journal, true, 0))).await;
    started.unwrap().1.run().await.unwrap();
    assert_eq!((journal.take(), seconds), (vec!["unmount".to_owned()], 4));
}

#[tokio::test(start_paused = true)]
async fn contributions_run_together_and_keep_their_listing_order() {
    #[provider(collect, key = "slow", bind = Store)]
    async fn slow() -> Disk {
        disk().await
    }
    #[provider(collect, key = "fast", bind = Store)]
    async fn fast() -> Memory {
        memory().await
    }
    inject! {
        #[concurrent]
        async fn list() -> Vec<Box<dyn Store>> { slow, fast }
        #[concurrent]
        async fn map() -> BTreeMap<String, Arc<dyn Store>> { slow, fast }
        #[concurrent]
        async fn taken() -> Report {
            slow, fast, async |stores: Vec<Arc<dyn Store>>| -> Report { Report(stores[1].name()) },
        }
    }
    let (stores, seconds) = on_the_clock(require_send(list())).await;
    assert_eq!(
        (&*stores[0].name(), &*stores[1].name(), seconds),
        ("disk", "memory", 5)
    );
    let (stores, seconds) = on_the_clock(require_send(map())).await;
    assert_eq!((&*stores["fast"].name(), seconds), ("memory", 5));
    assert_eq!(require_send(taken()).await.0, "memory");
}

#[tokio::test(start_paused = true)]
async fn fields_are_lent_and_moved_out_of_a_struct_that_is_built_late() {
    struct Url(String);
    #[provider(fields)]
    struct Config {
        url: Url,
        host: String,
        port: u16,
    }
    inject! {
        #[concurrent]
        async fn start() -> (Report, Url) {
            async || -> Config { sleep(1).await; Config { url: Url("/".into()), host: "db".into(), port: 1 } },
            fields Config,
            async |url: &Url, host: &str, port: u16| -> Report {
                sleep(1).await;
                Report(format!("{host}:{port}{}", url.0))
            },
        }
    }
    let ((report, url), seconds) = on_the_clock(require_send(start())).await;
    assert_eq!((&*report.0, &*url.0, seconds), ("db:1/", "/", 2));
}

#[tokio::test(start_paused = true)]
async fn generic_instances_and_transients_run_together() {
    struct Table<T>(T);
    struct Ticket;
    #[provider]
    async fn table<T: Default>(_ticket: Ticket) -> Table<T> {
        sleep(3).await;
        Table(T::default())
    }
    #[provider(transient)]
    async fn ticket(journal: &Journal) -> Ticket {
        journal.note("ticket");
        sleep(2).await;
        Ticket
    }
    inject! {
        #[concurrent]
        async fn start<K: Default>(journal: &Journal) -> (Table<u8>, Table<K>) { table, ticket }
    }
    let journal = Journal::default();
    let ((bytes, keys), seconds) = on_the_clock(require_send(start::<bool>(&journal))).await;
    assert_eq!(
        (bytes.0, keys.0, seconds, journal.take().len()),
        (0, false, 5, 2)
    );
}

#[tokio::test(start_paused = true)]
async fn values_options_pins_overrides_and_structs_take_part() {
    #[provider]
    struct App {
        name: String,
        store: Box<dyn Store>,
        retries: u8,
        other: Option<Other>,
        report: Option<Report>,
    }
    inject! {
        #[concurrent]
        async fn start(first: String, second: String) -> App {
            App(name = second),
            #[allow(unused)] disk,
            memory,
            other,
            bind Store = Disk,
            override bind Store = Memory,
            value u8 = first.len().try_into().unwrap(),
        }
    }
    let (app, seconds) = on_the_clock(require_send(start("one".into(), "two".into()))).await;
    assert_eq!(
        (&*app.name, &*app.store.name(), app.retries, seconds),
        ("two", "memory", 3, 4)
    );
    assert!(app.other.is_some() && app.report.is_none());
}

#[tokio::test(start_paused = true)]
async fn lazies_and_factories_capture_what_was_built_concurrently() {
    inject! {
        #[concurrent]
        async fn start() -> (Lazy<String>, Factory<usize, u8>, AsyncFactory<Report>) {
            disk,
            other,
            bind Store = Disk,
            report,
            |disk: &Disk, _other: &Other| -> String { disk.name() },
            |disk: Arc<Disk>, _other: &Other, extra: u8| -> usize { disk.name().len() + usize::from(extra) },
        }
    }
    let ((name, lengths, reports), seconds) = on_the_clock(require_send(start())).await;
    assert_eq!((&**name.get(), lengths.create(1), seconds), ("disk", 5, 5));
    assert_eq!(reports.create(()).await.0, "disk");
}

impl Report {
    inject! {
        #[concurrent]
        async fn start() -> (Report, Other) { memory, bind Store = Memory, report, other }
    }
}

#[tokio::test(start_paused = true)]
async fn an_injector_in_an_impl_block_may_be_concurrent() {
    let ((report, Other), seconds) = on_the_clock(Report::start()).await;
    assert_eq!((&*report.0, seconds), ("memory", 4));
}
