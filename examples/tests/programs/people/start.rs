//! Starting again, and failing to start.

use std::net::TcpListener;
use std::path::Path;

use di_core_examples::http::{get, post};

use super::database::Database;
use super::person;
use super::service::{Service, command};
use crate::failure_of;

#[tokio::test]
async fn a_restart_migrates_again_and_keeps_the_people() {
    let database = Database::new();
    let (first, address) = Service::start(&database.path()).await;
    let added = post(address, "/people", person("kept")).await.unwrap();
    first.stop().await;

    let (second, address) = Service::start(&database.path()).await;
    let listed = get(address, "/people").await.unwrap();
    assert_eq!(listed.json()[0], added.json());
    second.stop().await;
}

#[test]
fn a_port_in_use_names_the_provider_that_failed() {
    let occupant = TcpListener::bind("127.0.0.1:0").unwrap();
    let address = occupant.local_addr().unwrap().to_string();
    let error = failure_of(&mut command(&address, &Database::new().path()));
    assert!(error.contains("listen` failed"), "{error}");
}

#[test]
fn a_file_that_cannot_be_opened_names_the_provider_that_failed() {
    let database = Database::new();
    let in_missing_folder = database.path().join("people.db");
    let error = failure_of(&mut command("127.0.0.1:0", &in_missing_folder));
    assert!(error.contains("open_pool` failed"), "{error}");
}

#[tokio::test]
async fn a_database_that_is_not_a_file_is_refused() {
    for name in [
        ":memory:",
        "file::memory:",
        "file::memory:?cache=shared",
        "file:%3Amemory%3A",
        "file:people?mode=memory",
        "file:people?mode=memory&cache=shared",
        "file:/people?vfs=memdb",
        "file:",
        "sqlite::memory:",
        "sqlite://:memory:",
    ] {
        let mut service = Service::spawn(Path::new(name));
        let first_line = service.wait_for("").await;
        assert!(
            first_line.contains("--storage memory"),
            "{name}: {first_line}"
        );
        assert_eq!(service.ended().await.0.code(), Some(1), "{name}");
    }
}
