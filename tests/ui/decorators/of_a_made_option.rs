use di_core::{inject, provider};
use std::sync::Arc;

trait Metrics {}
struct Statsd;
impl Metrics for Statsd {}

#[provider(bind = Metrics)]
fn statsd() -> Option<Statsd> {
    Some(Statsd)
}

#[provider(decorate)]
fn muted(_inner: Option<Arc<dyn Metrics>>) -> Option<Arc<dyn Metrics>> {
    None
}

inject! {
    // Mistake: `statsd` returns another `Option`.
    fn init() -> Option<Arc<dyn Metrics>> { statsd, muted }
}

fn main() {}
