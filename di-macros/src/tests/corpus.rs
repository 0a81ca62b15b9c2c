// Valid input in as many spellings as there are, for `fuzz.rs` to damage. No module of this crate.

#[provider(fields)]
#[derive(Clone)]
pub struct Config { pub url: String, pub(crate) port: u16, mode: Mode }

/// Opens the pool.
#[provider(fallible = (Pool, Cleanup))]
#[inline]
pub(crate) async fn open(url: &str, mut port: u16) -> Opened { todo!() }

#[provider(bind = Store, bind = health::Check<u8>, transient)]
pub const fn store<'a, 'b: 'a>(pool: &'a Pool, _: Option<&'b [u8]>) -> SqlStore<'a> { todo!() }

#[provider]
fn cache<T: Key + ?Sized>(clock: impl Clock + Send) -> Cache<T> where T: 'static { todo!() }

#[provider(collect, key = "home", bind = Route)]
fn home((left, right): (Left, Right), hook: fn(u8) -> u8) -> Home { todo!() }

#[provider(decorate = Store)]
fn logged(inner: Box<dyn Store + Send + '_>) -> impl Store + use<> { todo!() }

#[provider(scoped)]
pub struct Session<T = u8>(pub Arc<Pool>, #[provider(default = 1 << 2)] usize, #[provider(default)] Vec<T>);

#[provider]
pub struct App { store: Arc<dyn Store>, cache: Cache<u8>, routes: BTreeMap<String, Box<dyn Route>>, port: u16 }

#[provider]
fn gated<const N: usize>(#[cfg(unix)] socket: <Os as Net>::Socket, r#type: [u8; 4]) -> io::Result<Gate<N>> { todo!() }

#[provider]
impl Mailer {
    const RETRIES: u8 = 3;
    #[provider]
    pub fn new(config: &Config) -> Result<Self, Error> { todo!() }
    #[provider(transient)]
    fn outbox(self: Arc<Self>) -> Outbox { todo!() }
}

#[provider(set = conversions)]
impl<T: Clone> From<Pool> for other::Wrapper<T> {
    type Error = Never;
    #[provider]
    fn from(pool: Pool) -> Self { todo!() }
}

#[provider]
pub mod clocks {
    #![allow(unused)]
    use super::{Config, time::{self, Zone as Place}, *};
    #[provider(bind = Clock)]
    pub struct System;
    #[cfg_attr(test, provider)]
    fn zone(system: &System) -> Place { todo!() }
    #[provider]
    impl System { #[provider] fn tick(&self) -> Tick { todo!() } }
}

#[provider(include(super::open, value u8 = 1, bind Clock = System))]
mod outer {
    #[provider]
    mod inner { #[provider] fn leaf() -> Leaf { todo!() } }
}

provider_set! {
    /// Storage.
    pub(crate) storage {
        self::open(url = Config.url), store, logged, crate::cache,
        fields Config, alias Replica = Pool,
        |pool: &Pool| -> (Left, Right) { todo!() },
        value fn(u8) -> u8 = |byte| byte + Vec::<u8, Global>::new().len(),
    }
}

provider_set! {
    #[cfg(test)] routes { home, collect gated, #[cfg(unix)] Mailer, invoke async |mailer: &mut Mailer| { todo!() } }
    pub everything { storage, clocks, fields Limits { most: usize, r#in: Arc<str> } }
}

inject! {
    /// Starts the application.
    #[graph(START)]
    #[concurrent]
    pub async fn start<'a>(config: Config, fake: &'a Fake) -> Result<(App, AsyncCleanup), di_core::Error> {
        storage, clocks, home, App, #[allow(unused)] Session,
        invoke |pool: &Pool| -> Result<(), Error> { todo!() },
    }

    fn choose(mode: Mode, pool: Pool, cleanup: &mut Cleanup) -> (Box<dyn Clock>, Factory<Session<u8>, (u8, u16)>) {
        override bind Clock = match Mode { Mode::Real | Mode::Fast(1..=9) if true => System, _ => Frozen },
        value Frozen = Frozen::at(mode), System, Session,
    }

    const fn fixed(pool: Pool) -> Pool where Pool: Sized { open, override pool }
}
