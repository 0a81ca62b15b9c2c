//! Settings, from flags or the environment.

use std::net::SocketAddr;
use std::path::PathBuf;

use clap::{Args, ValueEnum};
use di_core::provider;

/// Each field is provided on its own, so a provider asks for just the setting that it reads.
#[provider(fields)]
#[derive(Args)]
pub struct Config {
    /// Where to listen; port 0 picks a free one
    #[arg(long, env = "PEOPLE_ADDRESS", default_value = "127.0.0.1:3000")]
    pub address: SocketAddr,
    /// Where to keep people
    #[arg(long, env = "PEOPLE_STORAGE", default_value = "sqlite")]
    pub storage: StorageKind,
    /// The SQLite file, created if it is missing
    #[arg(long, env = "PEOPLE_DATABASE", default_value = "people.db")]
    pub database: PathBuf,
}

/// The kinds of storage to choose from.
#[derive(Clone, Copy, ValueEnum)]
pub enum StorageKind {
    /// In a file
    Sqlite,
    /// Until the process ends
    Memory,
}
