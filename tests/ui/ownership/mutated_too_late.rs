#![allow(unused_variables)]

use di_core::{inject, provider};

struct Registry;
struct Snapshot;

#[provider]
fn snapshot(registry: &Registry) -> Snapshot {
    Snapshot
}

// Mistake: `snapshot` must see the registry before this can change it.
#[provider]
fn register(registry: &mut Registry, snapshot: Snapshot) {}

// Mistake: one call takes the value as `&mut` and as `&`.
#[provider]
fn merge(into: &mut Registry, from: &Registry) {}

inject! {
    fn late(registry: Registry) -> Registry { snapshot, register }

    fn same_call(registry: Registry) -> Registry { merge }
}

fn main() {}
