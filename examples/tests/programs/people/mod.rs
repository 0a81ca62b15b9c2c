//! The `people` executable on loopback, with real signals and a real database file.

mod database;
mod graph;
mod service;
mod shutdown;
mod start;
mod transactions;

use serde_json::{Value, json};

fn person(name: &str) -> Value {
    json!({"name": name, "email": format!("{name}@example.com")})
}
