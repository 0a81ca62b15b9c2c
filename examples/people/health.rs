//! The route that load balancers poll.

use axum::Router;
use axum::routing::get;
use di_core::{provider, provider_set};

provider_set! {
    pub providers { health_routes }
}

#[provider(collect)]
fn health_routes() -> Router {
    Router::new().route("/health", get(async || "ok"))
}
