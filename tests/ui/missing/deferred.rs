use std::sync::Arc;

use di_core::{Factory, Lazy, inject, provider};

struct Model;
struct Pool;
struct Request;
struct Endpoint;

#[provider]
struct Ranker {
    model: Model,
}

#[provider]
struct Handler {
    request: Request,
    pool: Arc<Pool>,
}

#[provider]
struct Metrics {
    endpoint: Endpoint,
}

inject! {
    // Mistake: a need below a `Lazy`.
    fn lazy() -> Lazy<Ranker> { Ranker }

    // Mistake: a need below a `Factory`.
    fn factory() -> Factory<Handler, Request> { Handler }

    // Mistake: `Metrics` is listed but cannot be built, which must not turn into `None`.
    fn optional() -> Option<Metrics> { Metrics }
}

fn main() {}
