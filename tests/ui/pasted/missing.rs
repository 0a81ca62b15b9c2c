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

// Mistake: the provider lacks its binding.
mod unbound {
    use super::*;
    /* after "its implementation" */ #[provider] /* end */
    fn connect() -> Pool { Pool }
    inject! { fn init() -> Box<dyn Store> { connect } }
}

// Mistake: no entry binds `SqlStore`.
mod named_for_its_trait {
    use super::*;
    #[provider]
    struct SqlStore;
    impl Store for SqlStore {}
    inject! { fn init() -> Box<dyn Store> { SqlStore, /* after "list" */ /* end */ } }
}

// Mistake: the binding is the wrong way round.
mod reversed {
    use super::*;
    inject! { fn init() -> Box<dyn Store> { pool, /* after "write" */ bind Pool = Store /* end */ } }
}

// Mistake: the provider does not contribute.
mod not_collected {
    use super::*;
    #[provider(/* after "with" */ /* end */)]
    fn replica() -> Pool { Pool }
    inject! { fn init() -> Vec<Pool> { replica } }
}

// Mistake: a contribution is asked for alone.
mod only_collected {
    use super::*;
    #[provider(collect)]
    fn replica() -> Pool { Pool }
    inject! { fn init() -> /* after "take" */ Pool /* end */ { replica } }
}

// Mistake: the struct is not listed.
mod unlisted_struct {
    use super::*;
    #[provider]
    struct Server;
    inject! { fn init() -> Server { /* after "struct, list" */ /* end */ } }
}

// Mistake: a counter is not to be injected.
mod plain_field {
    use super::*;
    #[provider]
    struct Server { /* after "mark it" */ /* end */ hits: u64 }
    inject! { fn init() -> Server { Server } }
}

// Mistake: `Pool` is provided, and `std::sync::Mutex<Pool>` is needed.
mod mutex {
    use super::*;
    #[provider]
    fn app(_pool: std::sync::Mutex<Pool>) -> App { App }
    inject! { fn init() -> App { pool, app, /* after "list" */ /* end */ } }
}

// Mistake: `Pool` is provided, and `Arc<std::sync::RwLock<Pool>>` is needed.
mod lock {
    use super::*;
    #[provider]
    fn app(_pool: Arc<std::sync::RwLock<Pool>>) -> App { App }
    inject! { fn init() -> App { pool, app, /* after "list" */ /* end */ } }
}

// Mistake: `Pool` is provided, and `std::sync::Weak<Pool>` is needed.
mod weak {
    use super::*;
    #[provider]
    fn app(_pool: std::sync::Weak<Pool>) -> App { App }
    inject! { fn init() -> App { pool, app, /* after "list" */ /* end */ } }
}

// Mistake: `Pool` is provided, and `std::rc::Weak<Pool>` is needed.
mod local_weak {
    use super::*;
    #[provider]
    fn app(_pool: std::rc::Weak<Pool>) -> App { App }
    inject! { fn init() -> App { pool, app, /* after "list" */ /* end */ } }
}

// Mistake: the alias is not marked.
mod unmarked_alias {
    use super::*;
    /* after "mark it" */ /* end */
    type SharedPool = Arc<Pool>;
    #[provider]
    fn app(_pool: SharedPool) -> App { App }
    inject! { fn init() -> App { pool, app, /* after "and list" */ /* end */ } }
}

// Mistake: the field is misspelt.
mod misspelt_field {
    use super::*;
    #[provider(fields)]
    struct Config { url: String }
    #[provider]
    fn app(address: String) -> App { drop(address); App }
    inject! { fn init(config: Config) -> App { fields Config, app(address = Config./* after "mean" */ ulr /* end */) } }
}

// Mistake: nothing shows that `Outcome` is a `Result`.
mod result_under_an_alias {
    use super::*;
    type Outcome<T> = Result<T, ()>;
    /* after "mark it" */ #[provider] /* end */
    fn open() -> Outcome<Pool> { Ok(Pool) }
    inject! { fn init() -> Result<Pool, ()> { open } }
}

// Mistake: a `&str` is not turned into a `String`.
mod view {
    use super::*;
    #[provider]
    fn app(_name: /* after "take" */ String /* end */) -> App { App }
    inject! { fn init(name: &str) -> App { app } }
}

fn main() {}
