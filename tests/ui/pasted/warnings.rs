#![deny(deprecated)]
#![allow(dead_code, unused_imports)]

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

// Mistake: the field has another name.
mod plain_field {
    use super::*;
    #[provider]
    fn app(workers: u16) -> App { let _ = workers; App }
    struct Config { port: u16 }
    inject! { fn init(config: Config) -> App { fields Config { port: u16 }, /* after "list" */ app /* end */ } }
}

// Mistake: one argument serves two names.
mod plain_argument {
    use super::*;
    #[provider]
    fn connect(url: &str) -> Pool { let _ = url; Pool }
    #[provider]
    fn app(title: &str, _pool: Pool) -> App { let _ = title; App }
    inject! { fn init(url: String) -> App { connect, app, /* after "list" */ /* end */ } }
}

// Mistake: the effect takes the pool away.
mod late_effect {
    use super::*;
    #[provider]
    fn migrate(_pool: /* after "take" */ Pool /* end */) {}
    #[provider]
    fn app(_pool: &Pool) -> App { App }
    inject! { fn init() -> App { pool, migrate, app } }
}

// Mistake: the override is built once.
mod lost_sharing {
    use super::*;
    #[provider(transient)]
    fn real() -> App { App }
    /* after "mark it" */ #[provider] /* end */
    fn fake() -> App { App }
    inject! { fn init() -> App { real, override fake } }
}

// Mistake: what the overriding binding names is built once.
mod lost_through_a_binding {
    use super::*;
    #[provider(transient, bind = Store)]
    fn real() -> Pool { Pool }
    /* after "mark it" */ #[provider] /* end */
    fn fake() -> App { App }
    impl Store for App {}
    inject! { fn init() -> Box<dyn Store> { real, fake, override bind Store = App } }
}

// Mistake: the member has no key.
mod no_key {
    use super::*;
    #[provider(collect, key = "first")]
    fn first() -> Pool { Pool }
    /* after "write" */ #[provider(collect)] /* end */
    fn second() -> Pool { Pool }
    di_core::provider_set! { pools { first, second } }
    inject! { fn init() -> BTreeMap<&'static str, Pool> { pools } }
}

// Mistake: the member is an `Option`.
mod not_flattened {
    use super::*;
    #[provider(collect)]
    fn first() -> Pool { Pool }
    /* after "write" */ #[provider(collect)] /* end */
    fn second() -> Option<Pool> { None }
    di_core::provider_set! { pools { first, second } }
    inject! { fn init() -> Vec<Pool> { pools } }
}

fn main() {}
