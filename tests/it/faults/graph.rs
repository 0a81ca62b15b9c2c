//! A graph with every way to hold a value, where each provider can fail.

#![expect(dead_code, reason = "the values hold their tokens only to drop them")]

use std::sync::Arc;

use di_core::{AsyncCleanup, AsyncFactory, Cleanup, inject, provider};

use super::rig::{Injected, Kind, Rig, Token};

/// Every provider, with the kind of its cleanup.
pub const PROVIDERS: [(&str, Option<Kind>); 11] = [
    ("settings", Some(Kind::Sync)),
    ("pool", Some(Kind::Async)),
    ("migrate", Some(Kind::Async)),
    ("cache", Some(Kind::Sync)),
    ("warm", None),
    ("channel", Some(Kind::Async)),
    ("buffered", Some(Kind::Sync)),
    ("schema", Some(Kind::Sync)),
    ("view", None),
    ("search", Some(Kind::Async)),
    ("assemble", Some(Kind::Sync)),
];

/// The providers that a factory leaves out: an effect runs with the injector, not with a call.
pub const EFFECTS: [&str; 2] = ["migrate", "warm"];

/// Cloned for one taker, moved into another.
#[derive(Clone)]
pub struct Settings(Token);
/// Shared through an `Arc`, and borrowed from it.
pub struct Pool(Token);
/// Changed through `&mut`, lent, then moved.
pub struct Cache(Token);
/// Half of a tuple, decorated.
pub struct Sender(Token);
/// The half that nothing takes.
pub struct Receiver(Token);
/// Stays borrowed by `View`.
pub struct Schema(Token);
pub struct View<'a>(&'a Schema, Token);
pub struct Search(Token);
pub struct App(Vec<Token>, Arc<Pool>);

#[provider]
mod services {
    use super::*;

    #[provider]
    pub fn settings(rig: &Rig) -> Result<(Settings, Cleanup), Injected> {
        Ok((Settings(rig.build("settings")?), rig.cleanup("settings")))
    }

    #[provider]
    pub async fn pool(rig: &Rig, _settings: Settings) -> Result<(Pool, AsyncCleanup), Injected> {
        Ok((
            Pool(rig.build_after(3, "pool").await?),
            rig.async_cleanup("pool"),
        ))
    }

    #[provider]
    pub async fn cache(rig: &Rig, _settings: &Settings) -> Result<(Cache, Cleanup), Injected> {
        Ok((
            Cache(rig.build_after(1, "cache").await?),
            rig.cleanup("cache"),
        ))
    }

    #[provider]
    pub fn channel(rig: &Rig) -> Result<(Sender, Receiver, AsyncCleanup), Injected> {
        let token = rig.build("channel")?;
        Ok((
            Sender(token.clone()),
            Receiver(token),
            rig.async_cleanup("channel"),
        ))
    }

    #[provider(decorate)]
    pub async fn buffered(rig: &Rig, sender: Sender) -> Result<(Sender, Cleanup), Injected> {
        rig.build_after(2, "buffered").await?;
        Ok((sender, rig.cleanup("buffered")))
    }

    #[provider]
    pub async fn schema(rig: &Rig) -> Result<(Schema, Cleanup), Injected> {
        Ok((
            Schema(rig.build_after(4, "schema").await?),
            rig.cleanup("schema"),
        ))
    }

    #[provider]
    pub fn view<'a>(rig: &Rig, schema: &'a Schema) -> Result<View<'a>, Injected> {
        Ok(View(schema, rig.build("view")?))
    }

    #[provider]
    pub async fn search(
        rig: &Rig,
        _view: View<'_>,
        _cache: &Cache,
        _pool: Arc<Pool>,
    ) -> Result<(Search, AsyncCleanup), Injected> {
        Ok((
            Search(rig.build_after(2, "search").await?),
            rig.async_cleanup("search"),
        ))
    }

    #[provider]
    pub async fn assemble(
        rig: &Rig,
        settings: Settings,
        pool: Arc<Pool>,
        cache: Cache,
        sender: Sender,
        search: Search,
    ) -> Result<(App, Cleanup), Injected> {
        let own = rig.build_after(1, "assemble").await?;
        let tokens = vec![own, settings.0, cache.0, sender.0, search.0];
        Ok((App(tokens, pool), rig.cleanup("assemble")))
    }
}

#[provider(include(services))]
mod with_effects {
    use super::*;

    #[provider]
    pub async fn migrate(rig: &Rig, _pool: &Pool) -> Result<AsyncCleanup, Injected> {
        rig.build_after(1, "migrate").await?;
        Ok(rig.async_cleanup("migrate"))
    }

    #[provider]
    pub async fn warm(rig: &Rig, _cache: &mut Cache) -> Result<(), Injected> {
        rig.build_after(1, "warm").await.map(drop)
    }
}

inject! {
    pub async fn sequential(rig: Rig) -> Result<(App, AsyncCleanup), Injected> { with_effects }

    #[concurrent]
    pub async fn concurrent(rig: Rig) -> Result<(App, AsyncCleanup), Injected> { with_effects }

    pub async fn sequential_into(rig: Rig, cleanup: &mut AsyncCleanup) -> Result<App, Injected> { with_effects }

    #[concurrent]
    pub async fn concurrent_into(rig: Rig, cleanup: &mut AsyncCleanup) -> Result<App, Injected> { with_effects }

    pub fn factory() -> AsyncFactory<Result<(App, AsyncCleanup), Injected>, Rig> { services }
}
