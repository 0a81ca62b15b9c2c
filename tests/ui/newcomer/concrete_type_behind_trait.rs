use std::sync::Arc;

use di_core::{inject, provider};

trait Store {}

struct Memory;

impl Store for Memory {}

#[provider]
fn store() -> Arc<dyn Store> {
    Arc::new(Memory)
}

// Mistake: only the trait is provided.
#[provider]
struct Backup {
    memory: Arc<Memory>,
}

inject! {
    fn init_backup() -> Backup { store, Backup }
}

fn main() {}
