//! Each request has a transaction of its own.

use di_core_examples::http::{get, post, send};
use serde_json::json;

use super::database::Database;
use super::person;
use super::service::Service;

#[tokio::test]
async fn a_client_that_goes_away_is_rolled_back() {
    let database = Database::new();
    let (mut service, address) = Service::start(&database.path()).await;
    let lock = database.lock().await;
    let body = person("gone").to_string();
    let request = send(address, "POST", "/people", &body).await.unwrap();
    service.wait_for("request 1: adding").await;

    // Another request is served while the first one's transaction is open.
    assert_eq!(get(address, "/people").await.unwrap().json(), json!([]));

    drop(request);
    service.wait_for("request 1: rolled back").await;
    lock.release().await;

    let next = post(address, "/people", person("next")).await.unwrap();
    assert_eq!(next.status, 201);
    service.stop().await;
    assert_eq!(database.names().await, ["next"]);
}

#[tokio::test]
async fn a_handler_that_fails_is_rolled_back() {
    let database = Database::new();
    let (mut service, address) = Service::start(&database.path()).await;
    post(address, "/people", person("taken")).await.unwrap();

    let batch = json!([person("fresh"), person("taken")]);
    let response = post(address, "/people/batch", batch).await.unwrap();

    assert_eq!(response.status, 409);
    service.wait_for("request 2: rolled back").await;
    service.stop().await;
    assert_eq!(database.names().await, ["taken"]);
}
