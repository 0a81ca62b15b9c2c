//! A client that never finishes its request holds neither a connection nor the shutdown.

use std::time::Duration;

use di_core_examples::http::{get, send_text};
use tokio::time::{sleep, timeout};

use super::database::Database;
use super::service::{PATIENCE, Service};

const HALF_THE_HEADERS: &str = "GET /people HTTP/1.1\r\nhost: local";
const HALF_THE_BODY: &str = "POST /people HTTP/1.1\r\nhost: localhost\r\n\
    content-type: application/json\r\ncontent-length: 9999\r\n\r\n{\"name\": \"";

#[tokio::test]
async fn a_request_that_trickles_in_is_cut_off() {
    let database = Database::new();
    let (service, address) = Service::start(&database.path()).await;
    let is_cut_off = async |opening| {
        let mut request = send_text(address, opening).await.unwrap();
        let trickle = async {
            while request.send_more("x").await.is_ok() {
                sleep(Duration::from_millis(200)).await;
            }
        };
        timeout(PATIENCE, trickle).await.is_ok()
    };

    let cut_off = tokio::join!(is_cut_off(HALF_THE_HEADERS), is_cut_off(HALF_THE_BODY));

    assert_eq!(cut_off, (true, true));
    assert_eq!(get(address, "/health").await.unwrap().status, 200);
    service.stop().await;
}

#[tokio::test]
async fn half_sent_requests_time_out_before_the_drain_does() {
    let database = Database::new();
    let (service, address) = Service::start(&database.path()).await;
    let _headers = send_text(address, HALF_THE_HEADERS).await.unwrap();
    let _body = send_text(address, HALF_THE_BODY).await.unwrap();
    // Connections are accepted in order, so once this is answered the server has both.
    get(address, "/health").await.unwrap();

    assert_eq!(
        service.stop().await[2..],
        ["draining requests", "server stopped", "database closed"]
    );
}
