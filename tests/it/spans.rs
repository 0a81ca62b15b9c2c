//! The `tracing` feature: a span for each provider and cleanup, and none without it.

use std::fmt::Debug;

use di_core::{AsyncCleanup, Cleanup, Factory, Lazy, inject, provider};
use futures::executor::block_on;
use tracing::field::Field;
use tracing::span::{Attributes, Id};
use tracing::{Event, Level, Subscriber, info};
use tracing_subscriber::layer::{Context, Layer, SubscriberExt};
use tracing_subscriber::registry::LookupSpan;

use crate::journal::{Journal, yield_now};

/// A span's kind and its `name` field, such as `provider open`.
struct Label(String);

/// Notes each event as its level, after the spans that it happened in.
struct Recorder(Journal);

impl<S: Subscriber + for<'a> LookupSpan<'a>> Layer<S> for Recorder {
    fn on_new_span(&self, attributes: &Attributes<'_>, id: &Id, context: Context<'_, S>) {
        let mut label = attributes.metadata().name().to_owned();
        attributes.record(&mut |field: &Field, value: &dyn Debug| {
            if field.name() == "name" {
                label += &format!(" {value:?}").replace('"', "");
            }
        });
        context
            .span(id)
            .unwrap()
            .extensions_mut()
            .insert(Label(label));
    }

    fn on_event(&self, event: &Event<'_>, context: Context<'_, S>) {
        let spans = context
            .event_scope(event)
            .into_iter()
            .flat_map(|scope| scope.from_root());
        let mut path: Vec<_> = spans
            .map(|span| span.extensions().get::<Label>().unwrap().0.clone())
            .collect();
        if *event.metadata().level() == Level::WARN {
            path.push("warning".into());
        }
        self.0.note(path.join(" > "));
    }
}

/// Checks where the events of `work` happen: in `spans` with the feature, and in none without.
#[track_caller]
fn assert_spans(spans: &[&str], work: impl FnOnce()) {
    let mut expected = spans.to_vec();
    if !cfg!(feature = "tracing") {
        expected.retain(|span| !span.ends_with("warning"));
        expected.fill("");
    }
    let journal = Journal::default();
    // With one subscriber alone, tracing takes other tests' threads' lack of one as a verdict on a call site.
    let _second = tracing::Dispatch::new(tracing_subscriber::registry());
    tracing::subscriber::with_default(
        tracing_subscriber::registry().with(Recorder(journal.clone())),
        work,
    );
    assert_eq!(journal.take(), expected);
}

struct File;
struct Index;
struct Socket;
struct Queue;

#[provider]
fn open() -> (File, Cleanup) {
    info!("opening");
    (File, Cleanup::new(|| info!("closing")))
}

#[provider]
fn index() -> Index {
    info!("indexing");
    Index
}

async fn log_around_an_await() {
    info!("before");
    yield_now().await;
    info!("after");
}

#[provider]
async fn connect() -> (Socket, AsyncCleanup) {
    log_around_an_await().await;
    (Socket, AsyncCleanup::new(log_around_an_await()))
}

#[provider]
async fn subscribe() -> Queue {
    log_around_an_await().await;
    Queue
}

#[test]
fn sync_providers_and_cleanups_run_in_their_spans() {
    inject! {
        fn start() -> (File, Index, Cleanup) { open, index }
    }
    let spans = ["provider open", "provider index", "cleanup open"];
    assert_spans(&spans, || start().2.run().unwrap());
    assert_spans(&spans, || drop(start()));
}

#[test]
fn a_span_follows_an_async_provider_and_does_not_leak_while_it_waits() {
    inject! {
        async fn start() -> (Socket, AsyncCleanup) { connect }
    }
    let spans = [
        "provider connect",
        "",
        "provider connect",
        "cleanup connect",
        "cleanup connect",
    ];
    assert_spans(&spans, || {
        let ((_, cleanup), ()) =
            block_on(futures::future::join(start(), async { info!("beside") }));
        block_on(cleanup.run()).unwrap();
    });
}

#[test]
fn concurrent_providers_do_not_nest_in_each_other() {
    inject! {
        #[concurrent]
        async fn start() -> (Socket, Queue, AsyncCleanup) { connect, subscribe }
    }
    let turns = ["provider connect", "provider subscribe"].repeat(2);
    assert_spans(&[&turns[..], &["cleanup connect"; 2]].concat(), || {
        block_on(block_on(start()).2.run()).unwrap();
    });
}

#[test]
fn factories_and_lazies_open_spans_when_they_build() {
    inject! {
        fn factory() -> Factory<(File, Cleanup)> { open }
        fn lazy() -> Lazy<Index> { index }
    }
    assert_spans(&["provider open", "cleanup open", "provider index"], || {
        let (files, index) = (factory(), lazy());
        drop(files.create(()));
        let Index = index.get();
    });
}

#[test]
fn discarding_an_async_cleanup_warns() {
    inject! {
        async fn start() -> (File, Socket, AsyncCleanup) { open, connect }
    }
    let started = block_on(start());
    assert_spans(&["warning", "cleanup open"], || drop(started));
    assert_spans(&[], || drop(AsyncCleanup::default()));
}

#[test]
fn a_const_injector_stays_const() {
    #[provider]
    const fn port() -> u16 {
        8080
    }
    inject! {
        const fn start() -> u16 { port }
    }
    assert_eq!(const { start() }, 8080);
}
