#![allow(unused_variables)]

use std::rc::Rc;
use std::sync::Arc;

use di_core::{inject, provider};

struct Pool;

#[provider]
fn shared() -> Arc<Pool> {
    Arc::new(Pool)
}

#[provider]
struct Local {
    pool: Rc<Pool>,
}

#[provider]
struct Threaded {
    pool: Arc<Pool>,
}

#[provider]
fn tune(pool: &mut Pool) {}

#[provider]
struct Greeting {
    name: String,
}

inject! {
    // Mistake: an `Arc` serves no `Rc`.
    fn rc_from_arc() -> Local { shared, Local }

    // Mistake: a borrow serves no `Arc`.
    fn arc_from_borrow(pool: &Pool) -> Threaded { Threaded }

    // Mistake: an `Arc` serves no `&mut`.
    fn mut_from_arc() { shared, tune }

    // Mistake: a shared borrow serves no `&mut`.
    fn mut_from_borrow(pool: &Pool) { tune }

    // Mistake: one value cannot be in an `Rc` and in an `Arc`.
    fn rc_and_arc(pool: Pool) -> (Local, Threaded) { Local, Threaded }

    // Mistake: a `&str` serves no `String`.
    fn string_from_str(name: &str) -> Greeting { Greeting }
}

fn main() {}
