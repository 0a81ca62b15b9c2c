//! Where people are kept: chosen by configuration, migrated at start-up, and lent to each request
//! as a transaction.

mod memory;
mod pool;
mod sqlite;

use async_trait::async_trait;
use di_core::{provider, provider_set};

use crate::config::StorageKind;
use crate::repository::{Repository, StorageError};

use self::memory::MemoryStorage;
use self::sqlite::SqliteStorage;

provider_set! {
    pub providers {
        pool::open_pool,
        sqlite::SqliteStorage,
        memory::MemoryStorage,
        // Only the chosen arm is built: with `Memory`, no database file is opened.
        bind Storage = match StorageKind {
            StorageKind::Sqlite => SqliteStorage,
            StorageKind::Memory => MemoryStorage,
        },
        migrate,
        begin,
    }
}

/// A place to keep people, shared by all requests.
#[async_trait]
pub trait Storage: Send + Sync {
    /// Creates what is missing of the schema.
    async fn migrate(&self) -> Result<(), StorageError>;

    /// Starts a transaction.
    async fn begin(&self) -> Result<Box<dyn Repository>, StorageError>;
}

/// Provides nothing, so it is an effect: it runs before anything else takes the storage.
#[provider]
async fn migrate(storage: &dyn Storage) -> Result<(), StorageError> {
    storage.migrate().await
}

/// `scoped`, so each request gets a transaction of its own. Rollback is left to `Drop` and not to
/// an `AsyncCleanup`, because nothing awaits a request whose client has gone away.
#[provider(scoped)]
async fn begin(storage: &dyn Storage) -> Result<Box<dyn Repository>, StorageError> {
    storage.begin().await
}
