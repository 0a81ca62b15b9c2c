use std::collections::BTreeMap;
use std::collections::HashMap;

use di_core::{inject, provider};

struct Route;

#[provider(collect, key = "home")]
fn home() -> Route {
    Route
}

#[provider(collect, key = "home")]
fn landing() -> Route {
    Route
}

#[provider(collect)]
fn health() -> Route {
    Route
}

#[provider]
fn about() -> Route {
    Route
}

inject! {
    // Mistake: a repeated key.
    fn repeated_key() -> HashMap<String, Route> { home, landing }

    // Mistake: no contributor.
    fn empty() -> Vec<Route> {}

    // Mistake: a map takes only contributions with a key.
    fn no_key() -> BTreeMap<String, Route> { health }

    // Mistake: `about` lacks `collect`.
    fn not_collected() -> Vec<Route> { about }

    // Mistake: a contribution serves no need for one value.
    fn single() -> Route { health }

    // Mistake: the collection has a provider and a contributor.
    fn provided_too() -> Vec<Route> { health, value Vec<Route> = Vec::new() }
}

fn main() {}
