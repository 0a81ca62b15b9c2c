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

// Mistake: two take the pool by value.
mod not_clone {
    use super::*;
    #[provider]
    fn app(_pool: /* after "take" */ Pool /* end */) -> App { App }
    inject! { fn init() -> (App, Pool) { pool, app } }
}

// Mistake: `Db` is the pool.
mod none_by_spelling {
    use super::*;
    type Db = Pool;
    inject! { fn init() -> (Option<Arc<Db>>, Arc<Pool>) { pool, /* after "or list" */ /* end */ } }
}

// Mistake: `Db` is the pool, and `None` is meant.
mod none_is_meant {
    use super::*;
    type Db = Pool;
    inject! { fn init() -> (Option<Db>, Pool) { pool, /* after "without, list" */ /* end */ } }
}

// Mistake: the contribution has another name.
mod left_out {
    use super::*;
    type Db = Pool;
    #[provider(collect)]
    fn first() -> Pool { Pool }
    #[provider(collect)]
    fn second() -> /* after "let it return" */ Db /* end */ { Pool }
    di_core::provider_set! { pools { first, second } }
    inject! { fn init() -> Vec<Pool> { pools } }
}

// Mistake: the decorator has another name.
mod idle_decorator {
    use super::*;
    type Db = Pool;
    #[provider(decorate)]
    fn warmed(pool: /* after "write" */ Db /* end */) -> /* after "write" */ Db /* end */ { pool }
    di_core::provider_set! { pools { pool, warmed } }
    inject! { fn init() -> Pool { pools } }
}

fn main() {}
