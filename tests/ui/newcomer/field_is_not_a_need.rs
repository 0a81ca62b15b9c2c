use di_core::{inject, provider};

// Mistake: `hits` starts at zero, so it wants `#[provider(default)]`.
#[provider]
struct Stats {
    hits: u64,
}

struct Clock;

#[provider]
struct Timer {
    // Mistake: `Clock` has no `Default`.
    #[provider(default)]
    clock: Clock,
}

inject! {
    fn init_stats() -> Stats { Stats }
}

fn main() {}
