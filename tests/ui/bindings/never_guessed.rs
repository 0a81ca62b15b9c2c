// Wire: NoImplicitInterface
use di_core::{inject, provider};

trait Store {}

#[provider]
struct Memory;

impl Store for Memory {}

inject! {
    // Mistake: `Memory` implements `Store`, but nothing binds it.
    fn init_store() -> Box<dyn Store> { Memory }
}

fn main() {}
