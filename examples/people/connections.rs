//! Accepts HTTP connections. `axum::serve` would do, but it cannot time out a request's headers.

use std::pin::pin;
use std::time::Duration;

use axum::Router;
use axum::serve::Listener;
use hyper::server::conn::http1;
use hyper_util::rt::{TokioIo, TokioTimer};
use hyper_util::server::graceful::GracefulShutdown;
use hyper_util::service::TowerToHyperService;
use tokio::net::TcpListener;
use tower_http::timeout::RequestBodyDeadlineLayer;

/// How long a client has to send its headers, and then again its body.
const READ_TIMEOUT: Duration = Duration::from_secs(10);

/// Serves until `stop` is ready, and then until the requests in flight are answered.
pub async fn serve_until(mut listener: TcpListener, router: Router, stop: impl Future) {
    let router = router.layer(RequestBodyDeadlineLayer::new(READ_TIMEOUT));
    let service = TowerToHyperService::new(router);
    let mut http = http1::Builder::new();
    http.timer(TokioTimer::new());
    http.header_read_timeout(READ_TIMEOUT);

    let open = GracefulShutdown::new();
    let mut stop = pin!(stop);
    loop {
        let (stream, _) = tokio::select! {
            // axum's `accept` outlasts errors such as running out of file descriptors.
            accepted = Listener::accept(&mut listener) => accepted,
            _ = &mut stop => break,
        };
        let connection = http.serve_connection(TokioIo::new(stream), service.clone());
        // A connection's error concerns only its own client.
        tokio::spawn(open.watch(connection));
    }
    // New clients are refused, and not left waiting in the backlog.
    drop(listener);
    open.shutdown().await;
}
