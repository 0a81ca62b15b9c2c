use di_core::{inject, provider};

struct Route;
struct Router;

#[provider(collect, flatten)]
fn admin() -> Option<Route> {
    None
}

#[provider]
fn router(_routes: Vec<Route>) -> Router {
    Router
}

#[provider]
fn fallback() -> Router {
    Router
}

inject! {
    // Mistake: two providers. What only one of them needs is not called unused.
    fn init() -> Router { admin, router, fallback }
}

fn main() {}
