//! The connections to the SQLite file.

use std::error::Error;
use std::path::Path;
use std::time::Duration;

use di_core::{AsyncCleanup, provider};
use sqlx::SqlitePool;
use sqlx::sqlite::{SqliteConnectOptions, SqliteJournalMode, SqlitePoolOptions};

/// How long a write waits for the connection, and then again for another process's lock.
const TURN_TIMEOUT: Duration = Duration::from_secs(10);

/// SQLite has one writer at a time, so writes queue for one connection and leave the rest to reads.
#[derive(Clone)]
pub struct Pool {
    /// The one connection that writes.
    pub writer: SqlitePool,
    /// Connections that never wait for a write.
    pub readers: SqlitePool,
}

#[provider]
pub async fn open_pool(
    database: &Path,
) -> Result<(Pool, AsyncCleanup), Box<dyn Error + Send + Sync>> {
    // SQLite would take one of sqlx's URLs for the name of a file, and create it.
    if database.to_string_lossy().starts_with("sqlite:") {
        return Err(not_a_file(database).into());
    }
    let file = SqliteConnectOptions::new()
        .filename(database)
        .create_if_missing(true)
        .journal_mode(SqliteJournalMode::Wal)
        .busy_timeout(TURN_TIMEOUT);
    let options = SqlitePoolOptions::new().acquire_timeout(TURN_TIMEOUT);
    let readers = options.clone().connect_lazy_with(file.clone());
    let writer = options.max_connections(1).connect_with(file).await?;

    // A database in memory has many spellings, so ask SQLite: only a file enters WAL mode.
    let mode = sqlx::query_scalar::<_, String>("PRAGMA journal_mode");
    if mode.fetch_one(&writer).await? != "wal" {
        return Err(not_a_file(database).into());
    }
    eprintln!("database opened");

    let pool = Pool { writer, readers };
    let closing = pool.clone();
    let close = AsyncCleanup::new(async move {
        closing.readers.close().await;
        closing.writer.close().await;
        eprintln!("database closed");
    });
    Ok((pool, close))
}

fn not_a_file(database: &Path) -> String {
    format!(
        "{database:?} is not the path of a file that connections can share; \
         to keep people in memory, use `--storage memory`"
    )
}
