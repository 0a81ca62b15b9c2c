//! What the service needs from storage.

use std::{error, fmt};

use async_trait::async_trait;
use serde::Serialize;

/// Someone in the directory.
#[derive(Clone, Serialize)]
pub struct Person {
    /// The name to show.
    pub name: String,
    /// Identifies the person.
    pub email: String,
    /// When they were added, in seconds since the Unix epoch.
    pub added_at: i64,
}

/// One transaction on the stored people. Dropping it before `commit` rolls it back.
#[async_trait]
pub trait Repository: Send {
    /// Adds a person whose email is not yet taken.
    async fn add(&mut self, person: &Person) -> Result<(), StorageError>;

    /// Everyone, oldest entry first.
    async fn list(&mut self) -> Result<Vec<Person>, StorageError>;

    /// Makes the changes permanent.
    async fn commit(self: Box<Self>) -> Result<(), StorageError>;
}

/// Why storage refused.
#[derive(Debug)]
pub enum StorageError {
    /// Someone already has the email.
    EmailTaken,
    /// Others held the storage for too long. Trying again may succeed.
    Busy,
    /// The storage itself failed.
    Backend(Box<dyn error::Error + Send + Sync>),
}

impl fmt::Display for StorageError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::EmailTaken => f.write_str("the email is taken"),
            Self::Busy => f.write_str("the storage is busy"),
            Self::Backend(error) => error.fmt(f),
        }
    }
}

impl error::Error for StorageError {}
