#![allow(unused_variables)]

use std::rc::Rc;

use di_core::{Factory, inject, provider};

struct Pool;
struct Counter(std::cell::Cell<u32>);
struct Session;

#[provider]
struct Handler {
    pool: Pool,
}

#[provider]
fn session(counter: &Counter) -> Session {
    Session
}

#[provider]
struct Widget {
    pool: Rc<Pool>,
}

#[provider]
fn tuned(pool: &mut Pool) -> Session {
    Session
}

inject! {
    // Mistake: each call needs a clone of a `Pool`, which is not `Clone`.
    fn not_clone(pool: Pool) -> Factory<Handler> { Handler }

    // Mistake: a captured value is not `Sync`.
    fn not_sync(counter: Counter) -> Factory<Session> { session }

    // Mistake: an `Rc` is not `Send`.
    fn in_rc(pool: Pool) -> Factory<Widget> { Widget }

    // Mistake: calls share what is captured, so none may change it.
    fn mutated(pool: Pool) -> Factory<Session> { tuned }
}

fn main() {}
