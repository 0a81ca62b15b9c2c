//! A decorator that logs each transaction, whichever storage it is on.

use std::fmt;

use async_trait::async_trait;
use di_core::provider;

use crate::repository::{Person, Repository, StorageError};

/// Tells one request's log lines from another's. It is the argument of the per-request factory.
#[derive(Clone, Copy)]
pub struct RequestId(pub u64);

/// Wraps whatever provides a `Repository`.
#[provider(decorate = Repository)]
pub fn log_repository(inner: Box<dyn Repository>, request: RequestId) -> LoggedRepository {
    let log = TransactionLog {
        request,
        ending: "rolled back",
    };
    LoggedRepository { inner, log }
}

/// Logs each call, and how the transaction ended.
pub struct LoggedRepository {
    inner: Box<dyn Repository>,
    log: TransactionLog,
}

#[async_trait]
impl Repository for LoggedRepository {
    async fn add(&mut self, person: &Person) -> Result<(), StorageError> {
        self.log.line(format_args!("adding {:?}", person.name));
        self.inner.add(person).await
    }

    async fn list(&mut self) -> Result<Vec<Person>, StorageError> {
        self.log.line("listing");
        self.inner.list().await
    }

    async fn commit(self: Box<Self>) -> Result<(), StorageError> {
        let Self { inner, mut log } = *self;
        // A commit that was sent may go through even if this future is dropped.
        log.ending = "commit not confirmed";
        inner.commit().await?;
        log.ending = "committed";
        Ok(())
    }
}

/// Writes its last line when dropped, so that an abandoned request has one too.
struct TransactionLog {
    request: RequestId,
    ending: &'static str,
}

impl TransactionLog {
    fn line(&self, event: impl fmt::Display) {
        eprintln!("request {}: {event}", self.request.0);
    }
}

impl Drop for TransactionLog {
    fn drop(&mut self) {
        self.line(self.ending);
    }
}
