//! The production wiring, on each kind of storage.

use std::net::SocketAddr;

use clap::{CommandFactory, ValueEnum};
use di_core_examples::http::{get, post};
use serde_json::{Value, json};
use tempfile::tempdir;

use super::{config, with_service};
use crate::Cli;
use crate::config::StorageKind;

async fn on_each_storage(test: impl AsyncFn(SocketAddr)) {
    for &storage in StorageKind::value_variants() {
        let folder = tempdir().unwrap();
        with_service(config(storage, &folder), &test).await;
    }
}

async fn everyone(server: SocketAddr) -> Value {
    get(server, "/people").await.unwrap().json()
}

#[tokio::test]
async fn lists_the_people_that_were_added() {
    on_each_storage(async |server| {
        let one = json!({"name": " One ", "email": "One@example.com"});
        let batch = json!([{"name": "Twö", "email": "two@example.com"}]);

        let one = post(server, "/people", one).await.unwrap();
        let batch = post(server, "/people/batch", batch).await.unwrap();

        assert_eq!((one.status, batch.status), (201, 201));
        assert_eq!(one.json()["name"], "One");
        assert_eq!(one.json()["email"], "one@example.com");
        assert_eq!(everyone(server).await, json!([one.json(), batch.json()[0]]));
    })
    .await;
}

#[tokio::test]
async fn answers_a_bad_body_with_a_client_error() {
    let too_long = json!({"name": "x".repeat(255), "email": "a@example.com"}).to_string();
    let bodies = [
        ("", 400),
        (r#"{"name": "#, 400),
        (r#"{"name": "A"}"#, 422),
        (r#"{"name": 7, "email": "a@example.com"}"#, 422),
        (r#"{"name": " ", "email": "a@example.com"}"#, 422),
        (r#"{"name": "A", "email": "example.com"}"#, 422),
        (r#"{"name": "A", "email": "a@"}"#, 422),
        (r#"{"name": "A", "email": "a@example.com", "age": 1}"#, 422),
        (&too_long, 422),
    ];
    on_each_storage(async |server| {
        for (body, status) in bodies {
            let response = post(server, "/people", body).await.unwrap();
            assert_eq!(response.status, status, "for {body}");
        }
        assert_eq!(everyone(server).await, json!([]));
    })
    .await;
}

#[tokio::test]
async fn a_name_that_looks_like_sql_stays_text() {
    on_each_storage(async |server| {
        let name = "x', 'y', 0); DROP TABLE people; --";
        let person = json!({"name": name, "email": "a@example.com"});
        post(server, "/people", person).await.unwrap();
        assert_eq!(everyone(server).await[0]["name"], name);
    })
    .await;
}

#[tokio::test]
async fn a_handler_that_fails_rolls_back_what_it_wrote() {
    on_each_storage(async |server| {
        let good = json!({"name": "A", "email": "a@example.com"});
        let nameless = json!({"name": "", "email": "b@example.com"});
        for (batch, status) in [(json!([good, good]), 409), (json!([good, nameless]), 422)] {
            let response = post(server, "/people/batch", batch).await.unwrap();
            assert_eq!(response.status, status);
            assert_eq!(everyone(server).await, json!([]));
        }
        assert_eq!(post(server, "/people", &good).await.unwrap().status, 201);
        assert_eq!(post(server, "/people", &good).await.unwrap().status, 409);
    })
    .await;
}

#[tokio::test]
async fn serves_the_routes_of_every_module() {
    on_each_storage(async |server| {
        for (path, status) in [("/health", 200), ("/people", 200), ("/other", 404)] {
            assert_eq!(get(server, path).await.unwrap().status, status, "{path}");
        }
    })
    .await;
}

#[tokio::test]
async fn builds_only_the_chosen_storage() {
    for (storage, has_file) in [(StorageKind::Memory, false), (StorageKind::Sqlite, true)] {
        let folder = tempdir().unwrap();
        let config = config(storage, &folder);
        let database = config.database.clone();
        with_service(config, async |_| assert_eq!(database.exists(), has_file)).await;
    }
}

#[test]
fn listens_on_loopback_by_default() {
    // Without the variable, so that the developer's own environment has no say.
    let command = Cli::command().mut_arg("address", |address| address.env(None));
    let matches = command.get_matches_from(["people"]);
    let address: &SocketAddr = matches.get_one("address").unwrap();
    assert!(address.ip().is_loopback());
}
