// Wire: StructWithPreventTag
use di_core::{inject, provider};

#[derive(Default)]
struct Stats;

#[provider]
fn stats() -> Stats {
    Stats
}

#[provider]
struct App {
    #[provider(default)]
    stats: Stats,
}

inject! {
    // Mistake: a `default` field is not injected, so nothing takes `stats`.
    fn init_app() -> App { stats, App }
}

fn main() {}
