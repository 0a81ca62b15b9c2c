//! The `people` executable on loopback, with real signals and a real database file.

mod contention;
mod database;
mod graph;
mod service;
mod shutdown;
mod slow_clients;
mod start;
mod transactions;

use serde_json::{Value, json};

fn person(name: &str) -> Value {
    json!({"name": name, "email": format!("{name}@example.com")})
}
