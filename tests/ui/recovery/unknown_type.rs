use di_core::provider;

// Mistake: `Database` is not imported.
#[provider]
struct Users {
    pool: Database,
}

// Mistake: nor is `Clock`.
#[provider]
fn uptime(clock: &Clock) -> u64 {
    0
}

// Mistake: nor is `Cache`, in an `Option`.
#[provider]
pub fn reader(cache: Option<Cache>) -> u32 {
    0
}

// Mistake: nor is `Queue`, in another type's argument.
#[provider]
fn worker(queues: Vec<Queue>) -> u16 {
    0
}

fn main() {}
