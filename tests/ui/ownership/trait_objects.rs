#![allow(unused_variables)]

use std::sync::Arc;

use di_core::{inject, provider};

trait Store {}

#[derive(Clone)]
#[provider(bind = Store)]
struct Memory;

impl Store for Memory {}

#[provider]
fn boxed() -> Box<dyn Store> {
    Box::new(Memory)
}

#[provider]
fn shared() -> Arc<dyn Store> {
    Arc::new(Memory)
}

#[provider]
struct Users {
    store: Box<dyn Store>,
}

#[provider]
struct Orders {
    store: Box<dyn Store>,
}

struct Index;

#[provider]
fn index(store: impl Store) -> Index {
    Index
}

inject! {
    // Mistake: an owned `dyn` has one owner.
    fn two_owners() -> (Users, Orders) { boxed, Users, Orders }

    // Mistake: a bound value is not cloned to fill two boxes.
    fn two_boxes() -> (Users, Orders) { Memory, Users, Orders }

    // Mistake: a shared `dyn` cannot be boxed.
    fn box_from_arc() -> Users { shared, Users }

    // Mistake: an `impl` need, where only a `dyn` exists.
    fn concrete_from_dyn() -> Index { boxed, index }
}

fn main() {}
