//! Each feature, with its providers in another crate.

use std::collections::BTreeMap;
use std::sync::Arc;
use std::sync::mpsc::{Receiver, SendError, Sender};

use di_core::{Cleanup, inject, provider, provider_set};
use library::checks::{self, Check};
use library::mail::{self, Mailer, Mode, Transport};
use library::storage::{self, Pool, Reports, Table, Transaction};

const MAIN: storage::Config = storage::Config { name: "main" };

fn mail_config(host: &str, mode: Mode) -> mail::Config {
    mail::Config {
        host: host.into(),
        mode,
    }
}

// Wire: NoopBuild
#[test]
fn a_crate_without_an_injector_works_by_hand() {
    let (smtp, _cleanup) = mail::Smtp::connect("relay").unwrap();
    assert_eq!(smtp.send("hi"), "relay: hi");
}

inject! {
    fn init_mailer(config: mail::Config) -> Result<(Mailer, Cleanup), di_core::Error> { library::providers }
}

#[test]
fn fields_values_choices_and_decorators() {
    let send = |mode| {
        init_mailer(mail_config("relay", mode))
            .unwrap()
            .0
            .send("hi")
    };
    assert_eq!(
        [send(Mode::Live), send(Mode::DryRun)],
        ["relay: hi x3", "outbox: hi x3"]
    );
}

#[test]
fn failures_name_the_foreign_provider() {
    let error = init_mailer(mail_config("", Mode::Live)).err().unwrap();
    assert!(error.provider().ends_with("Smtp::connect"), "{error}");
    let (_, cleanup) = init_mailer(mail_config("relay", Mode::Live)).unwrap();
    let error = cleanup.run().unwrap_err();
    assert!(error.to_string().contains("Smtp::connect"), "{error}");
}

#[test]
fn local_overrides_options_and_decorators_join_in() {
    #[provider(decorate = Transport)]
    struct Loud(Box<dyn Transport>);
    impl Transport for Loud {
        fn send(&self, message: &str) -> String {
            self.0.send(message).to_uppercase()
        }
    }
    inject! {
        fn init(retries: mail::Retries, signature: mail::Signature) -> Mailer {
            library::providers, Loud, override retries, override bind Transport = mail::Outbox,
        }
    }
    assert_eq!(
        init(mail::Retries(1), mail::Signature(", bye")).send("hi"),
        "OUTBOX: HI, BYE X1"
    );
}

#[test]
fn a_foreign_method_may_be_listed_and_pinned() {
    inject! {
        fn init(first: &str, second: &str) -> Result<(mail::Smtp, Cleanup), String> { mail::Smtp::connect(host = second) }
    }
    assert_eq!(init("a", "b").unwrap().0.send("hi"), "b: hi");
}

#[test]
fn private_providers_pins_aliases_generics_and_transients() {
    struct Row;
    inject! {
        fn init(config: storage::Config) -> (Table<Row>, Table<u8>, Reports, Transaction, Transaction) { storage::providers }
    }
    let (rows, bytes, reports, first, second) = init(MAIN);
    assert!(Arc::ptr_eq(&rows.database, &bytes.database) && Arc::ptr_eq(&first.0, &second.0));
    assert_eq!(
        [&rows.database.0, &reports.pool.0],
        ["main", "main replica"]
    );
}

#[test]
fn a_closure_that_returns_a_tuple() {
    inject! { fn init() -> (Receiver<String>, Sender<String>) { library::providers } }
    let (receiver, sender) = init();
    sender.send("row".into()).unwrap();
    assert_eq!(receiver.try_recv().unwrap(), "row");
}

#[test]
fn effects() {
    inject! { fn init(config: storage::Config) -> Result<Receiver<String>, SendError<String>> { storage::migrated } }
    assert_eq!(init(MAIN).unwrap().try_recv().unwrap(), "main v2");
}

#[test]
fn a_foreign_override_yields_to_a_local_one() {
    inject! {
        fn foreign() -> Pool { storage::in_memory }
        fn local(pool: Pool) -> Pool { storage::in_memory, override pool }
    }
    assert_eq!(
        [foreign().0, local(Pool("local".into())).0],
        ["memory", "local"]
    );
}

#[test]
fn static_dispatch_to_a_local_type() {
    #[provider(bind = storage::Clock)]
    struct Sundial;
    impl storage::Clock for Sundial {}
    inject! { fn init() -> &'static str { Sundial, storage::clock_type } }
    assert_eq!(init(), std::any::type_name::<Sundial>());
}

#[provider(collect, key = "queue")]
fn queue() -> impl Check {
    "queue ok"
}

provider_set! { all_checks { queue, ::library::checks::standard } }

#[test]
fn collections_span_crates_and_count_each_contributor_once() {
    inject! {
        fn listed() -> Vec<Box<dyn Check>> { all_checks, library::providers, checks::standard::Disk }
        fn keyed() -> BTreeMap<&'static str, Box<dyn Check>> { all_checks }
    }
    let statuses: Vec<_> = listed().iter().map(|check| check.status()).collect();
    assert_eq!(statuses, ["queue ok", "disk ok", "network ok"]);
    assert_eq!(
        keyed().into_keys().collect::<Vec<_>>(),
        ["disk", "network", "queue"]
    );
}

#[test]
fn three_configs_from_two_crates_are_told_apart() {
    struct Config(&'static str);
    #[provider]
    fn report(config: Config, mailer: Mailer, pool: Pool) -> Vec<String> {
        vec![mailer.send(config.0), pool.0]
    }
    inject! {
        fn init(a: Config, b: library::mail::Config, c: storage::Config) -> Result<(Vec<String>, Cleanup), String> {
            library::providers, report,
        }
    }
    let (report, _cleanup) = init(Config("hi"), mail_config("", Mode::DryRun), MAIN).unwrap();
    assert_eq!(report, ["outbox: hi x3", "main"]);
}

mod renamed {
    pub use library::storage::providers as tables;
}

#[test]
fn a_foreign_set_survives_renaming_and_being_reached_twice() {
    use library as vendor;
    inject! { fn init(config: storage::Config) -> Pool { renamed::tables, vendor::providers } }
    assert_eq!(init(MAIN).0, "main");
}
