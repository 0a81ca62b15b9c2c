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

// Mistake: a provider is async.
mod not_async {
    use super::*;
    #[provider]
    async fn app() -> App { App }
    inject! { /* after "write" */ fn init /* end */() -> App { app } }
}

// Mistake: a provider can fail.
mod not_fallible {
    use super::*;
    #[provider]
    fn app() -> std::io::Result<App> { Ok(App) }
    inject! { fn init() -> /* after "return" */ App /* end */ { app } }
}

// Mistake: two providers can fail, each in its own way.
mod two_failures {
    use super::*;
    #[provider]
    fn open() -> Result<Pool, String> { Ok(Pool) }
    #[provider]
    fn app(_pool: Pool) -> std::io::Result<App> { Ok(App) }
    inject! { fn init() -> /* after "return" */ App /* end */ { open, app } }
}

// Mistake: a provider has a cleanup.
mod no_cleanup {
    use super::*;
    #[provider]
    fn app() -> (App, Cleanup) { (App, Cleanup::default()) }
    inject! { fn init() -> /* after "return" */ App /* end */ { app } }
}

// Mistake: a provider has an async cleanup.
mod wrong_cleanup {
    use super::*;
    #[provider]
    fn app() -> (App, AsyncCleanup) { (App, AsyncCleanup::default()) }
    inject! { async fn init() -> /* after "return" */ (App, Cleanup) /* end */ { app } }
}

// Mistake: the argument cannot hold an async cleanup.
mod wrong_cleanup_argument {
    use super::*;
    #[provider]
    fn app() -> (App, AsyncCleanup) { (App, AsyncCleanup::default()) }
    inject! { fn init(cleanup: /* after "take" */ &mut Cleanup /* end */) -> App { app } }
}

// Mistake: what is built later can fail.
mod lazy_failure {
    use super::*;
    #[provider]
    fn app() -> Result<App, String> { Ok(App) }
    inject! { fn init() -> /* after "ask for" */ Lazy<App> /* end */ { app } }
}

// Mistake: what the factory builds is async.
mod async_in_a_factory {
    use super::*;
    #[provider]
    async fn app() -> App { App }
    inject! { fn init() -> /* after "ask for" */ Factory<App> /* end */ { app } }
}

// Mistake: a choice at run time has no one type.
mod static_choice {
    use super::*;
    #[provider]
    fn app(_store: /* after "take" */ impl Store /* end */) -> App { App }
    inject! { fn init(flag: bool) -> App { pool, app, bind Store = match bool { _ => Pool } } }
}

// Mistake: an `Arc` is no `Rc`.
mod wrong_form {
    use super::*;
    #[provider]
    fn app(_pool: /* after "take" */ Rc<Pool> /* end */) -> App { App }
    inject! { fn init(pool: Arc<Pool>) -> App { app } }
}

// Mistake: each call takes the one box.
mod one_box {
    use super::*;
    #[provider(/* after "add" */ /* end */)]
    fn store() -> Box<dyn Store + Send + Sync> { Box::new(Pool) }
    #[provider]
    fn app(_store: Box<dyn Store + Send + Sync>) -> App { App }
    inject! { fn init() -> Factory<App> { store, app } }
}

// Mistake: a factory crosses threads.
mod captured_rc {
    use super::*;
    #[provider]
    fn app(_pool: /* after "use" */ Rc<Pool> /* end */) -> App { App }
    inject! { fn init() -> Factory<App> { pool, app } }
}

fn main() {}
