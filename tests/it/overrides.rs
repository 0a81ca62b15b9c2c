//! `override`: take a production set and swap one thing.

use std::sync::Arc;

use di_core::{Cleanup, inject, provider, provider_set};

use crate::events::{NO_EVENTS, closing, events_of, noted};

trait Store {
    fn name(&self) -> &'static str;
}

struct Url(&'static str);
struct Sql(&'static str);
#[provider]
struct Fake;

impl Store for Sql {
    fn name(&self) -> &'static str {
        self.0
    }
}
impl Store for Fake {
    fn name(&self) -> &'static str {
        "fake"
    }
}

#[provider]
fn url() -> Url {
    noted("url", Url("production"))
}

#[provider(bind = Store)]
fn connect(url: &Url) -> Result<(Sql, Cleanup), String> {
    noted("connect", Ok((Sql(url.0), closing("sql"))))
}

#[provider]
struct App(Arc<dyn Store>);

provider_set! { storage { url, connect } }
provider_set! { production { storage, App } }

#[provider]
fn in_memory() -> Sql {
    Sql("memory")
}

#[test]
fn a_replacement_keeps_the_bindings_and_skips_what_only_the_replaced_needed() {
    inject! { fn init() -> App { production, override in_memory } }
    let (app, events) = events_of(init);
    assert_eq!(app.0.name(), "memory");
    assert_eq!(events, NO_EVENTS);
}

#[test]
fn every_kind_of_entry_may_override_from_any_position() {
    struct Fixture {
        sql: Sql,
    }
    type Spare = Sql;
    inject! {
        fn by_value() -> App { override value Sql = Sql("value"), production }
        fn by_closure() -> App { production, override |url: Url| -> Sql { Sql(&url.0[..4]) } }
        fn by_argument(sql: Sql) -> App { override sql, production }
        fn by_binding(fake: Fake) -> App { production, override bind Store = Fake }
        fn by_field(fixture: Fixture) -> App { production, override fields Fixture { sql: Sql } }
        fn by_alias(spare: Spare) -> App { production, override alias Sql = Spare }
    }
    let apps = [
        by_value(),
        by_closure(),
        by_argument(Sql("argument")),
        by_binding(Fake),
        by_field(Fixture { sql: Sql("field") }),
        by_alias(Sql("alias")),
    ];
    assert_eq!(
        apps.map(|app| app.0.name()),
        ["value", "prod", "argument", "fake", "field", "alias"]
    );
}

#[test]
fn a_trait_is_overridden_by_an_object_or_by_a_bound_provider() {
    #[provider(bind = Store)]
    fn fake() -> Fake {
        Fake
    }
    inject! {
        fn by_argument(store: Arc<dyn Store>) -> App { production, override store }
        fn by_value() -> App { production, override value Box<dyn Store> = Box::new(Fake) }
        fn by_provider() -> App { production, override fake }
    }
    assert_eq!(
        [by_argument(Arc::new(Fake)), by_value(), by_provider()].map(|app| app.0.name()),
        ["fake"; 3]
    );
}

#[test]
fn overriding_a_binding_leaves_its_type_to_other_takers() {
    inject! {
        fn init() -> Result<(App, Sql, Cleanup), String> { production, Fake, override bind Store = Fake }
    }
    let (app, sql, _cleanup) = init().unwrap();
    assert_eq!((app.0.name(), sql.0), ("fake", "production"));
}

#[test]
fn an_overridden_entry_is_not_unused() {
    inject! { fn init() -> App { connect, App, override in_memory } }
    assert_eq!(init().0.name(), "memory");
}

#[test]
fn a_replacement_may_come_in_another_form() {
    inject! { fn init(sql: Arc<Sql>) -> App { production, override sql } }
    let sql = Arc::new(Sql("shared"));
    assert!(std::ptr::addr_eq(&*init(sql.clone()).0, &*sql));
}

provider_set! { staging { production, override value Sql = Sql("staging") } }
provider_set! { testing { staging, override in_memory } }

#[test]
fn the_outermost_override_wins() {
    inject! {
        fn one() -> App { staging }
        fn two() -> App { testing }
        fn three(sql: Sql) -> App { testing, override sql }
    }
    assert_eq!(
        [one(), two(), three(Sql("given"))].map(|app| app.0.name()),
        ["staging", "memory", "given"]
    );
}

provider_set! { fakes { Fake, override bind Store = Fake } }
provider_set! { more_fakes { fakes } }

#[test]
fn a_set_of_overrides_applies_to_its_siblings_and_may_be_reached_twice() {
    inject! {
        fn once() -> App { production, fakes }
        fn twice() -> App { fakes, production, more_fakes }
    }
    assert_eq!([once().0.name(), twice().0.name()], ["fake"; 2]);
}

#[provider]
mod replacements {
    use di_core::provider;

    #[provider]
    fn sql(url: super::Url) -> super::Sql {
        super::Sql(url.0)
    }

    #[provider]
    fn url() -> super::Url {
        super::Url("replaced")
    }
}

#[test]
fn a_whole_set_may_override() {
    inject! { fn init() -> App { production, override replacements } }
    assert_eq!(init().0.name(), "replaced");
}

#[test]
fn half_of_a_tuple_may_be_replaced_if_the_other_half_is_not_taken() {
    #[provider]
    fn both() -> (Url, Sql) {
        noted("both", (Url("unused"), Sql("tuple")))
    }
    inject! { fn init() -> Sql { both, override in_memory } }
    let (sql, events) = events_of(init);
    assert_eq!(sql.0, "memory");
    assert_eq!(events, NO_EVENTS);
}

#[test]
fn one_field_of_a_struct_may_be_replaced() {
    #[provider(fields)]
    struct Settings {
        url: Url,
        sql: Sql,
    }
    inject! { fn init(settings: Settings) -> (Url, Sql) { fields Settings, override in_memory } }
    let settings = Settings {
        url: Url("kept"),
        sql: Sql("replaced"),
    };
    assert_eq!(settings.sql.0, "replaced");
    let (url, sql) = init(settings);
    assert_eq!((url.0, sql.0), ("kept", "memory"));
}

#[test]
fn an_argument_may_be_replaced() {
    inject! { fn init(sql: Sql) -> Sql { override in_memory } }
    assert_eq!(init(Sql("given")).0, "memory");
}
