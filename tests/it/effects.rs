//! Effects and `invoke`: providers that run for what they do.

use std::sync::Arc;

use di_core::{Cleanup, inject, provider, provider_set};

use crate::events::{Dropped, closing, events_of, note, noted};

#[derive(Default)]
pub struct Registry(Vec<&'static str>);

#[provider]
fn registry() -> Registry {
    noted("registry", Registry::default())
}

#[provider]
mod plugins {
    use super::*;

    #[provider]
    fn search(registry: &mut Registry) {
        registry.0.push("search");
    }

    #[provider]
    fn export(registry: &mut Registry) {
        registry.0.push("export");
    }
}

provider_set! { core { registry, invoke |registry: &mut Registry| { registry.0.push("core") } } }
provider_set! { all { core, plugins } }

#[test]
fn setters_run_in_listing_order_before_any_other_taker() {
    #[provider]
    fn count(registry: &Registry) -> usize {
        registry.0.len()
    }
    inject! { fn init() -> (usize, Arc<Registry>) { count, plugins, core } }
    let (count, registry) = init();
    assert_eq!(
        (count, &registry.0[..]),
        (3, &["search", "export", "core"][..])
    );
}

#[test]
fn an_effect_reached_twice_runs_once() {
    inject! { fn init() -> Registry { all, plugins, core } }
    assert_eq!(init().0, ["core", "search", "export"]);
}

#[test]
fn a_sets_effects_run_although_the_result_needs_none_of_it() {
    inject! {
        fn nothing() { all }
        fn unrelated(number: u8) -> u8 { all }
    }
    assert_eq!(events_of(nothing).1, ["registry"]);
    assert_eq!(events_of(|| unrelated(1)).1, ["registry"]);
}

#[test]
fn an_effect_may_fail_or_return_a_cleanup() {
    #[provider]
    fn lock() -> Cleanup {
        closing("lock")
    }
    #[provider]
    fn listen() -> Result<Cleanup, String> {
        Ok(closing("listener"))
    }
    #[provider]
    fn migrate(version: u8) -> Result<(), String> {
        if version > 1 {
            Err("too new".into())
        } else {
            Ok(())
        }
    }
    inject! { fn init(version: u8) -> Result<Cleanup, String> { lock, listen, migrate } }
    let (started, events) = events_of(|| init(1));
    assert_eq!((started.is_ok(), events.len()), (true, 0));
    let (error, events) = events_of(|| init(2).err());
    assert_eq!(error.unwrap(), "too new");
    assert_eq!(events, ["close listener", "close lock"]);
}

#[test]
fn a_result_of_nothing_is_an_effect_under_any_name() {
    type AppResult<T> = Result<T, &'static str>;
    type Outcome = Result<(), &'static str>;
    #[provider]
    fn by_name() -> AppResult<()> {
        Err("by name")
    }
    #[provider(fallible = ())]
    fn by_option() -> Outcome {
        Err("by option")
    }
    inject! {
        fn first() -> AppResult<()> { by_name }
        fn second() -> Result<(), &'static str> { by_option }
    }
    assert_eq!((first(), second()), (Err("by name"), Err("by option")));
}

#[test]
fn invoke_runs_any_provider_at_its_place() {
    inject! { fn init() { invoke || { note("before") }, invoke registry, invoke || { note("after") } } }
    assert_eq!(events_of(init).1, ["before", "registry", "after"]);
}

#[test]
fn an_invoked_provider_that_is_also_needed_runs_once() {
    inject! {
        fn only_invoked() -> Registry { invoke registry }
        fn also_listed() -> Registry { registry, invoke registry }
    }
    assert_eq!(events_of(only_invoked).1, ["registry"]);
    assert_eq!(events_of(also_listed).1, ["registry"]);
}

#[test]
fn an_invoked_value_lives_until_the_injector_returns() {
    #[provider]
    fn guard() -> Dropped {
        Dropped("guard")
    }
    inject! { fn init() -> Registry { invoke guard, registry } }
    assert_eq!(events_of(init).1, ["registry", "drop guard"]);
}

#[test]
fn an_invoked_failure_is_returned_even_if_its_value_is_not_taken() {
    type AppResult<T> = Result<T, String>;
    #[provider]
    fn rows_migrated() -> AppResult<usize> {
        Err("locked".into())
    }
    inject! {
        fn by_path() -> AppResult<()> { invoke rows_migrated }
        fn by_closure() -> Result<Cleanup, String> {
            invoke || -> Cleanup { closing("lock") },
            invoke || -> Result<(), String> { Err("refused".into()) },
        }
    }
    assert_eq!(by_path(), Err("locked".into()));
    assert_eq!(
        events_of(|| by_closure().err()),
        (Some("refused".into()), vec!["close lock".into()])
    );
}

#[test]
fn an_effect_may_be_async_or_pinned() {
    #[provider]
    async fn fill(target: &mut Registry, name: &'static str) {
        target.0.push(name);
    }
    inject! {
        async fn init(a: &mut Registry, b: &mut Registry, name: &'static str) {
            invoke fill(target = b),
            invoke async |a: &mut Registry| { a.0.push("closure") },
        }
    }
    let (mut a, mut b) = (registry(), registry());
    futures::executor::block_on(init(&mut a, &mut b, "pinned"));
    assert_eq!((a.0, b.0), (vec!["closure"], vec!["pinned"]));
}

#[test]
fn a_setter_changes_the_overriding_and_decorated_value() {
    #[provider(decorate)]
    fn sealed(mut registry: Registry) -> Registry {
        registry.0.push("sealed");
        registry
    }
    inject! { fn init(given: Registry) -> Registry { core, sealed, override given } }
    assert_eq!(init(Registry(vec!["given"])).0, ["given", "sealed", "core"]);
}
