//! Storage in a SQLite file.

use async_trait::async_trait;
use di_core::provider;
use sqlx::error::DatabaseError;
use sqlx::{Sqlite, Transaction};

use super::Storage;
use super::pool::Pool;
use crate::repository::{Person, Repository, StorageError};

const SCHEMA: &str = "CREATE TABLE IF NOT EXISTS people (
    id       INTEGER PRIMARY KEY,
    name     TEXT NOT NULL,
    email    TEXT NOT NULL UNIQUE,
    added_at INTEGER NOT NULL
)";

/// Hands out transactions from a pool of connections.
#[provider]
pub struct SqliteStorage {
    pool: Pool,
}

#[async_trait]
impl Storage for SqliteStorage {
    async fn migrate(&self) -> Result<(), StorageError> {
        sqlx::query(SCHEMA).execute(&self.pool.writer).await?;
        Ok(())
    }

    async fn begin(&self) -> Result<Box<dyn Repository>, StorageError> {
        Ok(Box::new(SqliteRepository {
            pool: self.pool.clone(),
            transaction: None,
        }))
    }
}

struct SqliteRepository {
    pool: Pool,
    /// Begun by the first write, so that a request that only reads does not queue for the writer.
    /// sqlx rolls it back when it is dropped.
    transaction: Option<Transaction<'static, Sqlite>>,
}

#[async_trait]
impl Repository for SqliteRepository {
    async fn add(&mut self, person: &Person) -> Result<(), StorageError> {
        let transaction = match &mut self.transaction {
            Some(begun) => begun,
            none => none.insert(self.pool.writer.begin().await?),
        };
        sqlx::query("INSERT INTO people (name, email, added_at) VALUES (?, ?, ?)")
            .bind(&person.name)
            .bind(&person.email)
            .bind(person.added_at)
            .execute(&mut **transaction)
            .await?;
        Ok(())
    }

    async fn list(&mut self) -> Result<Vec<Person>, StorageError> {
        let query = sqlx::query_as("SELECT name, email, added_at FROM people ORDER BY id");
        let rows = match &mut self.transaction {
            Some(transaction) => query.fetch_all(&mut **transaction).await?,
            None => query.fetch_all(&self.pool.readers).await?,
        };
        let person = |(name, email, added_at)| Person {
            name,
            email,
            added_at,
        };
        Ok(rows.into_iter().map(person).collect())
    }

    async fn commit(self: Box<Self>) -> Result<(), StorageError> {
        if let Some(transaction) = self.transaction {
            transaction.commit().await?;
        }
        Ok(())
    }
}

impl From<sqlx::Error> for StorageError {
    fn from(error: sqlx::Error) -> Self {
        match error {
            sqlx::Error::Database(refusal) if refusal.is_unique_violation() => Self::EmailTaken,
            sqlx::Error::Database(refusal) if is_busy(&*refusal) => Self::Busy,
            sqlx::Error::PoolTimedOut => Self::Busy,
            _ => Self::Backend(error.into()),
        }
    }
}

fn is_busy(error: &dyn DatabaseError) -> bool {
    const SQLITE_BUSY: u32 = 5;
    let code = error.code().and_then(|code| code.parse::<u32>().ok());
    // sqlx gives the extended code, whose low byte is the primary one.
    code.is_some_and(|code| code & 0xff == SQLITE_BUSY)
}
