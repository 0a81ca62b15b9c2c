#![deny(deprecated)]

use di_core::{inject, provider};

struct Route;

#[provider(collect, transient)]
fn home() -> Route {
    Route
}

// Mistake: the injector returns another `Vec` than the one that is changed.
#[provider]
fn add_fallback(routes: &mut Vec<Route>) {
    routes.push(Route);
}

inject! {
    fn init() -> Vec<Route> { home, add_fallback }
}

fn main() {}
