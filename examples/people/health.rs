//! The route that load balancers poll.

use axum::Router;
use axum::routing::get;
use di_core::provider;

/// Contributes to the routes that the server merges.
#[provider(collect)]
pub fn health_routes() -> Router {
    Router::new().route("/health", get(async || "ok"))
}
