use di_core::{inject, provider};

enum Backend {
    Disk,
    Memory,
}

trait Store {}

#[provider]
struct Disk;

#[provider]
struct Memory;

impl Store for Disk {}

inject! {
    // Mistake: an arm is missing.
    fn not_exhaustive(backend: Backend) -> Box<dyn Store> {
        Disk, bind Store = match Backend { Backend::Disk => Disk }
    }

    // Mistake: `Memory` does not implement `Store`.
    fn not_implemented(backend: Backend) -> Box<dyn Store> {
        Disk, Memory, bind Store = match Backend { Backend::Disk => Disk, _ => Memory }
    }
}

fn main() {}
