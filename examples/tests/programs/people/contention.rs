//! Another process holds SQLite's write lock.

use std::net::SocketAddr;

use di_core_examples::http::{Pending, get, post, send};
use serde_json::json;
use tokio::time::timeout;

use super::database::Database;
use super::person;
use super::service::{PATIENCE, Service};

/// More than the service has connections.
const WRITERS: usize = 15;

/// Sends writes, and returns once each has reached the storage.
async fn waiting_writes(service: &mut Service, address: SocketAddr) -> Vec<Pending> {
    let mut writes = Vec::new();
    for writer in 0..WRITERS {
        let body = person(&format!("writer{writer}")).to_string();
        writes.push(send(address, "POST", "/people", &body).await.unwrap());
        service.wait_for("adding").await;
    }
    writes
}

async fn statuses(writes: Vec<Pending>) -> Vec<u16> {
    let mut statuses = Vec::new();
    for write in writes {
        statuses.push(write.response().await.unwrap().status);
    }
    statuses
}

#[tokio::test]
async fn reads_go_on_while_writes_wait() {
    let database = Database::new();
    let (mut service, address) = Service::start(&database.path()).await;
    let first = post(address, "/people", person("first")).await.unwrap();
    service.wait_for("committed").await;
    let lock = database.lock().await;
    let writes = waiting_writes(&mut service, address).await;

    let listed = get(address, "/people").await.unwrap();
    lock.release().await;

    assert_eq!((listed.status, listed.json()), (200, json!([first.json()])));
    // All succeed, so the read did not have to wait for any of them to give up.
    assert_eq!(statuses(writes).await, [201; WRITERS]);
    service.stop().await;
}

#[tokio::test]
async fn a_write_that_cannot_get_its_turn_gets_a_503_and_stores_nothing() {
    let database = Database::new();
    let (mut service, address) = Service::start(&database.path()).await;
    let lock = database.lock().await;
    let writes = waiting_writes(&mut service, address).await;

    let refused = timeout(PATIENCE, statuses(writes)).await;
    assert_eq!(refused, Ok(vec![503; WRITERS]));

    lock.release().await;
    let next = post(address, "/people", person("next")).await.unwrap();
    assert_eq!(next.status, 201);
    service.stop().await;
    assert_eq!(database.names().await, ["next"]);
}
