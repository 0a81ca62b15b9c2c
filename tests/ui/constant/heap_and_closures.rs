use std::sync::Arc;

use di_core::{Cleanup, Factory, Lazy, inject, provider};

#[derive(Clone, Copy)]
struct Port(u16);

#[provider]
const fn port() -> Port {
    Port(80)
}

#[provider(collect)]
const fn admin_port() -> Port {
    Port(9000)
}

#[provider]
const fn guarded() -> (Port, Cleanup) {
    unimplemented!()
}

inject! {
    // Mistake: a `Box`.
    const fn boxed() -> Box<Port> { port }

    // Mistake: an `Arc`.
    const fn shared() -> Arc<Port> { port }

    // Mistake: a collection.
    const fn collected() -> Vec<Port> { admin_port }

    // Mistake: a closure.
    const fn closure() -> Port { || -> Port { Port(80) } }

    // Mistake: a `Lazy`.
    const fn lazy() -> Lazy<Port> { port }

    // Mistake: a `Factory`.
    const fn factory() -> Factory<Port> { port }

    // Mistake: a cleanup.
    const fn cleanup() -> (Port, Cleanup) { guarded }
}

fn main() {}
