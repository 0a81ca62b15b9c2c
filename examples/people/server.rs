//! Serves the routes that the other modules contribute, until its cleanup drains it.

use std::io;
use std::net::SocketAddr;
use std::time::Duration;

use axum::Router;
use di_core::{AsyncCleanup, provider, provider_set};
use tokio::net::TcpListener;
use tokio::sync::oneshot;
use tokio::time::timeout;

use crate::connections::serve_until;

provider_set! {
    pub providers { listen, router, serve }
}

/// How long requests get to finish, so that a stalled client cannot keep the process alive.
const DRAIN_TIMEOUT: Duration = Duration::from_secs(25);

/// A server that is accepting requests.
pub struct Server {
    /// Where it listens, with the port that it was given.
    pub address: SocketAddr,
}

#[provider]
async fn listen(address: SocketAddr) -> io::Result<TcpListener> {
    TcpListener::bind(address).await
}

#[provider]
fn router(routes: Vec<Router>) -> Router {
    routes.into_iter().fold(Router::new(), Router::merge)
}

/// It needs everything else, so it finishes last and its cleanup runs first.
#[provider]
fn serve(listener: TcpListener, router: Router) -> io::Result<(Server, AsyncCleanup)> {
    let address = listener.local_addr()?;
    let (stop, stopped) = oneshot::channel::<()>();
    let task = tokio::spawn(serve_until(listener, router, stopped));

    let drain = AsyncCleanup::try_new(async move {
        eprintln!("draining requests");
        drop(stop);
        timeout(DRAIN_TIMEOUT, task).await??;
        eprintln!("server stopped");
        io::Result::Ok(())
    });
    Ok((Server { address }, drain))
}
