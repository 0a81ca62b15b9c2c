//! A graph with every kind of node and of need. Its providers log, so that the page's order can be
//! held against a real run.

use di_core::{Cleanup, Factory, Lazy, inject, provider, provider_set};
use std::sync::{Arc, Mutex};

static LOG: Mutex<Vec<String>> = Mutex::new(Vec::new());

fn started<T>(name: &str, value: T) -> T {
    LOG.lock().unwrap().push(format!("start {name}"));
    value
}

fn stops(name: &'static str) -> Cleanup {
    Cleanup::new(move || LOG.lock().unwrap().push(format!("stop {name}")))
}

#[provider(fields)]
pub struct Config {
    pub url: Url,
    pub mode: Mode,
}

pub struct Url;
pub struct Mode(bool);
pub struct Pool;
pub struct Cache;
pub struct Metrics;
pub struct Report;
pub struct Route;
pub struct RequestId;
pub struct Session;
pub struct Server;
pub struct Smtp;
pub struct Outbox;
pub struct Banner;

pub trait Mailer {}
impl Mailer for Smtp {}
impl Mailer for Outbox {}

#[provider]
mod db {
    use super::*;

    #[provider]
    pub fn open(url: &Url) -> Result<(Pool, Cleanup), String> {
        started("db::open", Ok((Pool, stops("db::open"))))
    }

    #[provider]
    pub fn migrate(pool: &mut Pool, banner: &Banner) {
        started("db::migrate", ())
    }

    #[provider]
    pub fn cache(pool: Arc<Pool>, metrics: Option<Metrics>) -> (Cache, Cleanup) {
        started("db::cache", (Cache, stops("db::cache")))
    }

    #[provider]
    pub fn report(pool: Arc<Pool>) -> Report {
        Report
    }
}

#[provider]
mod mail {
    use super::*;

    #[provider]
    pub fn smtp() -> Smtp {
        started("mail::smtp", Smtp)
    }

    #[provider]
    pub fn outbox() -> Outbox {
        started("mail::outbox", Outbox)
    }
}

#[provider]
mod web {
    use super::*;

    #[provider(collect)]
    pub fn orders(cache: &Cache, mailer: &dyn Mailer) -> Route {
        started("web::orders", Route)
    }

    #[provider(collect)]
    pub fn health(report: Lazy<Report>) -> Route {
        started("web::health", Route)
    }

    #[provider]
    pub fn session(id: RequestId, pool: Arc<Pool>) -> (Session, Cleanup) {
        (Session, Cleanup::default())
    }

    #[provider]
    pub fn serve(
        routes: Vec<Route>,
        sessions: Factory<(Session, Cleanup), RequestId>,
    ) -> (Server, Cleanup) {
        started("web::serve", (Server, stops("web::serve")))
    }
}

provider_set! {
    mailers { mail, bind Mailer = match Mode { Mode(true) => Smtp, _ => Outbox } }
}

#[provider]
async fn connect() -> Pool {
    Pool
}

#[provider]
async fn scrape() -> Metrics {
    Metrics
}

#[provider]
async fn warm(pool: Arc<Pool>) -> (Cache, Cleanup) {
    (Cache, Cleanup::default())
}

#[provider]
fn listen(cache: Cache, metrics: Metrics) -> Server {
    Server
}

inject! {
    #[graph(SHOP)]
    pub fn shop(config: Config) -> Result<(Server, Cleanup), String> {
        fields Config, db, mailers, web, value Banner = started("value Banner", Banner),
    }

    #[concurrent]
    #[graph(CONCURRENT)]
    pub async fn concurrent() -> (Server, Cleanup) { connect, scrape, warm, listen }

    #[graph(NOTHING)]
    pub fn nothing() {}
}

pub fn run() -> Vec<String> {
    let mode = Mode(true);
    let (_server, cleanup) = shop(Config { url: Url, mode }).unwrap();
    cleanup.run().unwrap();
    LOG.lock().unwrap().clone()
}
