//! The rules, which know neither HTTP nor SQL.

use std::sync::Arc;

use di_core::provider;
use serde::Deserialize;

use crate::clock::Clock;
use crate::repository::{Person, Repository, StorageError};

const MAX_FIELD_BYTES: usize = 254;

/// What a client says about a person to add.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct NewPerson {
    name: String,
    email: String,
}

/// Why the service refused.
pub enum ServiceError {
    /// The input breaks this rule.
    Invalid(&'static str),
    /// Storage refused.
    Storage(StorageError),
}

impl From<StorageError> for ServiceError {
    fn from(error: StorageError) -> Self {
        Self::Storage(error)
    }
}

/// Serves one request in one transaction. Each method consumes it, and commits only on success.
#[provider]
pub struct PeopleService {
    repository: Box<dyn Repository>,
    clock: Arc<dyn Clock>,
}

impl PeopleService {
    /// Adds one person.
    pub async fn add(mut self, new: NewPerson) -> Result<Person, ServiceError> {
        let person = self.insert(new).await?;
        self.repository.commit().await?;
        Ok(person)
    }

    /// Adds all of them, or none.
    pub async fn add_all(mut self, batch: Vec<NewPerson>) -> Result<Vec<Person>, ServiceError> {
        let mut people = Vec::with_capacity(batch.len());
        for new in batch {
            people.push(self.insert(new).await?);
        }
        self.repository.commit().await?;
        Ok(people)
    }

    /// Everyone, oldest entry first.
    pub async fn list(mut self) -> Result<Vec<Person>, ServiceError> {
        let people = self.repository.list().await?;
        self.repository.commit().await?;
        Ok(people)
    }

    async fn insert(&mut self, new: NewPerson) -> Result<Person, ServiceError> {
        let person = Person {
            name: new.name.trim().to_owned(),
            email: new.email.trim().to_lowercase(),
            added_at: self.clock.unix_time(),
        };
        validate(&person).map_err(ServiceError::Invalid)?;
        self.repository.add(&person).await?;
        Ok(person)
    }
}

fn validate(Person { name, email, .. }: &Person) -> Result<(), &'static str> {
    if name.is_empty() {
        return Err("the name is empty");
    }
    if name.len().max(email.len()) > MAX_FIELD_BYTES {
        return Err("the name or the email is too long");
    }
    match email.split_once('@') {
        Some((user, domain)) if !user.is_empty() && !domain.is_empty() => Ok(()),
        _ => Err("the email is not of the form user@domain"),
    }
}
