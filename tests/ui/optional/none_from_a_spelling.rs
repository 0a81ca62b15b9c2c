use std::sync::Arc;

use di_core::{inject, provider, provider_set};

struct Metrics;
type Telemetry = Metrics;

trait Tracer {}

use Tracer as Spans;

#[provider(bind = Spans)]
struct Console;

impl Tracer for Console {}

#[provider]
fn telemetry() -> Telemetry {
    Metrics
}

#[provider]
fn shared_telemetry() -> Arc<Telemetry> {
    Arc::new(Metrics)
}

#[provider]
struct App {
    metrics: Option<Metrics>,
}

#[provider]
struct Worker {
    metrics: Option<Arc<Metrics>>,
}

#[provider]
struct Server {
    tracer: Option<Arc<dyn Tracer>>,
}

provider_set! { monitoring { telemetry, App } }
provider_set! { tracers { Console, Server } }

inject! {
    // Mistake: a member of a set, never built, provides `Metrics` as `Telemetry`.
    fn in_a_set() -> App { monitoring }

    // Mistake: so does a provider that is built, in an `Arc`.
    fn built() -> (Worker, Arc<Telemetry>) { shared_telemetry, Worker }

    // Mistake: so does an argument.
    fn argument(telemetry: Telemetry) -> App { App }

    // Mistake: a trait is bound under another name.
    fn renamed_trait() -> (Server, Arc<dyn Spans>) { tracers }
}

fn main() {}
