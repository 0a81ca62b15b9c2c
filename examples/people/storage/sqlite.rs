//! Storage in a SQLite file.

use std::path::Path;
use std::time::Duration;

use async_trait::async_trait;
use di_core::{AsyncCleanup, provider, provider_set};
use sqlx::sqlite::{SqliteConnectOptions, SqliteJournalMode};
use sqlx::{Sqlite, SqlitePool, Transaction};

use super::Storage;
use crate::repository::{Person, Repository, StorageError};

provider_set! {
    pub providers { open_pool, SqliteStorage }
}

/// How long a write waits for its turn. SQLite has one writer at a time.
const BUSY_TIMEOUT: Duration = Duration::from_secs(20);

const SCHEMA: &str = "CREATE TABLE IF NOT EXISTS people (
    id       INTEGER PRIMARY KEY,
    name     TEXT NOT NULL,
    email    TEXT NOT NULL UNIQUE,
    added_at INTEGER NOT NULL
)";

#[provider]
async fn open_pool(database: &Path) -> sqlx::Result<(SqlitePool, AsyncCleanup)> {
    let options = SqliteConnectOptions::new()
        .filename(database)
        .create_if_missing(true)
        .journal_mode(SqliteJournalMode::Wal)
        .busy_timeout(BUSY_TIMEOUT);
    let pool = SqlitePool::connect_with(options).await?;
    eprintln!("database opened");

    let closing = pool.clone();
    let close = AsyncCleanup::new(async move {
        closing.close().await;
        eprintln!("database closed");
    });
    Ok((pool, close))
}

/// Hands out transactions from a pool of connections.
#[provider]
pub struct SqliteStorage {
    pool: SqlitePool,
}

#[async_trait]
impl Storage for SqliteStorage {
    async fn migrate(&self) -> Result<(), StorageError> {
        sqlx::query(SCHEMA).execute(&self.pool).await?;
        Ok(())
    }

    async fn begin(&self) -> Result<Box<dyn Repository>, StorageError> {
        Ok(Box::new(SqliteRepository(self.pool.begin().await?)))
    }
}

/// sqlx rolls a `Transaction` back when it is dropped.
struct SqliteRepository(Transaction<'static, Sqlite>);

#[async_trait]
impl Repository for SqliteRepository {
    async fn add(&mut self, person: &Person) -> Result<(), StorageError> {
        sqlx::query("INSERT INTO people (name, email, added_at) VALUES (?, ?, ?)")
            .bind(&person.name)
            .bind(&person.email)
            .bind(person.added_at)
            .execute(&mut *self.0)
            .await?;
        Ok(())
    }

    async fn list(&mut self) -> Result<Vec<Person>, StorageError> {
        let rows = sqlx::query_as("SELECT name, email, added_at FROM people ORDER BY id")
            .fetch_all(&mut *self.0)
            .await?;
        let person = |(name, email, added_at)| Person {
            name,
            email,
            added_at,
        };
        Ok(rows.into_iter().map(person).collect())
    }

    async fn commit(self: Box<Self>) -> Result<(), StorageError> {
        Ok(self.0.commit().await?)
    }
}

impl From<sqlx::Error> for StorageError {
    fn from(error: sqlx::Error) -> Self {
        match error.as_database_error() {
            Some(refusal) if refusal.is_unique_violation() => Self::EmailTaken,
            _ => Self::Backend(error.into()),
        }
    }
}
