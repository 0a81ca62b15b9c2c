//! An HTTP service that adds and lists people: axum over sqlx, with SQLite bundled.
//!
//! ```text
//! cargo run --example people
//! curl localhost:3000/people --json '{"name": "Test User", "email": "user@example.com"}'
//! curl localhost:3000/people
//! ```
//!
//! Each module offers a provider or two, or a set, and the one injector below wires them.

mod clock;
mod config;
mod connections;
mod health;
mod logging;
mod repository;
mod routes;
mod server;
mod service;
mod signals;
mod storage;
#[cfg(test)]
mod tests;

use std::error::Error;
use std::process::ExitCode;

use clap::{Parser, ValueEnum};
use di_core::{AsyncCleanup, inject, provider_set};

use crate::config::Config;
use crate::server::Server;
use crate::signals::StopSignals;

provider_set! {
    production {
        fields Config,
        clock::SystemClock,
        storage::providers,
        logging::log_repository,
        service::PeopleService,
        routes::PeopleState,
        routes::people_routes,
        health::health_routes,
        server::providers,
    }
}

inject! {
    /// Binds the socket while the database opens and migrates, then starts serving.
    ///
    /// Cleanups go to an argument, so that they survive a start that a signal cuts short.
    #[concurrent]
    #[graph(GRAPH)]
    async fn start(config: Config, cleanup: &mut AsyncCleanup) -> Result<Server, di_core::Error> {
        production
    }
}

/// Adds and lists people over HTTP.
#[derive(Parser)]
#[command(name = "people")]
struct Cli {
    #[command(flatten)]
    config: Config,
    /// Print how the service is wired, and exit
    #[arg(long, value_name = "FORMAT")]
    graph: Option<GraphFormat>,
}

#[derive(Clone, Copy, ValueEnum)]
enum GraphFormat {
    Dot,
    Mermaid,
    Html,
    Code,
}

/// Serves until a signal asks to stop. Whatever was opened by then is in `cleanup`.
async fn serve(
    config: Config,
    signals: &mut StopSignals,
    cleanup: &mut AsyncCleanup,
) -> Result<(), di_core::Error> {
    let server = tokio::select! {
        started = start(config, cleanup) => started?,
        () = signals.received() => {
            eprintln!("start interrupted");
            return Ok(());
        }
    };
    eprintln!("listening on http://{}", server.address);
    signals.received().await;
    Ok(())
}

/// In reverse order: the server drains its requests, and only then does the database close.
async fn stop(cleanup: AsyncCleanup, signals: &mut StopSignals) -> Result<(), Box<dyn Error>> {
    tokio::select! {
        stopped = cleanup.run() => Ok(stopped?),
        () = signals.received() => Err("another signal came".into()),
    }
}

async fn run(config: Config) -> ExitCode {
    let mut signals = match StopSignals::listen() {
        Ok(signals) => signals,
        Err(error) => {
            eprintln!("cannot listen for signals: {error}");
            return ExitCode::FAILURE;
        }
    };
    let mut cleanup = AsyncCleanup::default();
    let mut status = ExitCode::SUCCESS;
    if let Err(error) = serve(config, &mut signals, &mut cleanup).await {
        eprintln!("cannot start: {error}");
        status = ExitCode::FAILURE;
    }
    if let Err(error) = stop(cleanup, &mut signals).await {
        eprintln!("cannot stop cleanly: {error}");
        status = ExitCode::FAILURE;
    }
    status
}

#[tokio::main]
async fn main() -> ExitCode {
    let cli = Cli::parse();
    match cli.graph {
        None => return run(cli.config).await,
        Some(GraphFormat::Dot) => print!("{}", GRAPH.dot()),
        Some(GraphFormat::Mermaid) => print!("{}", GRAPH.mermaid()),
        Some(GraphFormat::Html) => print!("{}", GRAPH.html()),
        Some(GraphFormat::Code) => print!("{}", GRAPH.code()),
    }
    ExitCode::SUCCESS
}
