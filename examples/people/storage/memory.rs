//! Storage that lasts as long as the process.

use std::sync::Arc;

use async_trait::async_trait;
use di_core::provider;
use tokio::sync::{Mutex, OwnedMutexGuard};

use super::Storage;
use crate::repository::{Person, Repository, StorageError};

/// A list behind a lock. Transactions take turns.
#[provider]
pub struct MemoryStorage {
    #[provider(default)]
    people: Arc<Mutex<Vec<Person>>>,
}

#[async_trait]
impl Storage for MemoryStorage {
    async fn migrate(&self) -> Result<(), StorageError> {
        // A list has no schema.
        Ok(())
    }

    async fn begin(&self) -> Result<Box<dyn Repository>, StorageError> {
        Ok(Box::new(MemoryRepository {
            committed: Arc::clone(&self.people).lock_owned().await,
            pending: Vec::new(),
        }))
    }
}

struct MemoryRepository {
    committed: OwnedMutexGuard<Vec<Person>>,
    pending: Vec<Person>,
}

impl MemoryRepository {
    fn everyone(&self) -> impl Iterator<Item = &Person> {
        self.committed.iter().chain(&self.pending)
    }
}

#[async_trait]
impl Repository for MemoryRepository {
    async fn add(&mut self, person: &Person) -> Result<(), StorageError> {
        if self.everyone().any(|other| other.email == person.email) {
            return Err(StorageError::EmailTaken);
        }
        self.pending.push(person.clone());
        Ok(())
    }

    async fn list(&mut self) -> Result<Vec<Person>, StorageError> {
        Ok(self.everyone().cloned().collect())
    }

    async fn commit(mut self: Box<Self>) -> Result<(), StorageError> {
        self.committed.append(&mut self.pending);
        Ok(())
    }
}
