//! The routes under `/people`.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use axum::extract::State;
use axum::http::StatusCode;
use axum::response::{IntoResponse, Response};
use axum::routing::{get, post};
use axum::{Json, Router};
use di_core::{AsyncFactory, provider};

use crate::logging::RequestId;
use crate::repository::{Person, StorageError};
use crate::service::{NewPerson, PeopleService, ServiceError};

/// What the handlers share. Each call of the factory begins a transaction, wraps it in its
/// decorator and builds a service on it; the storage and the clock are built once.
#[provider]
#[derive(Clone)]
pub struct PeopleState {
    services: AsyncFactory<Result<PeopleService, StorageError>, RequestId>,
    #[provider(default)]
    requests: Arc<AtomicU64>,
}

impl PeopleState {
    /// Handlers call this once they have the body, so that a slow upload holds no connection.
    async fn service(&self) -> Result<PeopleService, StorageError> {
        let request = RequestId(self.requests.fetch_add(1, Ordering::Relaxed) + 1);
        self.services.create(request).await
    }
}

/// Contributes to the routes that the server merges.
#[provider(collect)]
pub fn people_routes(state: PeopleState) -> Router {
    Router::new()
        .route("/people", get(list).post(add))
        .route("/people/batch", post(add_all))
        .with_state(state)
}

async fn list(State(state): State<PeopleState>) -> Result<Json<Vec<Person>>, ServiceError> {
    Ok(Json(state.service().await?.list().await?))
}

async fn add(
    State(state): State<PeopleState>,
    Json(new): Json<NewPerson>,
) -> Result<(StatusCode, Json<Person>), ServiceError> {
    let person = state.service().await?.add(new).await?;
    Ok((StatusCode::CREATED, Json(person)))
}

async fn add_all(
    State(state): State<PeopleState>,
    Json(batch): Json<Vec<NewPerson>>,
) -> Result<(StatusCode, Json<Vec<Person>>), ServiceError> {
    let people = state.service().await?.add_all(batch).await?;
    Ok((StatusCode::CREATED, Json(people)))
}

impl IntoResponse for ServiceError {
    fn into_response(self) -> Response {
        match self {
            Self::Invalid(rule) => (StatusCode::UNPROCESSABLE_ENTITY, rule).into_response(),
            Self::Storage(error @ StorageError::EmailTaken) => {
                (StatusCode::CONFLICT, error.to_string()).into_response()
            }
            Self::Storage(error @ StorageError::Busy) => {
                eprintln!("{error}");
                (StatusCode::SERVICE_UNAVAILABLE, error.to_string()).into_response()
            }
            Self::Storage(error) => {
                // The details are for the operator, not for the client.
                eprintln!("storage failed: {error}");
                StatusCode::INTERNAL_SERVER_ERROR.into_response()
            }
        }
    }
}
