use di_core::{inject, provider};

struct Route;

#[provider(collect, transient)]
fn home() -> Route {
    Route
}

#[provider(collect)]
fn health() -> Route {
    Route
}

#[provider]
fn count(routes: &[Route]) -> usize {
    routes.len()
}

inject! {
    // Mistake: both collections need the one `Route` of `health`.
    fn init() -> (usize, Vec<Route>) { home, health, count }
}

fn main() {}
