#![deny(deprecated)]
#![allow(dead_code, unused_imports, unused_variables)]

use di_core::{AsyncCleanup, AsyncFactory, Cleanup, Factory, Lazy, inject, provider};
use std::{collections::BTreeMap, rc::Rc, sync::Arc};

pub struct Pool;
pub struct App;
pub trait Store {}
impl Store for Pool {}

#[provider]
pub fn pool() -> Pool {
    Pool
}

// Mistake: neither argument has the name of the parameter.
mod two_arguments {
    use super::*;
    #[provider]
    fn app(_name: &str) -> App { App }
    inject! { fn init(_first: String, _last: String) -> App { /* after "as in" */ app /* end */ } }
}

// Mistake: both give a `Pool`.
mod argument_and_provider {
    use super::*;
    inject! { fn init(given: Pool) -> Pool { pool, /* after "list" */ /* end */ } }
}

// Mistake: the second provider is meant for the collection.
mod meant_to_contribute {
    use super::*;
    #[provider(collect)]
    fn first() -> Pool { Pool }
    #[provider(/* after "add" */ /* end */)]
    fn second() -> Pool { Pool }
    inject! { fn init() -> (Pool, Vec<Pool>) { pool, first, second } }
}

// Mistake: the second provider is meant to wrap the first.
mod meant_to_wrap {
    use super::*;
    #[provider(/* after "`bind` with" */ bind = Store /* end */)]
    struct Cached(Box<dyn Store>);
    impl Store for Cached {}
    inject! { fn init() -> Box<dyn Store> { pool, bind Store = Pool, Cached } }
}

// Mistake: the value lacks its type.
mod untyped_value {
    use super::*;
    struct Policy;
    impl Policy { const STANDARD: Self = Self; }
    inject! { fn init() -> Policy { /* after "write" */ value Policy::STANDARD /* end */ } }
}

// Mistake: the pin is misspelt, which leaves a choice between the arguments too.
mod misspelt_pin_among_rivals {
    use super::*;
    #[provider]
    fn app(base_url: &str) -> App { App }
    inject! { fn init(first: &str, last: &str) -> App { app(/* after "pin" */ url /* end */ = first) } }
}

// Mistake: two types are called `Service`.
mod namesakes {
    use super::*;
    mod users { #[di_core::provider] pub struct Service; }
    mod orders { #[di_core::provider] pub struct Service; }
    use orders::Service;
    #[provider]
    fn app(_service: /* after "as" */ Service /* end */) -> App { App }
    inject! { #[allow(unused)] fn init() -> App { users::Service, orders::Service, app } }
}

// Mistake: the struct provides its fields.
mod fields_listed_whole {
    use super::*;
    #[provider(fields)]
    struct Config { pool: Pool }
    inject! { fn init(config: Config) -> Pool { /* after "write" */ Config /* end */ } }
}

// Mistake: there is no `open`.
mod misspelt_method {
    use super::*;
    struct Db;
    #[provider]
    impl Db { #[provider] fn opened() -> Db { Db } }
    inject! { fn init() -> Db { /* after "mean" */ Db::opned /* end */ } }
}

// Mistake: nothing needs the pool.
mod unused {
    use super::*;
    inject! { fn init(app: App) -> App { /* after "or write" */ /* end */ pool } }
}

// Mistake: nothing needs what is run for its effect.
mod meant_as_an_effect {
    use super::*;
    #[provider]
    fn warm(_app: &App) -> Pool { Pool }
    inject! { fn init(app: App) -> App { /* after "effect, write" */ /* end */ warm } }
}

// Mistake: the fake is no `Pool`.
mod override_of_a_trait {
    use super::*;
    #[provider]
    struct FakeStore;
    impl Store for FakeStore {}
    di_core::provider_set! { stores { pool, bind Store = Pool } }
    inject! { fn init(_fake: FakeStore) -> Box<dyn Store> { stores, /* after "write" */ override _fake /* end */ } }
}

// Mistake: there is no `adress`.
mod misspelt_pin {
    use super::*;
    #[provider]
    fn app(address: &str) -> App { let _ = address; App }
    inject! { fn init() -> App { app(/* after "mean" */ adress /* end */ = "here") } }
}

// Mistake: there is no such option.
mod misspelt_option {
    use super::*;
    #[provider(/* after "mean" */ transiant /* end */)]
    fn app() -> App { App }
}

// Mistake: a key needs `collect`.
mod key_alone {
    use super::*;
    #[provider(/* after "write" */ key = "name" /* end */)]
    fn app() -> App { App }
}

// Mistake: the cleanup comes last.
mod cleanup_first {
    use super::*;
    #[provider]
    fn app() -> /* after "write" */ (Cleanup, App) /* end */ { todo!() }
}

// Mistake: the decorator lacks its parameter.
mod nothing_to_decorate {
    use super::*;
    #[provider(decorate)]
    fn app(/* after "add a parameter" */ /* end */) -> App { App }
}

// Mistake: the decorator wraps a trait, not its own type.
mod wraps_a_trait {
    use super::*;
    #[provider(/* after "write" */ decorate /* end */)]
    struct Logged(Box<dyn Store>);
    impl Store for Logged {}
}

// Mistake: the trait is only contributed.
mod only_contributed {
    use super::*;
    #[provider(collect, bind = Store)]
    fn member() -> Pool { Pool }
    inject! { fn init() -> /* after "take" */ Arc<dyn Store> /* end */ { member } }
}

fn main() {}
