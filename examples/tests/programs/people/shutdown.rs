//! A signal drains requests, closes in reverse order, and loses no acknowledged write.

use std::net::SocketAddr;

use di_core_examples::http::{post, send};
use rustix::process::Signal;
use tokio::task::JoinSet;

use super::database::Database;
use super::person;
use super::service::Service;

const SIGNALS: [Signal; 2] = [Signal::INT, Signal::TERM];
const CLIENTS: usize = 8;
const COMMITS_BEFORE_THE_SIGNAL: usize = 60;

/// Adds people until the server is gone, and returns the names that it acknowledged.
async fn keep_adding(server: SocketAddr, client: usize) -> Vec<String> {
    let mut acknowledged = Vec::new();
    loop {
        let name = format!("client{client}-{}", acknowledged.len());
        let Ok(response) = post(server, "/people", person(&name)).await else {
            return acknowledged;
        };
        assert_eq!(response.status, 201, "{response:?}");
        acknowledged.push(name);
    }
}

#[tokio::test]
async fn the_file_holds_exactly_the_writes_acknowledged_to_concurrent_clients() {
    for signal in SIGNALS {
        let database = Database::new();
        let (mut service, address) = Service::start(&database.path()).await;
        let clients: JoinSet<_> = (0..CLIENTS).map(|id| keep_adding(address, id)).collect();

        for _ in 0..COMMITS_BEFORE_THE_SIGNAL {
            service.wait_for("committed").await;
        }
        service.signal(signal);
        service.exited().await;

        let mut acknowledged = clients.join_all().await.concat();
        acknowledged.sort();
        assert!(acknowledged.len() >= COMMITS_BEFORE_THE_SIGNAL);
        assert_eq!(database.names().await, acknowledged, "after {signal:?}");
    }
}

#[tokio::test]
async fn a_request_in_flight_finishes_before_the_database_closes() {
    for signal in SIGNALS {
        let database = Database::new();
        let (mut service, address) = Service::start(&database.path()).await;
        let lock = database.lock().await;
        let body = person("late").to_string();
        let request = send(address, "POST", "/people", &body).await.unwrap();
        service.wait_for("adding").await;

        service.signal(signal);
        service.wait_for("draining").await;
        lock.release().await;

        assert_eq!(request.response().await.unwrap().status, 201);
        assert_eq!(
            service.exited().await[2..],
            [
                "request 1: adding \"late\"",
                "draining requests",
                "request 1: committed",
                "server stopped",
                "database closed",
            ]
        );
        assert_eq!(database.names().await, ["late"]);
    }
}

#[tokio::test]
async fn a_signal_during_the_migration_still_closes_the_database() {
    let database = Database::new();
    let lock = database.lock().await;
    let mut service = Service::spawn(&database.path());
    service.wait_for("database opened").await;

    service.signal(Signal::TERM);
    service.wait_for("start interrupted").await;
    lock.release().await;

    let log = service.exited().await;
    assert_eq!(
        log,
        ["database opened", "start interrupted", "database closed"]
    );
}

#[tokio::test]
async fn a_second_signal_does_not_wait_for_requests_in_flight() {
    for signal in SIGNALS {
        let database = Database::new();
        let (mut service, address) = Service::start(&database.path()).await;
        let lock = database.lock().await;
        let body = person("cut").to_string();
        let request = send(address, "POST", "/people", &body).await.unwrap();
        service.wait_for("adding").await;
        service.signal(Signal::TERM);
        service.wait_for("draining").await;

        service.signal(signal);
        let (status, log) = service.ended().await;

        assert_eq!(status.code(), Some(1), "{log:#?}");
        let answer = request.response().await;
        assert!(answer.is_err(), "it waited to send {answer:?}");
        lock.release().await;
        assert!(database.names().await.is_empty());
    }
}
