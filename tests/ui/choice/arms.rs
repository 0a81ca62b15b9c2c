#![allow(unused_variables)]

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
impl Store for Memory {}

struct Index;

#[provider]
fn index(store: impl Store) -> Index {
    Index
}

inject! {
    // Mistake: nothing provides the value to match on.
    fn no_selector() -> Box<dyn Store> {
        Disk, Memory, bind Store = match Backend { Backend::Disk => Disk, _ => Memory }
    }

    // Mistake: nothing provides one arm.
    fn no_arm(backend: Backend) -> Box<dyn Store> {
        Disk, bind Store = match Backend { Backend::Disk => Disk, _ => Memory }
    }

    // Mistake: a choice at run time serves no `impl` need.
    fn concrete(backend: Backend) -> Index {
        Disk, Memory, index, bind Store = match Backend { Backend::Disk => Disk, _ => Memory }
    }
}

fn main() {}
