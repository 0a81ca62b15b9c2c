//! A database file, seen from outside the service.

use std::path::PathBuf;

use sqlx::sqlite::{SqliteConnectOptions, SqliteJournalMode};
use sqlx::{Connection, SqliteConnection};
use tempfile::{TempDir, tempdir};

/// A place for a database file, removed when dropped.
pub struct Database(TempDir);

/// SQLite's write lock. While a test holds it, a request that writes stays in flight.
pub struct WriteLock(SqliteConnection);

impl Database {
    pub fn new() -> Self {
        Self(tempdir().unwrap())
    }

    pub fn path(&self) -> PathBuf {
        self.0.path().join("people.db")
    }

    pub async fn lock(&self) -> WriteLock {
        let mut connection = self.connect().await;
        let query = sqlx::query("BEGIN IMMEDIATE");
        query.execute(&mut connection).await.unwrap();
        WriteLock(connection)
    }

    /// The names in the file, sorted.
    pub async fn names(&self) -> Vec<String> {
        let query = sqlx::query_scalar("SELECT name FROM people ORDER BY name");
        query.fetch_all(&mut self.connect().await).await.unwrap()
    }

    async fn connect(&self) -> SqliteConnection {
        let options = SqliteConnectOptions::new()
            .filename(self.path())
            .create_if_missing(true)
            .journal_mode(SqliteJournalMode::Wal);
        SqliteConnection::connect_with(&options).await.unwrap()
    }
}

impl WriteLock {
    pub async fn release(self) {
        self.0.close().await.unwrap();
    }
}
