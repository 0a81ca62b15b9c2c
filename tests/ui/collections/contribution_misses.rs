use di_core::{inject, provider};

pub struct Route;
pub type Endpoint = Route;

#[provider]
mod routes {
    use di_core::provider;

    use super::{Endpoint, Route};

    #[provider(collect)]
    pub fn home() -> Route {
        Route
    }

    #[provider(collect)]
    pub fn health() -> Endpoint {
        Route
    }
}

inject! {
    // Mistake: `health` contributes a `Route` under another name.
    fn all_routes() -> Vec<Route> { routes }
}

fn main() {}
