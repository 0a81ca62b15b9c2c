//! Every kind of entry, in sequential, concurrent and `const` injectors.

use std::collections::BTreeMap;
use std::fmt::Display;
use std::sync::Arc;

use di_core::{AsyncCleanup, Cleanup, Error, inject, provider, provider_set};

use crate::storage;
use crate::storage::{Config, Store};

/// Contributes to collections.
#[derive(Clone, Copy, Debug)]
pub struct Route(pub u8);

/// A public function as a provider.
#[provider(collect, key = "home")]
#[must_use]
pub const fn home() -> Route {
    Route(1)
}

/// Made by a generic, transient provider.
#[derive(Debug)]
pub struct Cache<T>(pub Vec<T>);

#[provider(transient)]
const fn cache<T>() -> Cache<T> {
    Cache(Vec::new())
}

/// Carries no attribute, as if it were another crate's.
#[derive(Clone, Debug)]
pub struct Limits {
    /// Chooses the mode.
    pub strict: bool,
    /// Is changed by an effect.
    pub retries: u32,
}

/// Another name for the number of retries.
pub type Attempts = u32;

/// Stays borrowed.
#[derive(Debug)]
pub struct Summary<'a>(&'a dyn Mode);

/// Chosen at run time.
pub trait Mode: std::fmt::Debug + Send + Sync {}

/// One mode.
#[provider]
#[derive(Debug)]
pub struct Careful;

/// The other mode.
#[provider]
#[derive(Debug)]
pub struct Quick;

impl Mode for Careful {}
impl Mode for Quick {}

#[provider]
const fn summary(mode: &dyn Mode) -> Summary<'_> {
    Summary(mode)
}

#[provider]
async fn title(
    summary: &Summary<'_>,
    store: Arc<dyn Store>,
) -> (impl Display + Send + Sync + use<>, AsyncCleanup) {
    std::future::ready(()).await;
    (
        format!("{:?} {}", summary.0, store.describe()),
        AsyncCleanup::default(),
    )
}

/// A struct as a provider, with private and default fields.
#[provider]
#[derive(Debug)]
pub struct App {
    name: String,
    attempts: Attempts,
    routes: BTreeMap<&'static str, Route>,
    sizes: Vec<u64>,
    caches: Caches,
    absent: Option<char>,
    #[provider(default = 3)]
    workers: u8,
    #[provider(default)]
    started: bool,
}

/// A tuple struct as a provider.
#[provider]
#[derive(Debug)]
pub struct Caches(pub Cache<u8>, pub Box<Cache<u8>>);

#[provider]
fn name(title: &impl Display) -> String {
    title.to_string()
}

impl Display for App {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let Self {
            name,
            attempts,
            routes,
            sizes,
            caches,
            absent,
            workers,
            started,
        } = self;
        let cached = (caches.0).0.len();
        write!(
            f,
            "{name} {attempts} {routes:?} {sizes:?} {cached} {absent:?} {workers} {started}"
        )
    }
}

provider_set! {
    /// A set of sets, with every kind of entry.
    pub providers {
        storage,
        App(name = name),
        Caches,
        Careful,
        Quick,
        cache,
        home,
        summary,
        title,
        fields Limits { strict: bool, retries: u32 },
        alias Attempts = u32,
        bind Mode = match bool { true => Careful, false => Quick },
        collect value u64 = 8,
        collect |retries: u32| -> u64 { retries.into() },
        invoke |limits: &mut Limits| { limits.retries += 1 },
    }
}

provider_set! {
    /// Values whose types leave out `'static`.
    pub texts {
        value &str = "plain",
        value std::borrow::Cow<'_, [u8]> = std::borrow::Cow::Borrowed(b"bytes"),
    }
}

inject! {
    /// Takes those values.
    #[must_use]
    pub fn text() -> &'static str { texts }

    /// Builds the app one provider at a time.
    ///
    /// # Errors
    ///
    /// If the pool does not open.
    #[graph(GRAPH)]
    pub async fn sequential(config: Config, limits: Limits) -> Result<(App, AsyncCleanup), Error> { providers }

    /// Builds the app concurrently, with an override.
    ///
    /// # Errors
    ///
    /// If the pool does not open.
    #[concurrent]
    pub async fn concurrent(config: Config, limits: Limits, cleanup: &mut AsyncCleanup) -> std::io::Result<App> {
        providers, override bind Mode = Quick,
    }

    /// Has an argument that nothing takes.
    ///
    /// # Errors
    ///
    /// If the pool does not open.
    pub fn store(config: Config, #[allow(unused_variables)] spare: String) -> std::io::Result<(Arc<dyn Store>, Cleanup)> { storage }

    /// Is evaluated at compile time.
    #[must_use]
    pub const fn routes() -> Cache<Route> { cache }

    /// Takes by value what it only lends.
    #[must_use]
    pub fn retries(limits: Limits) -> u32 { |limits: &Limits| -> u32 { limits.retries } }
}

#[test]
fn both_injectors_build_the_app() {
    use futures::executor::block_on;

    let limits = Limits {
        strict: true,
        retries: 1,
    };
    let rest = r#"logged db:5432 2 {"home": Route(1)} [8, 2] 0 None 3 false"#;
    let (app, mut cleanup) = block_on(sequential(Config::sample(), limits.clone())).unwrap();
    assert_eq!(app.to_string(), format!("Careful {rest}"));
    let app = block_on(concurrent(Config::sample(), limits, &mut cleanup)).unwrap();
    assert_eq!(app.to_string(), format!("Quick {rest}"));
    block_on(cleanup.run()).unwrap();
}

#[test]
fn the_code_of_its_graph_names_private_providers_as_they_were_listed() {
    let code = GRAPH.code().to_string();
    assert!(
        code.contains("title(") && !code.contains("__di_"),
        "{}",
        code
    );
}
