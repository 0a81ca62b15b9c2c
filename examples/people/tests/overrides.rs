//! The production set, with one provider swapped.

use std::sync::{Arc, Mutex};

use async_trait::async_trait;
use di_core::{AsyncCleanup, Error, inject, provider};
use di_core_examples::http::{get, post};
use serde_json::json;
use tempfile::tempdir;

use super::config;
use crate::clock::Clock;
use crate::config::{Config, StorageKind};
use crate::production;
use crate::repository::{Person, Repository, StorageError};
use crate::server::Server;

struct FixedClock(i64);

impl Clock for FixedClock {
    fn unix_time(&self) -> i64 {
        self.0
    }
}

/// Records what is asked of it, and cannot list.
#[derive(Clone, Default)]
struct FakeRepository {
    calls: Arc<Mutex<Vec<String>>>,
}

impl FakeRepository {
    fn record(&self, call: &str) {
        self.calls.lock().unwrap().push(call.to_owned());
    }
}

#[async_trait]
impl Repository for FakeRepository {
    async fn add(&mut self, person: &Person) -> Result<(), StorageError> {
        self.record(&format!("add {}", person.name));
        Ok(())
    }

    async fn list(&mut self) -> Result<Vec<Person>, StorageError> {
        self.record("list");
        Err(StorageError::Backend("the disk is full".into()))
    }

    async fn commit(self: Box<Self>) -> Result<(), StorageError> {
        self.record("commit");
        Ok(())
    }
}

#[provider(scoped)]
fn begin_fake(fake: &FakeRepository) -> Box<dyn Repository> {
    Box::new(fake.clone())
}

inject! {
    async fn start_at(config: Config, clock: FixedClock) -> Result<(Server, AsyncCleanup), Error> {
        production, override bind Clock = FixedClock
    }

    async fn start_on(config: Config, fake: FakeRepository) -> Result<(Server, AsyncCleanup), Error> {
        production, override begin_fake
    }
}

#[tokio::test]
async fn people_are_stamped_by_the_injected_clock() {
    let folder = tempdir().unwrap();
    let config = config(StorageKind::Sqlite, &folder);
    let (server, cleanup) = start_at(config, FixedClock(86_400)).await.unwrap();

    let person = json!({"name": "A", "email": "a@example.com"});
    post(server.address, "/people", person).await.unwrap();

    let listed = get(server.address, "/people").await.unwrap();
    assert_eq!(listed.json()[0]["added_at"], 86_400);
    cleanup.run().await.unwrap();
}

#[tokio::test]
async fn the_same_service_runs_on_a_fake_repository() {
    let folder = tempdir().unwrap();
    let config = config(StorageKind::Memory, &folder);
    let fake = FakeRepository::default();
    let (server, cleanup) = start_on(config, fake.clone()).await.unwrap();

    let person = json!({"name": "A", "email": "a@example.com"});
    let added = post(server.address, "/people", person).await.unwrap();
    let listed = get(server.address, "/people").await.unwrap();

    assert_eq!(added.status, 201);
    assert_eq!((listed.status, listed.body.as_str()), (500, ""));
    assert_eq!(*fake.calls.lock().unwrap(), ["add A", "commit", "list"]);
    cleanup.run().await.unwrap();
}
